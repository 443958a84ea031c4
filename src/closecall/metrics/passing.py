"""A quick test of whether two boxes that keep their velocities surely never touch."""

import math
from typing import NamedTuple

import numpy as np

from closecall.core.frames import HEADING, LATERAL, LENGTH, SPEED, WIDTH, Floats, X, Y
from closecall.core.jit import inline, loose_helper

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
