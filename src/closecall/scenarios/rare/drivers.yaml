# Parameters from `closecall scenarios fit`, or from the source named. See drivers.py.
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
  source: 57,969 steps of OpenACC platoons (European Commission, JRC), human and ACC on a test track
  mixtures:
  - from_speed: 0.0
    components:
    - [0.5475, 0.020605, 0.01872, 0.1596, 0.15957, 0.78896]
    - [0.30456, -0.18986, -0.18704, 0.5539, 0.54575, 0.9641]
    - [0.12141, -0.16486, -0.14781, 1.1616, 1.1326, 0.95425]
    - [0.026534, 0.0036382, 0.1743, 1.0235, 0.97643, 0.41908]
  - from_speed: 10.0
    components:
    - [0.51099, 0.001635, -0.00053617, 0.14912, 0.14941, 0.74792]
    - [0.35111, 0.016548, 0.01133, 0.41823, 0.42044, 0.93743]
    - [0.1111, -0.17647, -0.21672, 0.86805, 0.86914, 0.9361]
    - [0.026805, -0.25124, -0.20581, 1.1178, 1.0775, 0.71522]
  - from_speed: 15.0
    components:
    - [0.50955, 0.013248, 0.0018543, 0.18455, 0.18307, 0.79476]
    - [0.36897, 0.029438, -0.010217, 0.49678, 0.50421, 0.93967]
    - [0.098864, -0.18721, -0.26914, 0.69205, 0.71351, 0.81645]
    - [0.022617, -0.29698, -0.43068, 0.94561, 0.94396, 0.68561]
trailing: {source: '418 spells of following of OpenACC platoons (European Commission, JRC), human
    and ACC on a test track', rate_gain: 0.29199, gap_gain: 0.03466, headway: 1.72, headway_spread: 0.39926,
  delay: 1.2, noise: 0.25232, resolution: 0.3, distraction_every: 60.0, distraction_time: 1.5, eyes_off_share: 0.5}
