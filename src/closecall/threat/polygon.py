"""An object's true outline: when it touches the ego, and where it lies on the ego's path.

An outline has a row for each corner, in the axes of its box. It is taken edge by edge, so it may
be concave, wind either way, or be a line or a point.
"""

import math
from typing import NamedTuple

import numpy as np

from closecall.scene import Floats, Frames, Outlines, Scenes
from closecall.support.jit import helper, inline
from closecall.threat.body import Body, Encounter, Rules, Viewpoint, body_of, moved

SAG = 0.001  # m; how far a piece of an edge may stray from a straight line in path coordinates
MOST_PIECES = 1000
_BOXES = Outlines(np.zeros((0, 2), np.int64), np.zeros((0, 2)))


def outlines_of(scenes: Scenes) -> Outlines:
    """The outlines in the one form that kernels are compiled for; empty if all are boxes."""
    given = scenes.outlines
    if given is None:
        return _BOXES
    return Outlines(
        np.ascontiguousarray(given.spans, np.int64), np.ascontiguousarray(given.corners, np.float64)
    )


@inline
def is_polygon(outlines: Outlines, row: int) -> bool:
    """Whether a row has corners."""
    return len(outlines.spans) > 0 and outlines.spans[row, 1] > outlines.spans[row, 0]


@inline
def meet(view: Viewpoint, frames: Frames, outlines: Outlines, row: int, rules: Rules) -> Encounter:
    """Pair the ego with the object of a row."""
    spans, other = outlines.spans, body_of(frames.objects[row], view, rules)
    start, stop = (spans[row, 0], spans[row, 1]) if len(spans) else (0, 0)
    return Encounter(view.ego, view.curvature, other, outlines.corners[start:stop], rules)


@helper
def _corner(outline: Floats, index: int, cos: float, sin: float) -> tuple[float, float]:
    ahead, left = outline[index, 0], outline[index, 1]
    return ahead * cos - left * sin, ahead * sin + left * cos


@helper
def _holds(outline: Floats, cos: float, sin: float, x: float, y: float) -> bool:
    """Whether the turned outline holds a point: a ray from it crosses an odd number of edges."""
    inside = False
    x0, y0 = _corner(outline, len(outline) - 1, cos, sin)
    for index in range(len(outline)):
        x1, y1 = _corner(outline, index, cos, sin)
        if (y0 > y) != (y1 > y) and x < x0 + (x1 - x0) * (y - y0) / (y1 - y0):
            inside = not inside
        x0, y0 = x1, y1
    return inside


@helper
def _within(start: float, end: float, reach: float) -> tuple[float, float]:
    """The shares of the way from start to end at which a value enters and leaves ±reach."""
    if min(start, end) > reach or max(start, end) < -reach:
        return math.inf, -math.inf
    enter = (math.copysign(reach, start) - start) / (end - start) if abs(start) > reach else 0.0
    leave = (math.copysign(reach, end) - start) / (end - start) if abs(end) > reach else 1.0
    return enter, leave


@helper
def sweep(
    outline: Floats, turn: complex, start: complex, end: complex, la: float, wa: float
) -> float:
    """The share of a slide after which an outline touches a box at the origin, or infinity."""
    if _holds(outline, turn.real, turn.imag, -start.real, -start.imag):
        return 0.0
    first = math.inf
    x0, y0 = _corner(outline, len(outline) - 1, turn.real, turn.imag)
    for index in range(len(outline)):
        x1, y1 = _corner(outline, index, turn.real, turn.imag)
        middle, dx, dy = complex(x0 + x1, y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2
        a, b = start + middle, end + middle
        # The separating axes of a box and a line: the box's two, and the line's normal.
        along = _within(a.real, b.real, la + abs(dx))
        across = _within(a.imag, b.imag, wa + abs(dy))
        normal = _within(
            a.imag * dx - a.real * dy, b.imag * dx - b.real * dy, la * abs(dy) + wa * abs(dx)
        )
        enter = max(along[0], across[0], normal[0])
        if enter <= min(along[1], across[1], normal[1]):
            first = min(first, enter)
        x0, y0 = x1, y1
    return first


class InLane(NamedTuple):
    """An outline along the ego's path, from the ego's centre."""

    near: float
    """Where its part in the lane begins, leaving out what is behind the ego; or infinity."""
    behind: float
    """Where its part in the lane behind the ego ends, or minus infinity."""
    first: float
    """Where it begins, in the lane or not; infinite if none of it is within a quarter turn."""
    frontal: bool
    """It touches the ego's front."""
    nearest: Body
    """The object, moved to its point that matters most: the path's direction is taken there."""


@helper
def _on_arc(curvature: float, x: float, y: float) -> tuple[float, float]:
    """A point's place along the path and to its left; NaN beyond a quarter turn."""
    nx, ny = curvature * x, 1 - curvature * y
    if ny <= 0:
        return math.nan, math.nan
    along = math.atan(nx / ny) / curvature if abs(curvature) > 1e-12 else x
    return along, (2 * y - curvature * (x * x + y * y)) / (1 + math.sqrt(nx * nx + ny * ny))


@helper
def in_lane(pair: Encounter, shift: float) -> InLane:
    """Lay an outline along the ego's arc, once moved sideways."""
    ego, curvature, other, outline, _ = pair
    cos, sin = other.ux * other.bx - other.uy * other.by, other.uy * other.bx + other.ux * other.by
    front, side = ego.half_length, ego.half_width
    near = first = rightmost = math.inf
    behind = far = leftmost = -math.inf
    best, px, py = (True, math.inf, math.inf), other.x, other.y
    x0, y0 = _corner(outline, len(outline) - 1, cos, sin)
    s0, d0 = _on_arc(curvature, other.x + x0, other.y + y0)
    for index in range(len(outline)):
        x1, y1 = _corner(outline, index, cos, sin)
        # A straight edge is a curve in the path's coordinates.
        needed = math.sqrt(((x1 - x0) ** 2 + (y1 - y0) ** 2) * abs(curvature) / (8 * SAG))
        pieces = int(min(needed, MOST_PIECES)) + 1
        for piece in range(1, pieces + 1):
            x = other.x + x0 + (x1 - x0) * piece / pieces
            y = other.y + y0 + (y1 - y0) * piece / pieces
            s1, d1 = _on_arc(curvature, x, y)
            if not math.isnan(s0 + s1):
                first = min(first, s0, s1)
                enter, leave = _within(d0 + shift, d1 + shift, side)
                rank = s1 < -front, 0.0 if enter <= leave else abs(d1 + shift), abs(s1)
                if rank < best:
                    best, px, py = rank, x, y
                if enter <= leave:
                    a, b = s0 + (s1 - s0) * enter, s0 + (s1 - s0) * leave
                    if max(a, b) <= -front:
                        behind = max(behind, a, b)
                    else:
                        near = min(near, a, b)
                        if min(a, b) <= front:
                            far = max(far, a, b)
                            a, b = d0 + (d1 - d0) * enter, d0 + (d1 - d0) * leave
                            rightmost, leftmost = min(rightmost, a, b), max(leftmost, a, b)
            s0, d0 = s1, d1
        x0, y0 = x1, y1
    frontal = _holds(outline, cos, sin, front - other.x, -shift - other.y)
    if frontal:
        near = min(near, front)
    elif near <= front:
        along, left = max(near, -front) + min(far, front), rightmost + leftmost
        frontal = (near > 0 and far >= front) or along * side > abs(left) * front
    return InLane(
        near, behind, first, frontal, moved(other, px, py, other.ux, other.uy, other.speed)
    )
