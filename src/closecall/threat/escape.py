"""The ego's own path, its ways out, and the last moment at which each still works."""

import math
from typing import NamedTuple

import numpy as np

from closecall.scene import Bools, Records
from closecall.support.jit import helper
from closecall.threat.body import Body, Encounter, moved
from closecall.threat.motion import Command, drive, first_touch

BRAKE, LEFT, RIGHT, KICK_DOWN, ANY = range(5)
START = np.dtype([(name, np.float64) for name in ("ux", "uy", "speed")])


class Plans(NamedTuple):
    """Room for one frame's ego paths. Escapes are worked out when first asked for."""

    path: Records
    starts: Records
    """Direction and speed at each step of ``path``."""
    escapes: Records
    """Paths by manoeuvre and by the step at which it begins."""
    ready: Bools


@helper
def plan(plans: Plans, ego: Body, curvature: float, dt: float) -> None:
    """Predict the ego: it keeps its acceleration and its curvature."""
    plans.ready[:] = False
    plans.path[0].x = plans.path[0].y = 0.0
    keep = Command(ego.acceleration, math.copysign(math.inf, curvature), abs(curvature), math.inf)
    for step in range(len(plans.starts)):
        start = plans.starts[step]
        start.ux, start.uy, start.speed = ego.ux, ego.uy, ego.speed
        ego = drive(plans.path, step, step + 1, ego, keep, dt)


@helper
def _work_out(plans: Plans, pair: Encounter, way: int, start: int) -> None:
    path, here, going = plans.escapes[way, start], plans.path[start], plans.starts[start]
    path[start].x, path[start].y = here.x, here.y
    body = moved(pair.ego, here.x, here.y, going.ux, going.uy, going.speed)
    can, curvature, speed = pair.rules, pair.curvature, going.speed
    acceleration, max_turn = 0.0, math.inf
    if way == BRAKE:
        acceleration = -can.max_deceleration
    elif way == KICK_DOWN:
        acceleration = can.max_acceleration
    else:
        tightest = min(can.max_lateral_acceleration / max(speed**2, 1e-9), 1 / can.turning_radius)
        # Straight on after a quarter turn, or a slow ego would circle back into the object.
        curvature, max_turn = (tightest if way == LEFT else -tightest), math.pi / 2
    command = Command(acceleration, math.copysign(math.inf, curvature), abs(curvature), max_turn)
    drive(path, start, len(path) - 1, body, command, can.dt)
    plans.ready[way, start] = True


@helper
def last_escape(plans: Plans, pair: Encounter, future: Records, crash: int, only: int) -> int:
    """The last step at which a manoeuvre, or ``ANY``, avoids a crash in step ``crash``, or 0.

    An escape has to stay clear for twice the horizon: merely putting the crash off until just
    after the horizon avoids nothing.
    """
    end = len(future) - 1
    for start in range(crash - 1, 0, -1):
        for way in range(ANY) if only == ANY else range(only, only + 1):
            if not plans.ready[way, start]:
                _work_out(plans, pair, way, start)
            path = plans.escapes[way, start]
            # Most attempts fail right where the crash was, so look there first.
            if first_touch(path, future, crash, end, pair)[0]:
                continue
            if not first_touch(path, future, start + 1, crash - 1, pair)[0]:
                return start
    return 0
