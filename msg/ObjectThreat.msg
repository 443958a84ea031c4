uint8 KIND_UNKNOWN=0
uint8 KIND_CAR=1
uint8 KIND_TRUCK=2
uint8 KIND_BUS=3
uint8 KIND_TRAILER=4
uint8 KIND_MOTORCYCLE=5
uint8 KIND_BICYCLE=6
uint8 KIND_PEDESTRIAN=7
uint8 KIND_ANIMAL=8

uint8 DOUBT_NONE=0
uint8 DOUBT_NEW_TRACK=1
uint8 DOUBT_JUMP=2
uint8 DOUBT_SPEED_MISMATCH=3
uint8 DOUBT_IMPOSSIBLE_MOTION=4
uint8 DOUBT_DUPLICATE_ID=5
uint8 DOUBT_EGO_ITSELF=6
uint8 DOUBT_EGO_STATE=7

Measures measures
Box box
uint8[16] id  # a UUID, or a short text or number spelt out and padded with zeros
uint8 kind
uint8 doubt   # why the object is set aside, if it is
bool resting  # it has stayed within the noise around one spot
