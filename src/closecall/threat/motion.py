"""Where a box goes, step by step, and when two such boxes first touch."""

import math
from typing import NamedTuple

import numpy as np

from closecall.scene import Floats, Records
from closecall.support.jit import helper, inline
from closecall.threat.body import Body, Encounter, moved
from closecall.threat.polygon import sweep

VEHICLE_CURVATURE, CYCLIST_CURVATURE = 1 / 4.0, 1 / 2.0  # 1/m, at full lock
POSE = np.dtype([(name, np.float64) for name in ("x", "y", "ax", "ay")])
"""A path has one for each step: the centre, then the box's long axis on the way there."""


class Command(NamedTuple):
    """How a wheeled body is driven. An infinite yaw rate follows an arc."""

    acceleration: float
    yaw_rate: float
    curvature: float
    """It never turns tighter, so it cannot spin at rest."""
    max_turn: float
    """It goes straight on once it has turned this far."""


@helper
def advance(speed: float, acceleration: float, dt: float) -> tuple[float, float]:
    """Return the distance covered in one step and the speed after it. Braking ends at rest."""
    after = speed + acceleration * dt
    if after < 0:
        return speed * speed / (-2 * acceleration), 0.0
    return (speed + after) / 2 * dt, after


@helper
def _cos_sin(angle: float) -> tuple[float, float]:
    """Good to 1e-9 for half the turn of a step, and several times as fast as the library's."""
    q = angle * angle
    cos = 1 + q * (-1 / 2 + q * (1 / 24 + q * (-1 / 720 + q * (1 / 40320))))
    return cos, angle * (1 + q * (-1 / 6 + q * (1 / 120 + q * (-1 / 5040))))


@helper
def drive(path: Records, first: int, last: int, body: Body, command: Command, dt: float) -> Body:
    """Fill steps ``first + 1`` to ``last`` for a wheeled body, and return it as it ends up."""
    acceleration, yaw_rate, curvature, max_turn = command
    x, y, ux, uy, speed = body.x, body.y, body.ux, body.uy, body.speed
    side, wanted = (1.0 if yaw_rate > 0 else -1.0), abs(yaw_rate) * dt
    for step in range(first + 1, last + 1):
        distance, speed = advance(speed, acceleration, dt)
        turn = min(wanted, curvature * distance, max_turn, 1.0)
        max_turn -= turn
        c, s = _cos_sin(side * turn / 2)
        mx, my = ux * c - uy * s, uy * c + ux * s
        ux, uy = mx * c - my * s, my * c + mx * s
        x += distance * mx
        y += distance * my
        path[step].x, path[step].y = x, y
        path[step].ax, path[step].ay = mx * body.bx - my * body.by, my * body.bx + mx * body.by
    return moved(body, x, y, ux, uy, speed)


@helper
def walk(path: Records, last: int, body: Body, ahead: float, left: float, dt: float) -> None:
    """Fill steps 1 to ``last`` for a body on foot, which takes up a new velocity at once."""
    vx = (body.speed + ahead) * body.ux - left * body.uy
    vy = (body.speed + ahead) * body.uy + left * body.ux
    for step in range(1, last + 1):
        path[step].x, path[step].y = body.x + vx * step * dt, body.y + vy * step * dt
        path[step].ax = body.ux * body.bx - body.uy * body.by
        path[step].ay = body.uy * body.bx + body.ux * body.by


@helper
def touch(a: Records, b: Records, step: int, la: float, wa: float, lb: float, wb: float) -> float:
    """The share of a step after which two boxes first touch, or infinity.

    Both slide in a straight line during the step, so fast ones cannot pass through each other.
    This is the separating axis test, with an interval of time on each of the four axes.
    """
    x0, y0 = b[step - 1].x - a[step - 1].x, b[step - 1].y - a[step - 1].y
    x1, y1 = b[step].x - a[step].x, b[step].y - a[step].y
    ax, ay, bx, by = a[step].ax, a[step].ay, b[step].ax, b[step].ay
    cos, sin = abs(ax * bx + ay * by), abs(ax * by - ay * bx)
    axes = (
        (y0 * ax - x0 * ay, y1 * ax - x1 * ay, wa + lb * sin + wb * cos),
        (x0 * ax + y0 * ay, x1 * ax + y1 * ay, la + lb * cos + wb * sin),
        (y0 * bx - x0 * by, y1 * bx - x1 * by, wb + la * sin + wa * cos),
        (x0 * bx + y0 * by, x1 * bx + y1 * by, lb + la * cos + wa * sin),
    )
    enter, leave = 0.0, 1.0
    for start, end, reach in axes:
        if min(start, end) > reach or max(start, end) < -reach:
            return math.inf
        if abs(start) > reach:
            enter = max(enter, (math.copysign(reach, start) - start) / (end - start))
        if abs(end) > reach:
            leave = min(leave, (math.copysign(reach, end) - start) / (end - start))
    return enter if enter <= leave else math.inf


@helper
def _touch_outline(
    a: Records, b: Records, step: int, la: float, wa: float, outline: Floats
) -> float:
    """As ``touch``, for a polygon on the path ``b``."""
    back = complex(a[step].ax, -a[step].ay)
    start = complex(b[step - 1].x - a[step - 1].x, b[step - 1].y - a[step - 1].y)
    end = complex(b[step].x - a[step].x, b[step].y - a[step].y)
    return sweep(outline, complex(b[step].ax, b[step].ay) * back, start * back, end * back, la, wa)


@inline
def first_touch(
    a: Records, b: Records, first: int, last: int, pair: Encounter
) -> tuple[int, float]:
    """The first step from ``first`` to ``last`` with a touch and its share, or step 0."""
    ego, _, other, outline, _ = pair
    la, wa, lb, wb = ego.half_length, ego.half_width, other.half_length, other.half_width
    while True:
        step, share = _boxes_touch(a, b, first, last, la, wa, lb, wb)
        if step == 0 or len(outline) == 0:
            return step, share
        # An outline lies within its box, so only the steps in which that touches are looked at.
        share, first = _touch_outline(a, b, step, la, wa, outline), step + 1
        if share <= 1:
            return step, share


@helper
def _boxes_touch(
    a: Records, b: Records, first: int, last: int, la: float, wa: float, lb: float, wb: float
) -> tuple[int, float]:
    for step in range(first, last + 1):
        share = touch(a, b, step, la, wa, lb, wb)
        if share <= 1:
            return step, share
    return 0, 0.0
