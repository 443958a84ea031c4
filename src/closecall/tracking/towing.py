"""Find the ego's own trailer: it hangs on a hitch, and it never came up from behind.

This goes by places and not by ids, which often change at an impact.
"""

import math

import numpy as np

from closecall.core.frames import (
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    YAW_RATE,
    Bytes,
    Floats,
    FrameBatch,
    Frames,
    Ints,
    ObjectClass,
    Records,
    RejectReason,
    X,
    Y,
)
from closecall.core.jit import helper, lean_kernel

DRAWBAR = 2.5  # m; the most from a hitch to the front of its trailer's box
OVERHANG = 2.5  # m; the most that a semi-trailer's front lies ahead of its kingpin
CRUSH = 1.0  # m; only a semi-trailer reaches further into the ego's box at the ego's own speed
SEMI_TRAILER = 6.0  # m; none is shorter
CROSSING = 0.87  # the sine of 60°; what is first seen further across is passing by
APPROACH = 5.0  # m; whatever comes from behind is seen in this stretch before the drawbar
HITCHES = 9  # places tried, from the ego's rear to its centre
RIGID = 1.5  # m/s; five times the noise of a reported speed
SLIP, SLIP_MEMORY = 0.7, 2.0  # m within about so many s; no coupling has that much play
STRAIGHT = 0.3  # the sine of an angle at the hitch that changes lengths by less than 5 %
HIDDEN, STRANGER = 5.0, 1.0  # s for which an unseen trailer, and any other vehicle, is remembered

# The seconds since a trailer and since a stranger was seen, and that trailer's figures.
_MEMORY = np.dtype([(name, "f8") for name in ("towed", "intruded", "length", "slip", "depth")])


class Towing:
    """Remembers what has been behind the ego."""

    def __init__(self, position_noise: float) -> None:
        self._play = 3 * position_noise
        self._memory = np.array([(np.inf, np.inf, 0.0, 0.0, 0.0)], _MEMORY)
        self._last: int | None = None

    def __call__(self, scenes: FrameBatch, given: FrameBatch, doubt: Bytes) -> None:
        """Mark the trailer in the next complete frames. ``given`` are those frames as reported."""
        if len(scenes):
            last, self._last = self._last, int(scenes.stamp[-1])
            last = int(scenes.stamp[0]) if last is None else last
            told = np.ascontiguousarray(given.ego), np.ascontiguousarray(given.objects)
            _find(scenes.frames, scenes.stamp, last, told, self._play, self._memory, doubt)


@helper
def _hitch(ego: Floats, state: Floats, play: float) -> tuple[float, float, float, float]:
    """Find a point on the ego's rear half that an object's axis leads to.

    Returns:
        The gap from the object's front to it, or infinity; how fast that gap closes; how far the
        front is inside the ego's length; and the sine of the angle between the two.
    """
    back = complex(math.cos(ego[HEADING]), -math.sin(ego[HEADING]))
    centre = complex(state[X] - ego[X], state[Y] - ego[Y]) * back
    axis = complex(math.cos(state[HEADING]), math.sin(state[HEADING])) * back
    velocity = complex(state[SPEED], state[LATERAL]) * axis
    # Its heading may be off by half a turn. The front is the end nearer to the ego's front.
    if ((ego[LENGTH] / 2 - centre) * axis.conjugate()).real < 0:
        axis = -axis
    gap, closing, least = math.inf, 0.0, math.inf
    if centre.real < 0 and axis.real > -0.2:  # a little past a right angle, they collide
        for index in range(HITCHES):
            at = ego[LENGTH] / 2 * (index / (HITCHES - 1) - 1)
            way = (at - centre) * axis.conjugate()
            ahead = way.real - state[LENGTH] / 2
            # A drawbar on a dolly takes up about half of the angle.
            off = abs(way.imag) - min(max(ahead, 0.0), DRAWBAR) * abs(axis.imag) / 2
            miss = max(off, 0.0) + max(ahead - DRAWBAR, -ahead - OVERHANG, 0.0)
            if off <= play and ahead >= -OVERHANG - play and miss < least and way.real > 0:
                pull = complex(ego[SPEED], ego[LATERAL] + ego[YAW_RATE] * at)
                gap, closing, least = ahead, ((velocity - pull) * axis.conjugate()).real, miss
    depth = (centre + axis * state[LENGTH] / 2).real + ego[LENGTH] / 2
    return gap, closing, depth, axis.imag


@lean_kernel
def _find(
    frames: Frames,
    stamps: Ints,
    last: int,
    given: tuple[Floats, Floats],
    play: float,
    kept: Records,
    doubt: Bytes,
) -> None:
    (egos, offsets, states, kinds), memory = frames, kept[0]
    for frame in range(len(egos)):
        ego, dt, last = egos[frame], (stamps[frame] - last) / 1e9, stamps[frame]
        memory.towed += dt
        memory.intruded += dt
        towing, blocked = memory.towed <= HIDDEN, memory.intruded <= STRANGER
        for row in range(offsets[frame], offsets[frame + 1]):
            reach = (ego[LENGTH] + states[row, LENGTH]) / 2 + DRAWBAR + APPROACH
            if (states[row, X] - ego[X]) ** 2 + (states[row, Y] - ego[Y]) ** 2 > reach**2:
                continue
            state, kind = states[row], kinds[row]
            gap, closing, depth, bent = _hitch(ego, state, play)
            if math.isinf(gap) or kind > ObjectClass.TRAILER:
                continue
            # A trailer's class may flicker, but its length stays.
            known = towing and abs(state[LENGTH] - memory.length) < 0.2 * memory.length
            beyond = gap - DRAWBAR
            if not (known or kind == ObjectClass.TRAILER):
                beyond = CRUSH - depth if state[LENGTH] >= SEMI_TRAILER else math.inf
            # An estimated speed lags, so without a reported one the place alone has to tell.
            told = not math.isnan(given[0][frame, SPEED] + given[1][row, SPEED])
            rigid = not told or abs(closing) < RIGID * (2 if known else 1)
            if not rigid or beyond > play or (blocked and not known):
                memory.intruded = 0.0
            elif known or (beyond <= 0 and abs(bent) < CROSSING):
                # In a bend, speed and depth depend on just where the hitch is.
                straight, fade = abs(bent) < STRAIGHT, math.exp(-dt / SLIP_MEMORY)
                if not (known and straight):
                    memory.slip, memory.depth = 0.0, depth
                memory.slip = memory.slip * fade + closing * dt * (told and known)
                own = abs(memory.slip) < SLIP and abs(depth - memory.depth) < 2 * play
                memory.depth += (1 - fade) * (depth - memory.depth)
                memory.towed, memory.length = 0.0 if own else math.inf, state[LENGTH]
                if own:
                    doubt[row] = RejectReason.EGO_ITSELF.value
                else:
                    memory.intruded = 0.0
