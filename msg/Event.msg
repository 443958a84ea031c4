# An event of any kind, such as a collision, a conflict, a takeover, a mark or a hard braking. It is
# published once it is final. A collision comes about 2 s after it happened, and again if later
# frames change it; the status "ruled out" then takes it back.

std_msgs/Header header         # the moment that stands for it, and the fixed frame
builtin_interfaces/Time start
builtin_interfaces/Time end
string id                      # as in `closecall events`; empty in a bag that `analyze` wrote
string kind
string type                    # such as rear-end; empty if the kind has no types
string status                  # counted; of a collision confirmed, suspected or ruled out
string reason                  # the evidence for the status; of a mark, its note
string object_id               # empty if it has no object, or none was seen
string object_class
string driving                 # automated, after takeover or manual; empty if that is not known
float64 severity               # larger is worse, among the events of one kind
float64 ego_speed              # m/s
float64 ego_x                  # m
float64 ego_y                  # m
string[] names                 # of the kind's own values
string[] units
float64[] values               # NaN is not known; yes is 1 and no is 0
