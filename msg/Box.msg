# A moving box in the header's frame, as reported or as estimated from its track.

float64 x              # m; the centre
float64 y              # m
float64 heading        # rad, anticlockwise from x
float64 speed          # m/s along the heading
float64 lateral_speed  # m/s to its left
float64 acceleration   # m/s^2 along the heading
float64 yaw_rate       # rad/s
float64 length         # m
float64 width          # m
