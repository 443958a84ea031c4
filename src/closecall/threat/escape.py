"""The ego's own path, its ways out, and the last moment at which each still works."""

import math
from typing import NamedTuple

from closecall.scene import Floats, Ints
from closecall.support.jit import helper
from closecall.threat.body import Body
from closecall.threat.motion import PX, PY, drive, first_touch

BRAKE, LEFT, RIGHT, KICK_DOWN, ANY = range(5)


class Abilities(NamedTuple):
    """What the ego can do."""

    max_deceleration: float
    max_acceleration: float
    max_lateral_acceleration: float
    turning_radius: float


class Plans(NamedTuple):
    """Room for one frame's ego paths. Escapes are worked out when first asked for."""

    path: Floats
    starts: Floats
    """Direction and speed at each step of ``path``."""
    escapes: Floats
    """Paths by manoeuvre and by the step at which it begins."""
    ready: Ints


@helper
def plan(plans: Plans, ego: Body, curvature: float, dt: float) -> None:
    """Predict the ego: it keeps its acceleration and its curvature."""
    plans.ready[:] = 0
    plans.path[0, PX] = plans.path[0, PY] = 0.0
    side = math.copysign(math.inf, curvature)
    for step in range(len(plans.starts)):
        plans.starts[step, 0], plans.starts[step, 1] = ego.ux, ego.uy
        plans.starts[step, 2] = ego.speed
        ego = drive(
            plans.path, step, step + 1, ego, ego.acceleration, side, abs(curvature), math.inf, dt
        )


@helper
def _work_out(
    plans: Plans, ego: Body, curvature: float, can: Abilities, way: int, start: int, dt: float
) -> None:
    path = plans.escapes[way, start]
    x, y, speed = plans.path[start, PX], plans.path[start, PY], plans.starts[start, 2]
    path[start, PX], path[start, PY] = x, y
    ux, uy = plans.starts[start, 0], plans.starts[start, 1]
    body = Body(x, y, ux, uy, ego.bx, ego.by, speed, 0.0, 0.0, ego.half_length, ego.half_width)
    acceleration, max_turn = 0.0, math.inf
    if way == BRAKE:
        acceleration = -can.max_deceleration
    elif way == KICK_DOWN:
        acceleration = can.max_acceleration
    else:
        tightest = min(can.max_lateral_acceleration / max(speed**2, 1e-9), 1 / can.turning_radius)
        # Straight on after a quarter turn, or a slow ego would circle back into the object.
        curvature, max_turn = (tightest if way == LEFT else -tightest), math.pi / 2
    side = math.copysign(math.inf, curvature)
    drive(path, start, len(path) - 1, body, acceleration, side, abs(curvature), max_turn, dt)
    plans.ready[way, start] = 1


@helper
def last_escape(
    plans: Plans,
    ego: Body,
    curvature: float,
    can: Abilities,
    other: Body,
    outline: Floats,
    future: Floats,
    crash: int,
    only: int,
    dt: float,
) -> int:
    """The last step at which a manoeuvre, or ``ANY``, avoids a crash in step ``crash``, or 0.

    An escape has to stay clear for twice the horizon: merely putting the crash off until just
    after the horizon avoids nothing.
    """
    end = len(future) - 1
    for start in range(crash - 1, 0, -1):
        for way in range(ANY) if only == ANY else range(only, only + 1):
            if not plans.ready[way, start]:
                _work_out(plans, ego, curvature, can, way, start, dt)
            path = plans.escapes[way, start]
            # Most attempts fail right where the crash was, so look there first.
            if first_touch(path, future, crash, end, ego, other, outline)[0]:
                continue
            if not first_touch(path, future, start + 1, crash - 1, ego, other, outline)[0]:
                return start
    return 0
