"""Turn a box whose source does not know which way it faces into its direction of travel."""

import math
from typing import Any

from closecall.core.frames import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    Floats,
    ObjectClass,
    OrientationAvailability,
)
from closecall.core.jit import helper
from closecall.tracking.fill import MOVING, SURELY_MOVING


@helper
def _course(track: Any, state: Floats) -> float:
    """The direction of travel, or NaN where noise could explain the motion."""
    if not math.isnan(state[SPEED]):
        moves = math.hypot(state[SPEED], state[LATERAL]) > (
            SURELY_MOVING if track.at_rest else MOVING
        )
        return state[HEADING] + math.atan2(state[LATERAL], state[SPEED]) if moves else math.nan
    f = track.position
    if track.at_rest or f.vx**2 + f.vy**2 <= max(MOVING**2, 4 * f.vv):
        return math.nan
    # The axes that were given stand, unless motion across them stands out from the noise.
    cos, sin = math.cos(state[HEADING]), math.sin(state[HEADING])
    if math.isnan(track.course) and (f.vy * cos - f.vx * sin) ** 2 <= 4 * f.vv:
        return math.nan if f.vx * cos + f.vy * sin > 0 else state[HEADING] + math.pi
    return math.atan2(f.vy, f.vx)


@helper
def face_forward(track: Any, state: Floats, facing: int) -> float:
    """Turn a state's axes in place, and return by how much. A stop keeps the last direction."""
    course = _course(track, state)
    if not math.isnan(course):
        if facing == OrientationAvailability.UNKNOWN and math.isnan(track.course):
            track.axis = math.nan  # this turn is not the object's, so its filters start again
        track.course = course
    turn = track.course - state[HEADING]
    turn = 0.0 if math.isnan(turn) else turn
    if facing == OrientationAvailability.EITHER_WAY:
        turn = math.pi if math.cos(turn) < 0 else 0.0
    cos, sin = math.cos(turn), math.sin(turn)
    ahead, left = state[SPEED], state[LATERAL]
    state[HEADING] += turn
    if abs(state[HEADING]) > math.pi:
        state[HEADING] = (state[HEADING] + math.pi) % (2 * math.pi) - math.pi
    state[SPEED], state[LATERAL] = ahead * cos + left * sin, left * cos - ahead * sin
    speed = math.hypot(ahead, left)
    state[ACCELERATION] *= (
        state[SPEED] / speed if facing == OrientationAvailability.UNKNOWN and speed > 0 else cos
    )
    return float(turn)


@helper
def turn_size(state: Floats, kind: int, turn: float) -> None:
    """Swap length and width if the box was turned across. No vehicle is wider than long."""
    wheeled = ObjectClass.CAR <= kind <= ObjectClass.BICYCLE
    if math.sin(turn) ** 2 > 0.5 and not (wheeled and state[LENGTH] > state[WIDTH]):
        state[LENGTH], state[WIDTH] = state[WIDTH], state[LENGTH]
