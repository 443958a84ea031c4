# An episode in which a perception error changed the RSS decision. It is sent when it has
# ended. Speeds and distances are those of its first frame.

builtin_interfaces/Time stamp  # of its first frame
uint8 type             # 2: the world seemed safer than it was; 1: more dangerous
string cause           # miss, false_alarm, distance or speed
float64 duration       # s
uint64 frames
uint64 severe_frames
float64 impact_speed   # m/s; the highest that it could lead to
float64 ego_speed      # m/s
float64 gap            # m
float64 rss_distance   # m
string object_id
string object_class
bool dangerous         # it began in a situation that is dangerous for its type
