# An encounter that came close to a collision, with its worst values. It is published once, about
# 12 s after it is over: its PET needs the paths that both went on to take.

std_msgs/Header header  # its worst moment, and the fixed frame
string type             # rear-end, from behind, side, crossing, head-on or reversing
string object_id
string object_class
float64 ttc             # s; infinity if it had none, as with the next two
float64 ttc_2d          # s
float64 pet             # s; post-encroachment time
float64 drac            # m/s²
float64 btn
float64 stn
float64 ego_speed       # m/s
float64 object_speed    # m/s
float64 ego_x           # m
float64 ego_y           # m
string driving          # automated, after takeover or manual; empty if that is not known
