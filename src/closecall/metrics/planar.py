"""2-D TTC, DRAC and STN: two bodies that keep their velocities, whichever way they meet."""

import math
from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    Floats,
    Footprints,
    Frames,
    Records,
    Tracked,
    X,
    Y,
)
from closecall.core.jit import helper, inline, lean_kernel, loose_helper
from closecall.metrics.body import Encounter, Rules, viewpoint
from closecall.metrics.course import PIECE
from closecall.metrics.measuring import Setup, record_of
from closecall.metrics.polygon import (
    axis_of,
    box_corner,
    corner_count,
    corner_of,
    meet,
    outlines_of,
    slide,
)

MAX_DRAC, MAX_STN = 100.0, 10.0
"""Both grow without bound as the gap closes."""
HORIZON = 1000.0  # s; what takes longer is rounding
_RECORD = record_of("planar")
_NO_COURSE = np.zeros(0, PIECE)


def measure(tracked: Tracked, setup: Setup) -> Records:
    """Look at every object."""
    scenes, found = tracked.scenes, np.empty(len(tracked.doubt), _RECORD)
    _measure(scenes.frames, outlines_of(scenes), _NO_COURSE, setup.rules, found)
    return found


@lean_kernel
def _measure(
    frames: Frames, outlines: Footprints, course: Records, rules: Rules, found: Records
) -> None:
    for frame in range(len(frames.ego)):
        mine = frames.ego[frame]
        rough = roughly(mine, rules.standing_speed)
        for row in range(frames.offsets[frame], frames.offsets[frame + 1]):
            own = found[row]
            own.ttc_2d, own.drac, own.stn = math.inf, 0.0, 0.0
            if passes_by(rough, roughly(frames.objects[row], rules.standing_speed)):
                continue
            pair = meet(viewpoint(mine, rules), course, frames, outlines, row, rules)
            ego, other = pair.ego, pair.other
            velocity = other.speed * complex(other.ux, other.uy) - ego.speed
            time = HORIZON * slide(pair, ego, complex(other.x, other.y), HORIZON * velocity)
            own.ttc_2d = time
            if time == 0 and velocity != 0:
                own.drac, own.stn = MAX_DRAC, MAX_STN
            elif 0 < time < math.inf:
                own.drac = min(abs(velocity) / (2 * time), MAX_DRAC)
                needed = _least_steering(pair, velocity)
                own.stn = min(needed / rules.max_lateral_acceleration, MAX_STN)


@helper
def _least_steering(pair: Encounter, velocity: complex) -> float:
    """The least constant lateral acceleration, to either side, with which the two never touch.

    Each corner that meets an edge rules out an interval of accelerations. The answer is the
    nearer end of those that hang together around 0, which holds for concave outlines too.
    """
    ego, other, count = pair.ego, pair.other, corner_count(pair)
    centre, axis, own_axis = complex(other.x, other.y), axis_of(other), axis_of(ego)
    closing = -velocity.real if abs(velocity.real) > 1e-6 else 1e-6
    if len(pair.outline) == 0:
        return _round_boxes(pair, closing, velocity.imag)
    right, left, grown = 0.0, 0.0, True
    while grown:
        grown, a = False, centre + axis * corner_of(pair, count - 1)
        for index in range(count):
            b, c = centre + axis * corner_of(pair, index), own_axis * box_corner(ego, 3)
            for own in range(4):
                d = own_axis * box_corner(ego, own)
                for start in (a - d, b - c):
                    low, high = _ruled_out(start, b - d, closing, velocity.imag)
                    if low <= left + 1e-9 and high >= right - 1e-9:
                        grown |= low < right or high > left
                        right, left = min(right, low), max(left, high)
                c = d
            a = b
    return min(left, -right)


