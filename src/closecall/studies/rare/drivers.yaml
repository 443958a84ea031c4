# Fitted by fit.py, or taken from the source named. drivers.py says what each value means.
cut_in:
  source: 72 closing cut-ins of de Gelder et al.; how often they come is Zhao's figure
  speeds: [2.0902, 13.599, 16.588, 18.27, 20.945, 22.213, 22.96, 23.692, 24.089, 24.551, 24.658, 24.859,
    25.176, 25.499, 26.016, 26.739, 27.432, 27.962, 28.442, 30.282, 33.264]
  range_shape: 0.19281
  range_scale: 0.019772
  ttc_speeds: [20.026, 27.212]
  ttc_means: [0.094062, 0.042088]
  km_between: 12.295
linear_lead: {source: Zhao's Table 5.2, h0: 0.03395, h1: 0.8516, h2: -0.001406, sigma: 0.3949}
markov_lead:
  source: 32,085 steps of NGSIM (US FHWA, extracted by Zhu et al.), slow and without hard braking
  mixtures:
  - from_speed: 0.0
    components:
    - [0.24879, 0.0098448, 0.00011283, 0.11453, 0.11265, 0.32672]
    - [0.22319, 0.0060375, 0.0066996, 0.84547, 0.46653, 0.77983]
    - [0.19438, -0.013837, -0.018017, 0.44076, 0.87934, 0.78647]
    - [0.33364, 0.02679, 0.076368, 1.1326, 1.1319, 0.76184]
  - from_speed: 10.0
    components:
    - [0.18102, 0.014349, -0.0018796, 0.14307, 0.14694, 0.39408]
    - [0.65512, 0.012319, -0.16645, 0.98121, 1.1193, 0.73589]
    - [0.15418, -0.30629, -0.17518, 1.1285, 0.5993, 0.77831]
    - [0.0096767, -2.3443, -1.2686, 0.84476, 1.3658, 0.78073]
trailing: {source: '403 spells of following of NGSIM (US FHWA, extracted by Zhu et al.), slow and
    without hard braking', rate_gain: 0.40634, gap_gain: 0.059633, headway: 1.5283, headway_spread: 0.37594,
  delay: 0.6, noise: 0.68509, resolution: 0.3, distraction_every: 60.0, distraction_time: 1.5, eyes_off_share: 0.5}
