"""A moving box, seen from the ego."""

import math
from typing import NamedTuple

from closecall.scene import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    YAW_RATE,
    Floats,
    X,
    Y,
)
from closecall.support.jit import helper


class Body(NamedTuple):
    """A box in the ego's frame: origin at its centre, x along its direction of travel."""

    x: float
    y: float
    ux: float
    """With ``uy``, the direction of travel, or the heading while it stands."""
    uy: float
    bx: float
    """With ``by``, the box's long axis relative to that direction."""
    by: float
    speed: float
    """Never negative."""
    acceleration: float
    yaw_rate: float
    half_length: float
    half_width: float


@helper
def travel(state: Floats, standing_speed: float) -> tuple[float, float, float]:
    """Return speed, and the cosine and sine of the direction of travel from the heading."""
    speed = math.sqrt(state[SPEED] ** 2 + state[LATERAL] ** 2)
    if speed <= standing_speed:
        # Noise must not turn a standing vehicle round.
        return max(state[SPEED], 0.0), 1.0, 0.0
    return speed, state[SPEED] / speed, state[LATERAL] / speed


@helper
def course(state: Floats, standing_speed: float) -> tuple[float, float]:
    """Return the direction of travel in the world."""
    _, c, s = travel(state, standing_speed)
    hx, hy = math.cos(state[HEADING]), math.sin(state[HEADING])
    return hx * c - hy * s, hy * c + hx * s


@helper
def body_of(state: Floats, ego: Floats, ex: float, ey: float, standing_speed: float) -> Body:
    """See a state from the ego, whose course in the world is ``(ex, ey)``."""
    speed, c, s = travel(state, standing_speed)
    ux, uy = course(state, standing_speed)
    dx, dy = state[X] - ego[X], state[Y] - ego[Y]
    return Body(
        dx * ex + dy * ey,
        dy * ex - dx * ey,
        ux * ex + uy * ey,
        uy * ex - ux * ey,
        c,
        -s,
        speed,
        state[ACCELERATION] * c,
        state[YAW_RATE],
        state[LENGTH] / 2,
        state[WIDTH] / 2,
    )


@helper
def curvature_of(ego: Body, turning_radius: float) -> float:
    """The curvature of the ego's path. At a crawl, yaw rate over speed is only noise."""
    curvature = ego.yaw_rate / max(ego.speed, 1.0)
    return min(max(curvature, -1 / turning_radius), 1 / turning_radius)
