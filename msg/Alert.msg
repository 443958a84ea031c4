# The one level that the overlay shows, for a buzzer or a display of your own. It comes at once when
# the level changes, and ten times a second. Take silence for UNKNOWN.

uint8 NONE=0
uint8 CAUTION=1
uint8 DANGER=2
uint8 UNKNOWN=3  # threats cannot be told; see the reason

std_msgs/Header header     # the frame behind the level, and the vehicle's frame
uint8 level
string reason              # in words, such as "pedestrian ahead left, 12 m, 1.3 s to contact"
bool held                  # the cause has passed, and the level stays for live.alert_hold

# The worst threat. Without one, the texts are empty and the numbers NaN.
string object_id
string object_class
string direction           # ahead, ahead left, left, behind left, behind, and the same on the right
float64 bearing            # rad, anticlockwise from the ego's heading, to its nearest point
float64 distance           # m, from the ego's box to that point
float64 time_to_collision  # s; the lesser of TTC and 2-D TTC, which may be infinite
bool unconfirmed           # the object is set aside, as a new track is
