# The distance between collisions, as `closecall rate` gives it. NaN means no answer.

builtin_interfaces/Time stamp
string store
string problem            # why there is no answer, if so
string headline           # the sentence to quote
string basis              # what the bound rests on: "counting", "replay" or "tail"
string reason
string[] assumes
string[] warnings
bool simulated
uint64 collisions         # confirmed and suspected
float64 driven_km         # the driving that the bound is from
float64 confidence        # of the two-sided interval, such as 0.9
float64 km                # the estimate
float64 lower_km          # the bound to quote
float64 upper_km
float64 counting_lower_km # the bound from counting collisions alone
