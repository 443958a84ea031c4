# The collisions in a store, as reviewed. It comes with each Summary.

builtin_interfaces/Time stamp
string store
string problem                # why the store could not be read; the counts are then not known
string driving                # automated, or unknown if no recording has a driving mode
string[] warnings             # what is in doubt about the driving, for the Summary too
uint64 confirmed
uint64 suspected              # they count until someone rules them out
uint64 ruled_out
uint64 searched_recordings
uint64 unsearched_recordings  # from an older closecall; their collisions are not known
