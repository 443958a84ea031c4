"""How far the ego's real body goes along its path until it touches an object that stays put.

In a turn the body's front swings out, so it sweeps more than its width. Seen from the ego, every
corner goes round one point, and the first contact is of a corner with an edge.
"""

import math
from typing import Any

from closecall.core.jit import helper, inline
from closecall.metrics.body import Body, Encounter, moved
from closecall.metrics.course import OnPath, level, on_path, swept
from closecall.metrics.polygon import axis_of, box_corner, corner_count, corner_of, slide

_EDGE = 1e-9  # boxes of equal width meet corner on corner


@inline
def _meet(curvature: float, corner: complex, a: complex, b: complex, sign: float) -> float:
    """The least travel after which a corner meets an edge; ``sign`` is 1 if it lies ahead."""
    own, edge = level(curvature, corner), b - a
    start, end = level(curvature, a) - own, level(curvature, b) - own
    bend = -curvature * (edge.real**2 + edge.imag**2) / 2
    if start * end > 0 and min(abs(start), abs(end)) > abs(bend) / 4 + _EDGE:
        return math.inf
    slope = end - start - bend
    root = -(slope + math.copysign(math.sqrt(slope**2 - 4 * bend * start), slope)) / 2
    least = math.inf
    for share in (start / root, root / bend):
        if -_EDGE <= share <= 1 + _EDGE:
            travel = sign * swept(curvature, a + share * edge, corner)
            least = min(least, travel) if travel >= -_EDGE else least
    return least


@helper
def gap_on(piece: Any, pair: Encounter, shift: complex, way: float) -> float:
    """The travel on one piece's circle, ahead if ``way`` is 1 and backwards if it is -1."""
    ego, other, curvature, back = pair.ego, pair.other, piece.curvature, piece.direction.conjugate()
    centre, axis = (complex(other.x, other.y) + shift - piece.place) * back, axis_of(other) * back
    reach = ego.half_length + ego.half_width + other.half_length + other.half_width
    across = ego.half_width + ego.half_length * abs(piece.tilt.imag)
    across += math.sqrt(other.half_length**2 + other.half_width**2)
    if abs(level(curvature, centre)) > across + abs(curvature) * reach**2:
        return math.inf
    least, count = math.inf, corner_count(pair)
    a = centre + axis * corner_of(pair, count - 1)
    for index in range(count):
        b, c = centre + axis * corner_of(pair, index), piece.tilt * box_corner(ego, 3)
        for own in range(4):
            d = piece.tilt * box_corner(ego, own)
            least = min(least, _meet(curvature, b, c, d, way), _meet(curvature, d, a, b, -way))
            c = d
        a = b
    return max(least, 0.0)


@helper
def gap_ahead(pair: Encounter, shift: complex) -> float:
    """The gap to the object once that is shifted: 0 if they touch, and infinite if never."""
    ego, course, other, _, _ = pair
    centre = complex(other.x, other.y) + shift
    reach = ego.half_length + ego.half_width + other.half_length + other.half_width
    if centre.real**2 + centre.imag**2 <= reach**2 and slide(pair, ego, centre, 0j) == 0:
        return 0.0
    for index in range(len(course)):
        piece = course[index]
        apart = centre - piece.place
        if apart.real**2 + apart.imag**2 <= (piece.length + reach) ** 2:
            travel = gap_on(piece, pair, shift, 1.0)
            if travel <= piece.length:
                return float(piece.start + travel)
    return math.inf


@helper
def locate(pair: Encounter) -> tuple[OnPath, float]:
    """Place an object on the path, and say where along it the object begins."""
    other, axis = pair.other, axis_of(pair.other)
    if len(pair.outline) == 0:
        found = on_path(pair.course, other)
        turn = axis * found.tangent.conjugate()
        extent = other.half_length * abs(turn.real) + other.half_width * abs(turn.imag)
        return found, found.along - extent
    # A polygon's centre tells nothing, as it may wrap round the ego. Its nearest corner stands in.
    found, first, best = on_path(pair.course, other), math.inf, (True, math.inf)
    for index in range(len(pair.outline)):
        corner = complex(other.x, other.y) + axis * corner_of(pair, index)
        own = on_path(
            pair.course, moved(other, corner.real, corner.imag, other.ux, other.uy, other.speed)
        )
        rank = own.along < -pair.ego.half_length, abs(own.along) + abs(own.left)
        first = min(first, own.along)
        if rank < best:
            found, best = own, rank
    return found, first


@helper
def is_frontal(pair: Encounter) -> bool:
    """Whether an object that touches the ego does so at its front."""
    ego, other = pair.ego, pair.other
    front, side = ego.half_length, ego.half_width
    if len(pair.outline):
        # A wall along the side touches the bumper's end too, but it goes on to the rear.
        bumper = Body(0.0, 0.0, 1.0, 0.0, ego.bx, ego.by, 0.0, 0.0, 0.0, 0.0, side)
        bonnet = Body(0.0, 0.0, 1.0, 0.0, ego.bx, ego.by, 0.0, 0.0, 0.0, front / 2, 0.0)
        centre = complex(other.x, other.y)
        if slide(pair, bonnet, centre - front / 2, 0j) == 0:
            return True
        if other.half_length + other.half_width > front:
            fore = slide(pair, bumper, centre - front, 0j) == 0
            return fore and slide(pair, bumper, centre + front, 0j) > 0
    return other.x > front or other.x * side > abs(other.y) * front
