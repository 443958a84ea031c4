# A frame more extreme than all others within peaks.separation either side.
# It is published once that time has passed, or when the recorder stops.

std_msgs/Header header  # of that frame
string measure          # btn, ttc or risk
float64 value           # s for ttc, else without unit
float64 ego_speed       # m/s
float64 ego_x           # m
float64 ego_y           # m
string object_id
string object_class
float64 distance        # m, between the centres
string set_aside        # why it does not count; empty if it does
