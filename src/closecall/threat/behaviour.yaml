format: 1
vehicle:
  source: OpenACC platoons (European Commission, JRC) and NGSIM scenes (US FHWA, through CommonRoad).
  along:
  - {speed: 1.1, offset: 0.0207, slope: 0.8522, spread: 0.3268, growth: 0.3262, samples: 5623}
  - {speed: 3.2, offset: -0.0323, slope: 0.8933, spread: 0.2987, growth: 0.2875, samples: 7112}
  - {speed: 7.2, offset: 0.035, slope: 0.9041, spread: 0.1255, growth: 0.3592, samples: 34208}
  - {speed: 9.9, offset: 0.0046, slope: 0.8859, spread: 0.1562, growth: 0.4115, samples: 72138}
  - {speed: 14.4, offset: -0.0086, slope: 0.895, spread: 0.1032, growth: 0.3903, samples: 179085}
  - {speed: 18.4, offset: -0.0948, slope: 0.8783, spread: 0.183, growth: 0.2926, samples: 10209}
  across:
  - {speed: 1.1, offset: 0.0, slope: 0.1267, spread: 0.022, growth: 1.3787, samples: 5623}
  - {speed: 3.2, offset: 0.0, slope: 0.3153, spread: 0.0154, growth: 2.4245, samples: 7112}
  - {speed: 7.2, offset: 0.0, slope: 0.8632, spread: 0.0319, growth: 0.5638, samples: 34208}
  - {speed: 9.9, offset: 0.0, slope: 0.8829, spread: 0.0289, growth: 0.2977, samples: 72138}
  - {speed: 14.4, offset: 0.0, slope: 0.9667, spread: 0.0357, growth: 0.0595, samples: 179085}
  - {speed: 18.4, offset: 0.0, slope: 0.9847, spread: 0.0395, growth: 0.0, samples: 10209}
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
