format: 1
vehicle:
  source: Assumed.
  along:
  - {speed: 10.0, offset: 0.0, slope: 0.7, spread: 0.4, growth: 0.3}
  across:
  - {speed: 10.0, offset: 0.0, slope: 0.7, spread: 0.02, growth: 0.3}
cyclist:
  source: Assumed, not fitted.
  along:
  - {speed: 3.0, offset: 0.0, slope: 0.5, spread: 0.4, growth: 0.3}
  across:
  - {speed: 3.0, offset: 0.0, slope: 0.5, spread: 0.1, growth: 0.3}
  - {speed: 10.0, offset: 0.0, slope: 0.5, spread: 0.05, growth: 0.3}
pedestrian:
  source: Assumed, not fitted.
  along:
  - {speed: 1.0, offset: 0.0, slope: 0.0, spread: 0.3, growth: 0.0}
  across:
  - {speed: 1.0, offset: 0.0, slope: 0.0, spread: 0.3, growth: 0.0}
