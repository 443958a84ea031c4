"""A wheeled body's futures with one acceleration and many yaw rates, laid out to vectorise."""

import numpy as np

from closecall.core.frames import Records
from closecall.core.jit import helper
from closecall.metrics.body import Body
from closecall.metrics.motion import advance, clear_of, cos_sin, turned

LANES = 16
FAN = np.dtype([(name, "f8", LANES) for name in ("x", "y", "ax", "ay", "mx", "my", "ux", "uy")])
"""A fan has one for each step: the poses, and the directions halfway and at its end.

With a fixed size, the compiler sees that no two fields overlap.
"""
STEERING = np.dtype([("yaw_rate", "f8", LANES), ("near", "f8", LANES), ("free", "i8")])
"""``near`` is the first step in which each future may touch the ego. For ``free`` steps the fan
holds the directions that the yaw rates alone give, which are the same for every acceleration."""


@helper
def spread(
    fan: Records,
    steering: Records,
    steps: tuple[int, int],
    body: Body,
    acceleration: float,
    lock: float,
    dt: float,
) -> None:
    """Fill the steps after the first and up to the last, exactly as ``drive`` would."""
    own, start, most = steering[0], fan[0], 0.0
    for lane in range(LANES):
        start.x[lane], start.y[lane] = body.x, body.y
        start.ux[lane], start.uy[lane] = body.ux, body.uy
        most = max(most, abs(own.yaw_rate[lane]) * dt)
    speed, free, known = body.speed, True, own.free
    for step in range(steps[1]):
        distance, speed = advance(speed, acceleration, dt)
        free = free and lock * distance >= most
        if step < steps[0]:
            continue
        old, new = fan[np.uint64(step)], fan[np.uint64(step + 1)]
        if not (free and step < known):
            known = step + 1 if free else min(known, step)
            for lane in range(LANES):
                turn = min(min(abs(own.yaw_rate[lane]) * dt, 1.0), lock * distance)
                c, s = cos_sin((turn if own.yaw_rate[lane] > 0 else -turn) / 2)
                mx, my = turned(old.ux[lane], old.uy[lane], c, s)
                new.mx[lane], new.my[lane] = mx, my
                new.ux[lane], new.uy[lane] = turned(mx, my, c, s)
                new.ax[lane], new.ay[lane] = turned(mx, my, body.bx, body.by)
        # Of a fixed count, so short a loop would be unrolled and not vectorised.
        for lane in range(LANES * len(steering)):
            at = np.uint64(lane)
            new.x[at] = old.x[at] + distance * new.mx[at]
            new.y[at] = old.y[at] + distance * new.my[at]
    own.free = known


@helper
def screen(
    fan: Records, steering: Records, path: Records, first: int, last: int, sizes: tuple[float, ...]
) -> None:
    """Set ``near``: a step from ``first`` to ``last``, or 0 for a future that stays clear."""
    near = steering[0].near
    for lane in range(LANES):
        near[lane] = 0.0
    for step in range(last, first - 1, -1):
        old, new, a0, a1 = fan[step - 1], fan[step], path[step - 1], path[step]
        ego = a0.x, a0.y, a1.x, a1.y, a1.ax, a1.ay
        for lane in range(LANES):
            other = old.x[lane], old.y[lane], new.x[lane], new.y[lane], new.ax[lane], new.ay[lane]
            near[lane] = near[lane] if clear_of(ego, other, sizes) else float(step)


@helper
def pick(fan: Records, lane: int, first: int, last: int, future: Records) -> None:
    """Copy steps ``first`` to ``last`` of one future."""
    at = np.uint64(lane)
    for step in range(first, last + 1):
        poses, pose = fan[np.uint64(step)], future[np.uint64(step)]
        pose.x, pose.y, pose.ax, pose.ay = poses.x[at], poses.y[at], poses.ax[at], poses.ay[at]
