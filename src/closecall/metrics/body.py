"""A moving box, seen from the ego, and the settings by which it is judged."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from closecall.core.frames import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    YAW_RATE,
    Floats,
    Records,
    X,
    Y,
)
from closecall.core.jit import helper

if TYPE_CHECKING:
    from closecall.settings import Settings

COUNTED, SET_ASIDE = 0, 1
"""The two groups of a frame's objects: those without a doubt, and those with one."""


class Rules(NamedTuple):
    """The settings that the kernels need."""

    max_deceleration: float
    max_acceleration: float
    max_lateral_acceleration: float
    turning_radius: float
    stop_at_zero: bool
    crawl_speed: float
    crossing_cosine: float
    standing_speed: float
    dt: float
    reactions: bool


def rules_of(settings: Settings) -> Rules:
    """Gather them."""
    ego, threat, risk = settings.ego, settings.threat, settings.risk
    limits = ego.max_deceleration, ego.max_acceleration, ego.max_lateral_acceleration
    in_path = threat.stop_at_zero, threat.crawl_speed, math.cos(math.radians(threat.crossing_angle))
    return Rules(
        *limits, ego.turning_radius, *in_path, risk.standing_speed, risk.step, risk.reactions
    )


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


class Viewpoint(NamedTuple):
    """The ego in one frame."""

    x: float
    y: float
    ex: float
    """With ``ey``, its direction of travel. This and its place are in the world."""
    ey: float
    ego: Body
    curvature: float
    """Of its present arc."""


@helper
def _in_world(state: Floats, standing_speed: float) -> Body:
    """A state as a body with the world's origin and axes."""
    speed = math.sqrt(state[SPEED] ** 2 + state[LATERAL] ** 2)
    if speed <= standing_speed:
        # Noise must not turn a standing vehicle round.
        speed, c, s = max(state[SPEED], 0.0), 1.0, 0.0
    else:
        c, s = state[SPEED] / speed, state[LATERAL] / speed
    hx, hy = math.cos(state[HEADING]), math.sin(state[HEADING])
    ux, uy = hx * c - hy * s, hy * c + hx * s
    motion = speed, state[ACCELERATION] * c, state[YAW_RATE]
    return Body(state[X], state[Y], ux, uy, c, -s, *motion, state[LENGTH] / 2, state[WIDTH] / 2)


@helper
def moved(body: Body, x: float, y: float, ux: float, uy: float, speed: float) -> Body:
    """The same box with another place, direction and speed."""
    rest = body.acceleration, body.yaw_rate, body.half_length, body.half_width
    return Body(x, y, ux, uy, body.bx, body.by, speed, *rest)


@helper
def seen_from(body: Body, x: float, y: float, ex: float, ey: float) -> Body:
    """The same body with another origin and another direction of x."""
    dx, dy = body.x - x, body.y - y
    ux, uy = body.ux * ex + body.uy * ey, body.uy * ex - body.ux * ey
    return moved(body, dx * ex + dy * ey, dy * ex - dx * ey, ux, uy, body.speed)


@helper
def viewpoint(state: Floats, rules: Rules) -> Viewpoint:
    """Take the ego's state as the origin."""
    ego, tightest = _in_world(state, rules.standing_speed), 1 / rules.turning_radius
    # At a crawl, yaw rate over speed is only noise.
    curvature = min(max(ego.yaw_rate / max(ego.speed, 1.0), -tightest), tightest)
    pose = ego.x, ego.y, ego.ux, ego.uy
    return Viewpoint(*pose, seen_from(ego, *pose), curvature)


@helper
def body_of(state: Floats, view: Viewpoint, rules: Rules) -> Body:
    """See an object's state from the ego."""
    return seen_from(_in_world(state, rules.standing_speed), view.x, view.y, view.ex, view.ey)


class Encounter(NamedTuple):
    """The ego and one object."""

    ego: Body
    course: Records
    """The ego's path; see ``course.py``."""
    other: Body
    outline: Floats
    """The object's corners; none if it is a box."""
    rules: Rules
