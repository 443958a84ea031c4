"""Whether a follower or an oncoming vehicle keeps clear of the ego by ordinary driving."""

import math

from closecall.core.frames import Records
from closecall.core.jit import helper
from closecall.metrics.body import Encounter
from closecall.metrics.course import on_path
from closecall.metrics.escape import COMFORT
from closecall.metrics.motion import VEHICLE_CURVATURE, Command, drive, first_touch

REACTION = 1.15  # s; UN R157's careful driver judges and reacts in this. Sooner, nobody yields.
BRAKE_DELAY = 0.15  # s more for a follower, until its brakes bite
COMFORTABLE_STEERING = 3.0  # m/s²
UNHEEDING = 0.1
"""What is left of the weight of a future that its driver could avoid in comfort."""


@helper
def yields_after(pair: Encounter, path: Records, future: Records) -> float:
    """The time from which its contacts are unlikely, or infinity.

    A follower brakes. An oncoming vehicle that is not in the ego's path keeps to its side.
    """
    ego, course, other, _, rules = pair
    if not rules.reactions:
        return math.inf
    where = on_path(course, other)
    behind = other.x < -ego.half_length - other.half_length
    if behind and other.ux >= rules.crossing_cosine:
        command = Command(
            min(other.acceleration, -COMFORT), other.yaw_rate, VEHICLE_CURVATURE, math.inf
        )
    elif where.cos <= -rules.crossing_cosine and abs(where.left) > ego.half_width:
        yaw_rate = -math.copysign(COMFORTABLE_STEERING / max(other.speed, 1.0), where.left)
        command = Command(other.acceleration, yaw_rate, VEHICLE_CURVATURE, math.pi / 2)
    else:
        return math.inf
    future[0].x, future[0].y = other.x, other.y
    zero, last = len(path) * 0, len(path) - 1
    drive(future, zero, last, other, command, rules.dt)
    touches = first_touch(path, future, zero + 1, last, pair)[0]
    return math.inf if touches else REACTION + BRAKE_DELAY * behind
