format: 1
vehicle:
  source: OpenACC platoons (European Commission, JRC) and NGSIM scenes (US FHWA, through CommonRoad).
  along:
  - {speed: 1.1, offset: 0.0204, slope: 0.8563, spread: 0.3216, growth: 0.3156, samples: 5660}
  - {speed: 3.2, offset: -0.0293, slope: 0.8996, spread: 0.3052, growth: 0.2716, samples: 7152}
  - {speed: 7.2, offset: 0.0354, slope: 0.9067, spread: 0.1314, growth: 0.3369, samples: 34240}
  - {speed: 9.9, offset: 0.0049, slope: 0.8888, spread: 0.1563, growth: 0.3965, samples: 72183}
  - {speed: 14.4, offset: -0.0086, slope: 0.8954, spread: 0.1031, growth: 0.3882, samples: 179098}
  - {speed: 18.4, offset: -0.0946, slope: 0.8769, spread: 0.1823, growth: 0.2958, samples: 10214}
  across:
  - {speed: 1.1, offset: 0.0, slope: 0.2742, spread: 0.1442, growth: 0.4312, samples: 5660}
  - {speed: 3.2, offset: 0.0, slope: 0.302, spread: 0.0156, growth: 2.4507, samples: 7152}
  - {speed: 7.2, offset: 0.0, slope: 0.8635, spread: 0.0322, growth: 0.5602, samples: 34240}
  - {speed: 9.9, offset: 0.0, slope: 0.8833, spread: 0.029, growth: 0.2963, samples: 72183}
  - {speed: 14.4, offset: 0.0, slope: 0.9668, spread: 0.0358, growth: 0.0578, samples: 179098}
  - {speed: 18.4, offset: 0.0, slope: 0.9848, spread: 0.0395, growth: 0.0, samples: 10214}
cyclist:
  source: Assumed, not fitted.
  along:
  - {speed: 3.0, offset: 0.0, slope: 0.5, spread: 0.4, growth: 0.3, samples: 0}
  across:
  - {speed: 3.0, offset: 0.0, slope: 0.5, spread: 0.1, growth: 0.3, samples: 0}
  - {speed: 10.0, offset: 0.0, slope: 0.5, spread: 0.05, growth: 0.3, samples: 0}
pedestrian:
  source: Assumed, not fitted.
  along:
  - {speed: 1.0, offset: 0.0, slope: 0.0, spread: 0.3, growth: 0.0, samples: 0}
  across:
  - {speed: 1.0, offset: 0.0, slope: 0.0, spread: 0.3, growth: 0.0, samples: 0}
