# No threat is infinity for a time and 0 otherwise. NaN means "not assessed".

float64 ttc               # s; time to collision
float64 thw               # s; time headway
float64 btn               # brake threat number; at 1 only full braking avoids the collision
float64 ttb               # s; time to brake, in the future with the least time to react
float64 tts               # s; time to steer, in that future
float64 ttk               # s; time to kick down, in that future
float64 ttr               # s; the least time to react of any future
float64 wttc              # s; the earliest contact of any future
float64 risk              # 0 to 1; a threat level, not a probability of collision
float64 risk_independent  # 0 to 1; as if objects were independent. For one object, its risk.
