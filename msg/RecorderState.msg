# Whether the driving is being kept. It comes twice a second, so silence means that it is not.

string RECORDING="recording"
string PAUSED="paused"
string WAITING="waiting"  # no assessed frame is coming
string FAILING="failing"  # the store cannot be written, or the frames are refused

builtin_interfaces/Time stamp
string state
string detail  # as in the recorder's diagnostics
string store
string tags    # of the driving from now on, as in build=1.4, route=a9
