# The true shapes of the objects that are polygons. One comes just before each assessed Threats.

std_msgs/Header header  # as in that Threats
uint64 lists            # as in that Threats
uint32[] objects        # for each corner, its index into Threats.objects
float64[] ahead         # m from the centre of that object's box, along its heading
float64[] left          # m
