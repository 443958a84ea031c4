format: 1
vehicle:
  source: OpenACC platoons (European Commission, JRC) and NGSIM scenes (US FHWA, through CommonRoad).
  along:
  - {speed: 1.1, offset: 0.0211, slope: 0.8565, spread: 0.322, growth: 0.3173, samples: 5660}
  - {speed: 3.2, offset: -0.0297, slope: 0.8999, spread: 0.3002, growth: 0.278, samples: 7152}
  - {speed: 7.2, offset: 0.0353, slope: 0.906, spread: 0.1302, growth: 0.3385, samples: 34240}
  - {speed: 9.9, offset: 0.005, slope: 0.8881, spread: 0.1563, growth: 0.4002, samples: 72183}
  - {speed: 14.4, offset: -0.0086, slope: 0.8953, spread: 0.103, growth: 0.389, samples: 179098}
  - {speed: 18.4, offset: -0.0946, slope: 0.877, spread: 0.1823, growth: 0.296, samples: 10214}
  across:
  - {speed: 1.1, offset: 0.0, slope: 0.2746, spread: 0.1442, growth: 0.4315, samples: 5660}
  - {speed: 3.2, offset: 0.0, slope: 0.3017, spread: 0.0156, growth: 2.4509, samples: 7152}
  - {speed: 7.2, offset: 0.0, slope: 0.8636, spread: 0.0322, growth: 0.5601, samples: 34240}
  - {speed: 9.9, offset: 0.0, slope: 0.8833, spread: 0.029, growth: 0.2966, samples: 72183}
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
