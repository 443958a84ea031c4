# What Threats has no fields for: who is driving, and the true shapes of the objects that are
# polygons. One comes just before each assessed Threats.

uint8 UNKNOWN=0
uint8 ENGAGED=1
uint8 MANUAL=2

std_msgs/Header header  # as in that Threats
uint64 lists            # as in that Threats
uint8 mode
uint32[] objects        # for each corner, its index into Threats.objects
float64[] ahead         # m from the centre of that object's box, along its heading
float64[] left          # m
