# The worst of some objects.

Measures measures
int32 ttc_object   # index into Threats.objects, or -1
int32 btn_object
int32 risk_object
