# The automation has given up control. It is published with the first frame of manual driving.

std_msgs/Header header  # that frame, and the fixed frame
float64 ego_speed       # m/s
float64 ego_x           # m
float64 ego_y           # m
