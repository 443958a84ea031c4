"""The ego's path and the paths behind one object's risk, for drawing."""

from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    LENGTH,
    WIDTH,
    Floats,
    FrameBatch,
    Frames,
    Plane,
    Records,
    Tracked,
    X,
    Y,
)
from closecall.core.jit import lean_kernel
from closecall.metrics.body import Rules, viewpoint
from closecall.metrics.course import Courses, courses_of, lay, piece_at, pose_on
from closecall.metrics.escape import ANY, BRAKE, KICK_DOWN, LEFT, RIGHT, last_escape, plan
from closecall.metrics.forecast import centre_of
from closecall.metrics.futures import (
    PARKED,
    VEHICLE,
    Prediction,
    Room,
    make_room,
    model_for,
    react,
    unroll,
)
from closecall.metrics.measuring import Setup
from closecall.metrics.motion import POSE
from closecall.metrics.polygon import box_corner, meet
from closecall.metrics.risk import Given, given_by, weigh_object

_WAYS = {BRAKE: "brake", LEFT: "steer left", RIGHT: "steer right", KICK_DOWN: "kick down"}


class Explanation(NamedTuple):
    """Paths are rows of x and y in the world."""

    futures: list[Floats]
    """Each colliding future, up to its contact."""
    escape: Floats
    """The ego's path with the last manoeuvre that avoids the worst of them; empty if none does."""
    manoeuvre: str
    contact: Floats
    """The point of the ego that the worst future touches."""


def explain(tracked: Tracked, frame: int, row: int, setup: Setup) -> Explanation:
    """Work one object's futures out again, keeping the paths."""
    scenes, room = tracked.scenes, make_room(setup.prediction)
    ego, subject = scenes.ego[frame], (given_by(tracked), frame, row)
    paths = np.zeros((len(room.hits), len(room.future)), POSE)
    count, worst, way, start, ex, ey = _trace(subject, setup.rules, setup.prediction, room, paths)

    def in_world(path: Records) -> Floats:
        points = np.column_stack([path["x"], path["y"]])
        return np.asarray(points @ np.array([[ex, ey], [-ey, ex]]) + ego[[X, Y]])

    futures = [in_world(paths[i, : end + 1]) for i, end in enumerate(room.hits["crash"][:count])]
    own, other = (path[room.hits["crash"][worst]] for path in (room.plans.path, paths[worst]))
    axis = complex(own["ax"], own["ay"])
    apart = complex(other["x"] - own["x"], other["y"] - own["y"]) / (axis or 1)
    half = ego[[LENGTH, WIDTH]] / 2
    point = complex(*np.clip([apart.real, apart.imag], -half, half)) * axis
    contact = in_world(np.array([(own["x"] + point.real, own["y"] + point.imag, 0, 0)], POSE))
    if way == ANY:
        return Explanation(futures, np.zeros((0, 2)), "", contact)
    manoeuvre = room.plans.escapes[way, start, start : start + len(room.chance) // 2]
    escape = np.concatenate([room.plans.path[:start], manoeuvre])
    return Explanation(futures, in_world(escape), _WAYS[way], contact)


@lean_kernel
def _trace(
    subject: tuple[Given, int, int],
    rules: Rules,
    prediction: Prediction,
    room: Room,
    paths: Records,
) -> tuple[int, int, int, int, float, float]:
    """Return how many futures collide, the worst, its way out and step, and the ego's course."""
    (frames, outlines, courses, forecasts, _, resting), frame, row = subject
    view, hits = viewpoint(frames.ego[frame], rules), room.hits
    course = courses.pieces[lay(courses, frame, view)]
    pair = meet(view, course, frames, outlines, row, rules)
    plan(room.plans, view.ego, course, rules)
    other = pair.other
    model = model_for(other, frames.kind[row], resting[row], rules.standing_speed)
    behind = weigh_object(pair, model, forecasts, row, prediction, room)[1]
    centre, model = (
        forecasts.places[centre_of(behind)],
        VEHICLE if model == PARKED and behind >= 0 else model,
    )
    react(pair, model, centre, prediction, room)

    count = worst = 0
    while hits[count].crash:
        path, hit = paths[count], hits[count]
        path[0].x, path[0].y = other.x, other.y
        unroll(path, len(path) - 1, other, model, centre, (hit.input0, hit.input1), rules.dt)
        if (hit.escape, hit.crash) < (hits[worst].escape, hits[worst].crash):
            worst = count
        count += 1
    for way in range(ANY if count else 0):
        start = last_escape(room.plans, pair, paths[worst], hits[worst].crash, way)
        if start > 0 and start == hits[worst].escape:
            return count, worst, way, start, view.ex, view.ey
    return count, worst, ANY, 0, view.ex, view.ey


def swept_edges(scenes: FrameBatch, frame: int, length: float, rules: Rules) -> list[Floats]:
    """The lines along which the ego's two front corners go, on the path in use."""
    corners = np.empty((2, 31), np.complex128)
    _sweep(scenes.frames, courses_of(scenes), frame, length, rules, corners)
    return [np.column_stack([each.real, each.imag]) for each in corners]


@lean_kernel
def _sweep(
    frames: Frames, courses: Courses, frame: int, length: float, rules: Rules, corners: Plane
) -> None:
    view, index = viewpoint(frames.ego[frame], rules), frame * 0
    course = courses.pieces[lay(courses, frame, view)]
    length = min(length, course[-1].start + course[-1].length)
    for step in range(corners.shape[1]):
        distance = length * step / (corners.shape[1] - 1)
        index = piece_at(course, distance, index)
        (position, direction), tilt = pose_on(course[index], distance), course[index].tilt
        for side in range(2):
            corner = position + direction * (tilt if tilt.real > 0 else -tilt) * box_corner(
                view.ego, side
            )
            corners[side, step] = complex(view.x, view.y) + corner * complex(view.ex, view.ey)
