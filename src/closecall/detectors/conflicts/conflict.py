"""What is kept of a conflict, and its type."""

import cmath
import math
from dataclasses import dataclass

from closecall.core.frames import HEADING, LATERAL, LENGTH, SPEED, WIDTH, Floats, X, Y
from closecall.detectors.collisions.collision import CROSSING, HEAD_ON, REAR_END, REVERSING, SIDE

FROM_BEHIND = "from behind"
TYPES = (REAR_END, FROM_BEHIND, SIDE, CROSSING, HEAD_ON, REVERSING)
SAME_WAY = math.radians(30)
"""As in FHWA's SSAM, a smaller angle is no crossing."""
MOVING = 0.5  # m/s


@dataclass(frozen=True)
class Conflict:
    """One encounter with one object. Its values are the worst, and a time may be infinite."""

    stamp: int
    """Of the least TTC; without one, of the second's entry into the shared area."""
    type: str
    object_id: str
    object_class: str
    ttc: float
    ttc_2d: float
    pet: float
    drac: float
    btn: float
    stn: float
    ego_speed: float
    object_speed: float
    ego_x: float
    ego_y: float
    driving: str = ""

    @property
    def closeness(self) -> float:
        """The least of its times."""
        return min(self.ttc, self.ttc_2d, self.pet)


def velocity_of(state: Floats) -> complex:
    """In the fixed frame."""
    return complex(state[SPEED], state[LATERAL]) * cmath.rect(1, state[HEADING])


def type_of(ego: Floats, other: Floats, standing: bool) -> str:
    """Name an approach by the angle between the two, and by where the other is."""
    back = cmath.rect(1, -ego[HEADING])
    place, velocity = (
        complex(other[X] - ego[X], other[Y] - ego[Y]) * back,
        velocity_of(other) * back,
    )
    if ego[SPEED] < -MOVING and place.real < 0:
        return REVERSING
    angle = 0.0 if standing else abs(cmath.phase(velocity))
    if angle > math.pi - SAME_WAY:
        return REVERSING if other[SPEED] < 0 else HEAD_ON
    if angle >= SAME_WAY:
        return CROSSING
    # One that is not yet in line, and moves in, is changing lanes or merging.
    beside = abs(place.imag) > (ego[WIDTH] + other[WIDTH]) / 2
    closing = (velocity - velocity_of(ego) * back).imag * place.imag < -MOVING / 2 * abs(place.imag)
    if not standing and (
        abs(place.real) < (ego[LENGTH] + other[LENGTH]) / 2 or (beside and closing)
    ):
        return SIDE
    return REAR_END if place.real > 0 or standing else FROM_BEHIND
