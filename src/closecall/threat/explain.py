"""The paths behind one object's risk, for drawing."""

from typing import NamedTuple

import numpy as np

from closecall.scene import Floats, Records, Tracked, X, Y
from closecall.support.jit import kernel
from closecall.threat.body import Encounter, Rules, body_of, viewpoint
from closecall.threat.escape import ANY, BRAKE, KICK_DOWN, LEFT, RIGHT, last_escape, plan
from closecall.threat.futures import Prediction, Room, make_room, model_for, react, unroll
from closecall.threat.measuring import Setup
from closecall.threat.motion import POSE

_WAYS = {BRAKE: "brake", LEFT: "steer left", RIGHT: "steer right", KICK_DOWN: "kick down"}


class Explanation(NamedTuple):
    """Paths are rows of x and y in the world."""

    futures: list[Floats]
    """Each colliding future, up to its contact."""
    escape: Floats
    """The ego's path with the last manoeuvre that avoids the worst of them; empty if none does."""
    manoeuvre: str


class _Subject(NamedTuple):
    """One object, with the ego of its frame."""

    ego: Floats
    state: Floats
    outline: Floats
    kind: int
    resting: bool


def explain(tracked: Tracked, frame: int, row: int, setup: Setup) -> Explanation:
    """Work one object's futures out again, keeping the paths."""
    scenes, room = tracked.scenes, make_room(setup.prediction)
    ego, outline = scenes.ego[frame], np.ascontiguousarray(scenes.outline(row), np.float64)
    subject = _Subject(ego, scenes.objects[row], outline, scenes.kind[row], tracked.resting[row])
    paths = np.zeros((len(room.hits), len(room.future)), POSE)
    count, way, start, ex, ey = _trace(subject, setup.rules, setup.prediction, room, paths)

    def in_world(path: Records) -> Floats:
        points = np.column_stack([path["x"], path["y"]])
        return np.asarray(points @ np.array([[ex, ey], [-ey, ex]]) + ego[[X, Y]])

    futures = [in_world(paths[i, : end + 1]) for i, end in enumerate(room.hits["crash"][:count])]
    if way == ANY:
        return Explanation(futures, np.zeros((0, 2)), "")
    manoeuvre = room.plans.escapes[way, start, start : start + len(room.chance) // 2]
    escape = np.concatenate([room.plans.path[:start], manoeuvre])
    return Explanation(futures, in_world(escape), _WAYS[way])


@kernel
def _trace(
    subject: _Subject, rules: Rules, prediction: Prediction, room: Room, paths: Records
) -> tuple[int, int, int, float, float]:
    """Return how many futures collide, the way out of the worst, its step, and the ego's course."""
    view, hits, zero = viewpoint(subject.ego, rules), room.hits, len(paths) * 0
    other = body_of(subject.state, view, rules)
    pair = Encounter(view.ego, view.curvature, other, subject.outline, rules)
    plan(room.plans, view.ego, view.curvature, rules.dt)
    model = model_for(other, subject.kind, subject.resting, rules.standing_speed)
    react(pair, model, prediction, room)

    count = worst = 0
    while hits[count].crash:
        path, hit = paths[count], hits[count]
        path[0].x, path[0].y = other.x, other.y
        unroll(path, zero, len(path) - 1, other, model, (hit.input0, hit.input1), rules.dt)
        if (hit.escape, hit.crash) < (hits[worst].escape, hits[worst].crash):
            worst = count
        count += 1
    for way in range(ANY if count else 0):
        start = last_escape(room.plans, pair, paths[worst], hits[worst].crash, way)
        if start > 0 and start == hits[worst].escape:
            return count, way, start, view.ex, view.ey
    return count, ANY, 0, view.ex, view.ey
