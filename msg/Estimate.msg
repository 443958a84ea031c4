# The distance between collisions by one measure. NaN means no answer, and only
# the verdict "supported" gives one.

string measure       # btn, ttc or risk
string verdict       # "supported", "too little data" or "no reliable fit"
string reason
uint64 peaks
uint64 observed      # peaks that reached the critical value
float64 confidence   # of the two-sided interval, such as 0.9
float64 km           # the estimate
float64 lower_km
float64 upper_km
float64 counting_lower_km  # the lower bound from counting collisions alone
