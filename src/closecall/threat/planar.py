"""2-D TTC, DRAC and STN: two bodies that keep their velocities, whichever way they meet."""

import math

import numpy as np

from closecall.scene import (
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    WIDTH,
    Floats,
    Frames,
    Outlines,
    Records,
    Tracked,
    X,
    Y,
)
from closecall.support.jit import helper, inline, lean_kernel
from closecall.threat.body import Encounter, Rules, viewpoint
from closecall.threat.course import PIECE
from closecall.threat.measuring import Setup, record_of
from closecall.threat.motion import cos_sin, turned
from closecall.threat.polygon import (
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
_ROUGH = 1e-5
_RECORD = record_of("planar")
_NO_COURSE = np.zeros(0, PIECE)


def measure(tracked: Tracked, setup: Setup) -> Records:
    """Look at every object."""
    scenes, found = tracked.scenes, np.empty(len(tracked.doubt), _RECORD)
    _measure(scenes.frames, outlines_of(scenes), _NO_COURSE, setup.rules, found)
    return found


@lean_kernel
def _measure(
    frames: Frames, outlines: Outlines, course: Records, rules: Rules, found: Records
) -> None:
    for frame in range(len(frames.ego)):
        mine = frames.ego[frame]
        vx, vy = _roughly(mine, rules.standing_speed)
        for row in range(frames.offsets[frame], frames.offsets[frame + 1]):
            own = found[row]
            own.ttc_2d, own.drac, own.stn = math.inf, 0.0, 0.0
            if _passes_by(mine, vx, vy, frames.objects[row], rules.standing_speed):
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


@inline
def _roughly(state: Floats, standing_speed: float) -> tuple[float, float]:
    """A body's velocity in the world, to within ``_ROUGH`` of it, without the library's sine."""
    speed, lateral, heading = state[SPEED], state[LATERAL], state[HEADING]
    if math.sqrt(speed**2 + lateral**2) <= standing_speed:
        speed, lateral = max(speed, 0.0), 0.0
    c, s = cos_sin((heading - np.rint(heading * (1 / math.tau)) * math.tau) / 4)
    c, s = turned(c, s, c, s)
    c, s = turned(c, s, c, s)
    return turned(speed, lateral, c, s)


@inline
def _passes_by(ego: Floats, ex: float, ey: float, other: Floats, standing_speed: float) -> bool:
    """Whether circles round the two surely never touch. That holds for most, and is quick."""
    (ox, oy), x, y = _roughly(other, standing_speed), other[X] - ego[X], other[Y] - ego[Y]
    vx, vy, apart = ox - ex, oy - ey, abs(x) + abs(y)
    reach = (ego[LENGTH] + ego[WIDTH] + other[LENGTH] + other[WIDTH]) / 2 + 1e-3
    doubt = _ROUGH * (abs(ex) + abs(ey) + abs(ox) + abs(oy)) * apart
    recedes = x * vx + y * vy > doubt
    misses = abs(x * vy - y * vx) > reach * math.sqrt(vx * vx + vy * vy) + 2 * doubt
    return bool((x * x + y * y > reach * reach) & (recedes | misses))


@helper
def _least_steering(pair: Encounter, velocity: complex) -> float:
    """The least constant lateral acceleration, to either side, with which the two never touch.

    Each corner that meets an edge rules out an interval of accelerations. The answer is the
    nearer end of those that hang together around 0, which holds for concave outlines too.
    """
    ego, other, count = pair.ego, pair.other, corner_count(pair)
    centre, axis, own_axis = complex(other.x, other.y), axis_of(other), axis_of(ego)
    closing = -velocity.real if abs(velocity.real) > 1e-6 else 1e-6
    right = left = 0.0
    grown, convex = True, len(pair.outline) == 0
    while grown:
        grown, a = False, centre + axis * corner_of(pair, count - 1)
        for index in range(count):
            b, c = centre + axis * corner_of(pair, index), own_axis * box_corner(ego, 3)
            for own in range(4):
                d = own_axis * box_corner(ego, own)
                for start in (a - d, b - c):
                    low, high = _ruled_out(start, b - d, closing, velocity.imag)
                    if convex or (low <= left + 1e-9 and high >= right - 1e-9):
                        grown |= not convex and (low < right or high > left)
                        right, left = min(right, low), max(left, high)
                c = d
            a = b
    return min(left, -right)


@inline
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
