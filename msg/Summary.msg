builtin_interfaces/Time stamp
string store
string report        # the HTML file written; empty if none was
string problem       # why the store could not be read or the report not written
uint64 recordings
bool simulated       # some of the driving came from closecall's simulator
float64 km
float64 hours
Estimate[] estimates
