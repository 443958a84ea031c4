builtin_interfaces/Time stamp
string store
string problem       # why the store could not be read; empty if it could
uint64 recordings
bool simulated       # some of the driving came from closecall's simulator
float64 km
float64 hours
Estimate[] estimates
