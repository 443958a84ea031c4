# The mean time between severe collisions that perception errors cause. NaN means no answer.

builtin_interfaces/Time stamp
string store
string problem         # why there is no answer, if there is none
string[] warnings
bool simulated
float64 hours          # of driving, which the situations come from
float64 compared_hours # in which errors were looked for
float64 kappa          # the share of Type II errors that meet a dangerous situation
bool converged         # the situation probabilities have
float64 mtbf_hours
bool is_bound          # no error was seen, and mtbf_hours is the lower bound
float64 confidence     # of the two-sided interval
float64 lower_hours
float64 upper_hours
float64 lower_hours_without_independence
