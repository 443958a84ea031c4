# A collision, published about 2 s after it happened. If later frames change its status, it is
# published again with the same stamp.

string CONFIRMED="confirmed"
string SUSPECTED="suspected"  # it counts until someone rules it out
string RULED_OUT="ruled out"  # takes back one that was published when the object lists had stopped

std_msgs/Header header  # the moment of contact, and the fixed frame
string status
string reason           # the evidence, in words
string type             # rear-end, struck from behind, side, crossing, head-on or reversing
string object_id        # empty if no object was seen
string object_class
float64 impact_speed    # m/s, of one relative to the other
float64 ego_speed       # m/s
float64 ego_x           # m
float64 ego_y           # m
bool ego_to_blame       # by a rule of geometry that knows no right of way
string driving          # automated, after takeover or manual; empty if that is not known
