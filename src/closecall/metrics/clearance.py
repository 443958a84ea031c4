"""The distance between the ego's box and each object's outline."""

import math

import numpy as np

from closecall.core.frames import (
    HEADING,
    LENGTH,
    WIDTH,
    Floats,
    Footprints,
    Frames,
    Tracked,
    X,
    Y,
)
from closecall.core.jit import helper, inline, lean_kernel
from closecall.metrics.measuring import Columns, Setup
from closecall.metrics.polygon import is_polygon, outlines_of, sweep


def measure(tracked: Tracked, setup: Setup) -> Columns:
    """Look at every object. Shapes that overlap have 0."""
    scenes, found = tracked.scenes, np.empty(len(tracked.doubt))
    _measure(scenes.frames, outlines_of(scenes), found)
    return {"clearance": found}


@lean_kernel
def _measure(frames: Frames, outlines: Footprints, found: Floats) -> None:
    for frame in range(len(frames.ego)):
        ego = frames.ego[frame]
        back = complex(math.cos(ego[HEADING]), -math.sin(ego[HEADING]))
        own = complex(ego[LENGTH], ego[WIDTH]) / 2
        for row in range(frames.offsets[frame], frames.offsets[frame + 1]):
            state = frames.objects[row]
            centre = complex(state[X] - ego[X], state[Y] - ego[Y]) * back
            turn = complex(math.cos(state[HEADING]), math.sin(state[HEADING])) * back
            if is_polygon(outlines, row):
                corners = outlines.corners[outlines.spans[row, 0] : outlines.spans[row, 1]]
                found[row] = _to_polygon(own, centre, turn, corners)
            else:
                half = complex(state[LENGTH], state[WIDTH]) * 0.5
                found[row] = _to_box(own, centre, turn, half)


@inline
def _squared_to_corners(box: complex, centre: complex, along: complex, across: complex) -> float:
    """From a box at the origin, given by its corner, to the nearest corner of another."""
    least = math.inf
    for index in range(4):
        corner = centre + (along if index < 2 else -along) + (across if index % 2 else -across)
        x, y = max(abs(corner.real) - box.real, 0.0), max(abs(corner.imag) - box.imag, 0.0)
        least = min(least, x * x + y * y)
    return least


@inline
def _is_apart(box: complex, centre: complex, along: complex, across: complex) -> bool:
    return bool(
        abs(centre.real) > box.real + abs(along.real) + abs(across.real)
        or abs(centre.imag) > box.imag + abs(along.imag) + abs(across.imag)
    )


@helper
def _to_box(own: complex, centre: complex, turn: complex, half: complex) -> float:
    """Of two boxes that are apart, one has a corner at the least distance."""
    back = turn.conjugate()
    along, across = turn * half.real, turn * 1j * half.imag
    origin, own_along, own_across = -centre * back, back * own.real, back * 1j * own.imag
    if not (
        _is_apart(own, centre, along, across) or _is_apart(half, origin, own_along, own_across)
    ):
        return 0.0
    theirs = _squared_to_corners(own, centre, along, across)
    return math.sqrt(min(theirs, _squared_to_corners(half, origin, own_along, own_across)))


@helper
def _to_polygon(own: complex, centre: complex, turn: complex, corners: Floats) -> float:
    if sweep(corners, turn, centre, centre, own.real, own.imag) == 0:
        return 0.0
    least, start = math.inf, centre + turn * complex(corners[-1, 0], corners[-1, 1])
    for ahead, left in corners:
        end = centre + turn * complex(ahead, left)
        least, edge = min(least, _squared_to_corners(own, end, 0j, 0j)), end - start
        length = max(edge.real**2 + edge.imag**2, 1e-18)
        for index in range(4):
            to = complex(own.real * (index // 2 * 2 - 1), own.imag * (index % 2 * 2 - 1)) - start
            off = to - min(max((to * edge.conjugate()).real / length, 0.0), 1.0) * edge
            least = min(least, off.real**2 + off.imag**2)
        start = end
    return math.sqrt(least)
