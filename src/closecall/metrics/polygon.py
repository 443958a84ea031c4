"""An object's true outline: when it touches the ego.

An outline has a row for each corner, in the axes of its box. It is taken edge by edge, so it may
be concave, wind either way, or be a line or a point.
"""

import math

import numpy as np

from closecall.core.frames import Floats, Footprints, FrameBatch, Frames, Records
from closecall.core.jit import helper, inline
from closecall.metrics.body import Body, Encounter, Rules, Viewpoint, body_of

_BOXES = Footprints(np.zeros((0, 2), np.int64), np.zeros((0, 2)))


def outlines_of(scenes: FrameBatch) -> Footprints:
    """The outlines in the one form that kernels are compiled for; empty if all are boxes."""
    given = scenes.outlines
    if given is None:
        return _BOXES
    return Footprints(
        np.ascontiguousarray(given.spans, np.int64), np.ascontiguousarray(given.corners, np.float64)
    )


@inline
def is_polygon(outlines: Footprints, row: int) -> bool:
    """Whether a row has corners."""
    return len(outlines.spans) > 0 and outlines.spans[row, 1] > outlines.spans[row, 0]


@inline
def meet(
    view: Viewpoint, course: Records, frames: Frames, outlines: Footprints, row: int, rules: Rules
) -> Encounter:
    """Pair the ego with the object of a row."""
    spans, other = outlines.spans, body_of(frames.objects[row], view, rules)
    start, stop = (spans[row, 0], spans[row, 1]) if len(spans) else (0, 0)
    return Encounter(view.ego, course, other, outlines.corners[start:stop], rules)


@inline
def corner_count(pair: Encounter) -> int:
    """How many corners the object has, be it a polygon or a box."""
    return len(pair.outline) or 4


@inline
def box_corner(body: Body, index: int) -> complex:
    """One of a box's corners, in order round it, from its centre and in its own axes."""
    ahead = body.half_length if index < 2 else -body.half_length
    return complex(ahead, body.half_width if 0 < index < 3 else -body.half_width)


@inline
def corner_of(pair: Encounter, index: int) -> complex:
    """The same for the object, be it a polygon or a box."""
    if len(pair.outline):
        return complex(pair.outline[index, 0], pair.outline[index, 1])
    return box_corner(pair.other, index)


@inline
def axis_of(body: Body) -> complex:
    """The direction of a box's long axis."""
    return complex(body.ux, body.uy) * complex(body.bx, body.by)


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


@inline
def within(start: float, end: float, reach: float) -> tuple[float, float]:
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
        along = within(a.real, b.real, la + abs(dx))
        across = within(a.imag, b.imag, wa + abs(dy))
        normal = within(
            a.imag * dx - a.real * dy, b.imag * dx - b.real * dy, la * abs(dy) + wa * abs(dx)
        )
        enter = max(along[0], across[0], normal[0])
        if enter <= min(along[1], across[1], normal[1]):
            first = min(first, enter)
        x0, y0 = x1, y1
    return first


@helper
def slide(pair: Encounter, box: Body, start: complex, step: complex) -> float:
    """The share of a step from ``start`` after which the object touches a box at the origin."""
    other, back = pair.other, axis_of(box).conjugate()
    turn, start, step = axis_of(other) * back, start * back, step * back
    la, wa, lb, wb = box.half_length, box.half_width, other.half_length, other.half_width
    # The separating axis test, with an interval of the step on each of the four axes.
    cos, sin, end = abs(turn.real), abs(turn.imag), start + step
    enter, leave = within(start.imag, end.imag, wa + lb * sin + wb * cos)
    if enter > leave:
        return math.inf
    a, b = start * turn.conjugate(), end * turn.conjugate()
    for span in (
        within(start.real, end.real, la + lb * cos + wb * sin),
        within(a.imag, b.imag, wb + la * sin + wa * cos),
        within(a.real, b.real, lb + la * cos + wa * sin),
    ):
        enter, leave = max(enter, span[0]), min(leave, span[1])
    if enter > leave:
        return math.inf
    return sweep(pair.outline, turn, start, end, la, wa) if len(pair.outline) else enter
