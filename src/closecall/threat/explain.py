"""The paths behind one object's risk, for drawing."""

from typing import NamedTuple

import numpy as np

from closecall.scene import Floats, Ints, X, Y
from closecall.support.jit import kernel
from closecall.threat.body import body_of, course, curvature_of
from closecall.threat.escape import (
    ANY,
    BRAKE,
    KICK_DOWN,
    LEFT,
    RIGHT,
    Abilities,
    Plans,
    last_escape,
    plan,
)
from closecall.threat.futures import Prediction, model_for, react, unroll
from closecall.threat.motion import PX, PY

_WAYS = {BRAKE: "brake", LEFT: "steer left", RIGHT: "steer right", KICK_DOWN: "kick down"}


class Explanation(NamedTuple):
    """Paths are rows of x and y in the world."""

    futures: list[Floats]
    """Each colliding future, up to its contact."""
    escape: Floats
    """The ego's path with the last manoeuvre that avoids the worst of them; empty if none does."""
    manoeuvre: str


def explain(
    ego: Floats,
    state: Floats,
    outline: Floats,
    kind: int,
    resting: bool,
    can: Abilities,
    prediction: Prediction,
    plans: Plans,
) -> Explanation:
    """Work one object's futures out again, keeping the paths."""
    count, steps = len(prediction.nodes) ** 2, len(plans.starts)
    paths, ends = np.zeros((count + 1, 2 * steps + 1, 4)), np.zeros(count, np.int64)
    way, start, ex, ey = _trace(
        ego, state, outline, kind, resting, can, prediction, plans, paths, ends
    )

    def in_world(path: Floats) -> Floats:
        return np.asarray(path[:, [PX, PY]] @ np.array([[ex, ey], [-ey, ex]]) + ego[[X, Y]])

    futures = [in_world(path[: end + 1]) for path, end in zip(paths, ends, strict=False) if end]
    if way == ANY:
        return Explanation(futures, np.zeros((0, 2)), "")
    escape = np.concatenate(
        [plans.path[:start], plans.escapes[way, start, start : start + steps // 2]]
    )
    return Explanation(futures, in_world(escape), _WAYS[way])


@kernel
def _trace(
    own: Floats,
    state: Floats,
    outline: Floats,
    kind: int,
    resting: bool,
    can: Abilities,
    prediction: Prediction,
    plans: Plans,
    paths: Floats,
    ends: Ints,
) -> tuple[int, int, float, float]:
    standing, dt, zero = prediction.standing_speed, prediction.dt, len(paths) * 0
    ex, ey = course(own, standing)
    ego, other = body_of(own, own, ex, ey, standing), body_of(state, own, ex, ey, standing)
    curvature = curvature_of(ego, can.turning_radius)
    plan(plans, ego, curvature, dt)
    model = model_for(other, kind, resting, standing)
    chance, hits = np.empty(len(plans.starts)), np.empty((len(paths), 4))
    react(plans, ego, curvature, can, other, outline, model, prediction, paths[-1], chance, hits)

    index = worst = 0
    while hits[index, 2]:
        path, ends[index] = paths[index], int(hits[index, 2])
        path[0, PX], path[0, PY] = other.x, other.y
        unroll(path, zero, len(path) - 1, other, model, hits[index, 0], hits[index, 1], dt)
        if (hits[index, 3], hits[index, 2]) < (hits[worst, 3], hits[worst, 2]):
            worst = index
        index += 1
    for way in range(ANY if index else 0):
        start = last_escape(
            plans, ego, curvature, can, other, outline, paths[worst], ends[worst], way, dt
        )
        if start > 0 and start == hits[worst, 3]:
            return way, start, ex, ey
    return ANY, 0, ex, ey
