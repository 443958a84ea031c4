# One for each object list, and a few a second while there is none.
# Only the state OK means that the values can be taken at their word.

string OK="ok"
string EGO_IN_DOUBT="ego_in_doubt"  # assessed, but all objects are set aside
string NO_OBJECTS="no_objects"      # no object list has come yet
string STALE="stale"                # the lists have stopped, or their stamps have
string NO_EGO="no_ego"              # no state of the ego near the list's stamp
string BAD_INPUT="bad_input"        # see detail

std_msgs/Header header  # of the list; the node's time where there is none
string state
string detail           # the cause and the way out, unless the state is OK
string ego_frame        # the vehicle's frame
string settings         # the id of the settings that shape the values

uint64 lists            # object lists dealt with since the node started
uint64 dropped          # of those, left out to catch up
uint32 history          # rises whenever tracks start afresh
bool assessed           # if false, all values are NaN
bool repeated           # the frame replays an earlier one, and does not count again
uint8 ego_doubt         # as ObjectThreat.doubt

SceneThreat scene       # over the objects that count
SceneThreat set_aside   # over the others
Box ego
ObjectThreat[] objects