@helper
def _round_boxes(pair: Encounter, closing: float, drift: float) -> float:
    """The same of two boxes. The places at which they touch make an octagon."""
    ego, other = pair.ego, pair.other
    own, turn = axis_of(ego), axis_of(other) * axis_of(ego).conjugate()
    length, width = other.half_length, other.half_width
    if turn.real * turn.imag < 0:  # take the axis that lies between the ego's two
        turn, length, width = turn * 1j, width, length
    axis = own * complex(abs(turn.real), abs(turn.imag))
    sides = own * ego.half_length, axis * length, own * ego.half_width * 1j, axis * width * 1j
    corner = complex(other.x, other.y) - sides[0] - sides[1] - sides[2] - sides[3]
    right = left = 0.0
    for index in range(8):
        start, corner = corner, corner + sides[index % 4] * (2 if index < 4 else -2)
        low, high = _ruled_out(start, corner, closing, drift)
        right, left = min(right, low), max(left, high)
    return min(left, -right)


@helper
def _ruled_out(start: complex, end: complex, closing: float, drift: float) -> tuple[float, float]:
    """The least and the most lateral acceleration that lead to a line of relative places."""
    t0, t1 = start.real / closing, end.real / closing
    if max(t0, t1) <= 1e-9:
        return math.inf, -math.inf
    y0, y1 = start.imag + drift * t0, end.imag + drift * t1
    if t1 < t0:
        t0, t1, y0, y1 = t1, t0, y1, y0
    slope = (y1 - y0) / (t1 - t0)
    if t0 < 1e-9:
        t0, y0 = 1e-9, y0 + slope * (1e-9 - t0)
    low, high = min(2 * y0 / t0**2, 2 * y1 / t1**2), max(2 * y0 / t0**2, 2 * y1 / t1**2)
    turning = 2 * (t0 - y0 / slope)  # where the parabola only grazes the line
    if t0 < turning < t1:
        low, high = min(low, slope / turning), max(high, slope / turning)
    return low, high


_ROUGH = 1e-5


class Rough(NamedTuple):
    """A box in the world. Its axis and its velocity are good to ``_ROUGH``."""

    x: float
    y: float
    cos: float
    sin: float
    vx: float
    vy: float
    half_length: float
    """This and ``half_width`` have a millimetre to spare."""
    half_width: float


@inline
def roughly(state: Floats, standing_speed: float) -> Rough:
    """Read a state without the library's sine."""
    speed, lateral = state[SPEED], state[LATERAL]
    if math.sqrt(speed**2 + lateral**2) <= standing_speed:
        speed, lateral = max(speed, 0.0), 0.0
    c, s, vx, vy = _turned(state[HEADING], speed, lateral)
    return Rough(
        state[X], state[Y], c, s, vx, vy, state[LENGTH] / 2 + 1e-3, state[WIDTH] / 2 + 1e-3
    )


@loose_helper
def _turned(heading: float, speed: float, lateral: float) -> tuple[float, float, float, float]:
    half = heading / 2 - np.rint(heading * (1 / math.tau)) * math.pi
    q = half * half
    r = q * q
    c = 1 - q / 2 + r * (1 / 24 - q * (1 / 720) + r * (1 / 40320 - q * (1 / 3628800)))
    s = 1 - q * (1 / 6) + r * (1 / 120 - q * (1 / 5040) + r * (1 / 362880 - q * (1 / 39916800)))
    c, s = c * c - q * s * s, 2 * half * c * s
    return c, s, speed * c - lateral * s, lateral * c + speed * s


@loose_helper
def passes_by(a: Rough, b: Rough) -> bool:
    """False if they may touch. Most pairs recede, or pass each other at a distance."""
    x, y, vx, vy = b.x - a.x, b.y - a.y, b.vx - a.vx, b.vy - a.vy
    reach = a.half_length + a.half_width + b.half_length + b.half_width
    doubt = _ROUGH * (abs(a.vx) + abs(a.vy) + abs(b.vx) + abs(b.vy)) * (abs(x) + abs(y))
    recedes = x * vx + y * vy > doubt
    misses = abs(x * vy - y * vx) > _across(a, vx, vy) + _across(b, vx, vy) + 3 * doubt
    return bool((x * x + y * y > reach * reach) & (recedes | misses))


@loose_helper
def _across(box: Rough, vx: float, vy: float) -> float:
    """Half a box's width across a velocity, times the speed."""
    along, aside = box.cos * vx + box.sin * vy, box.cos * vy - box.sin * vx
    return box.half_length * abs(aside) + box.half_width * abs(along)
