"""The ego's path as pieces, on each of which its box turns rigidly about one point."""

import cmath
import math
from typing import Any, NamedTuple

import numpy as np

from closecall.core.frames import HEADING, SPEED, FrameBatch, Paths, Records, X, Y
from closecall.core.jit import helper, inline
from closecall.metrics.body import Body, Viewpoint, seen_from

PIECE = np.dtype(
    [
        ("place", np.complex128),  # of the box's centre as the piece begins, seen from the ego
        ("direction", np.complex128),  # in which the centre travels
        ("tilt", np.complex128),  # of the box's long axis from that direction
        ("curvature", np.float64),
        ("start", np.float64),  # how far along the path it begins
        ("length", np.float64),
        ("speed", np.float64),  # planned at its start, or NaN
    ]
)
_ARCS = Paths(np.zeros(0, np.uint8), np.zeros((0, 2), np.int64), np.zeros((0, 4)))


class Courses(NamedTuple):
    """The paths of some frames, with room to lay one out."""

    paths: Paths
    pieces: Records
    """The first is always the present arc."""


def courses_of(scenes: FrameBatch) -> Courses:
    """Put the paths into the one form that kernels are compiled for."""
    if scenes.paths is None:
        return Courses(_ARCS, np.empty(1, PIECE))
    paths = Paths._make(np.require(each, requirements=["C", "W"]) for each in scenes.paths)
    return Courses(paths, np.empty(np.diff(paths.spans).max(initial=1), PIECE))


@helper
def lay(courses: Courses, frame: int, view: Viewpoint) -> slice:
    """Fill a frame's pieces, and say which they are. The last one goes on for a quarter turn."""
    (_, spans, poses), pieces = courses
    arc, count = pieces[0], 1
    arc.place, arc.direction, arc.tilt = 0j, 1 + 0j, complex(view.ego.bx, view.ego.by)
    arc.curvature, arc.start, arc.length, arc.speed = view.curvature, 0.0, 0.0, math.nan
    back, start = complex(view.ex, -view.ey), 0.0
    for index in range(spans[frame, 0], spans[frame, 1] - 1) if len(spans) else range(0):
        here, there, piece = poses[index], poses[index + 1], pieces[count]
        chord = complex(there[X] - here[X], there[Y] - here[Y]) * back
        if abs(chord) < 1e-6:
            continue
        half = ((there[HEADING] - here[HEADING] + math.pi) % (2 * math.pi) - math.pi) / 2
        piece.place = complex(here[X] - view.x, here[Y] - view.y) * back
        piece.direction = chord / abs(chord) * cmath.rect(1.0, -half)
        piece.tilt = cmath.rect(1.0, here[HEADING]) * back * piece.direction.conjugate()
        piece.length = abs(chord) * (half / math.sin(half) if half else 1.0)
        piece.curvature, piece.start, piece.speed = 2 * half / piece.length, start, here[SPEED]
        start, count = start + piece.length, count + 1
    last = pieces[count - 1]
    last.length += math.pi / 2 / abs(last.curvature)
    return slice(min(count - 1, 1), count)


@helper
def piece_at(course: Records, distance: float, index: int) -> int:
    """The piece that holds a distance along the path, looking from ``index`` on."""
    while index + 1 < len(course) and course[index + 1].start <= distance:
        index += 1
    return index


@helper
def pose_on(piece: Any, distance: float) -> tuple[complex, complex]:
    """The box's centre and its direction of travel, a distance along the path."""
    way = distance - piece.start
    half = piece.curvature * way / 2
    turn = cmath.rect(1.0, half)
    chord = way * (turn.imag / half if half else 1.0)
    return piece.place + chord * piece.direction * turn, piece.direction * turn * turn


@inline
def level(curvature: float, point: complex) -> float:
    """What stays the same for a point that goes round with an arc; on a straight, its y."""
    return point.imag - curvature * (point.real**2 + point.imag**2) / 2


@inline
def swept(curvature: float, start: complex, end: complex) -> float:
    """How far along an arc one point lies ahead of another, within half a turn."""
    if abs(curvature) < 1e-12:
        return end.real - start.real
    turn = complex(1 - curvature * end.imag, curvature * end.real)
    turn *= complex(1 - curvature * start.imag, -curvature * start.real)
    return math.atan2(turn.imag, turn.real) / curvature


class OnPath(NamedTuple):
    """A body in the path's own coordinates."""

    along: float
    left: float
    tangent: complex
    """The path's direction there, seen from the ego."""
    cos: float
    """With ``sin``, the body's direction of travel from that."""
    sin: float
    stretch: float
    """Its radius over the path's."""


@inline
def on_path(course: Records, body: Body) -> OnPath:
    """Place a body's centre beside the piece that is nearest to it."""
    place, nearest, least = complex(body.x, body.y), 0, math.inf
    for index in range(len(course) if len(course) > 1 else 0):
        each = course[index]
        local = (place - each.place) * each.direction.conjugate()
        beyond = local.real - min(max(local.real, 0.0), each.length)
        squared = beyond**2 + local.imag**2
        if squared < least:
            nearest, least = index, squared
    piece = course[nearest]
    start, direction, curvature = piece.place, piece.direction, piece.curvature
    own = seen_from(body, start.real, start.imag, direction.real, direction.imag)
    nx, ny = curvature * own.x, 1 - curvature * own.y
    stretch = max(math.sqrt(nx * nx + ny * ny), 1e-9)
    tx, ty, local = ny / stretch, nx / stretch, complex(own.x, own.y)
    return OnPath(
        piece.start + swept(curvature, 0j, local),
        2 * level(curvature, local) / (1 + stretch),
        complex(tx, ty) * direction,
        own.ux * tx + own.uy * ty,
        own.uy * tx - own.ux * ty,
        stretch,
    )
