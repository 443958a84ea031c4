# The case in Oboril et al., "MTBF Model for AVs - From Perception Errors to Vehicle-Level
# Failures": situations from highD (their Table I), misses of a lidar detector on the Lyft data.
errors:
  type2: {count: 17, episodes: 3, seconds: 5040}  # the paper counts frames
profiles:
  highway:
    probability: 1
    speeds:  # km/h
      80-100: {probability: 0.234, braking: 0.028, accelerating: 0.001, steady: 0.279}
      100-130: {probability: 0.640, braking: 0.021, accelerating: 0.003, steady: 0.152}
      130-180: {probability: 0.126, braking: 0.023, accelerating: 0.004, steady: 0.088}
