"""Changes of velocity that are too sudden, or too hard, for driving."""

import math
from typing import NamedTuple

import numpy as np

from closecall.core.frames import Bools, Floats, Ints, Plane
from closecall.core.jit import lean_kernel

PULSE = 0.21  # s; an impact is over in about this time, and 5 Hz is no coarser
STEP = 0.8  # m/s; a step of 4 m/s² for that time. Brakes and engines build up more slowly.
GRIP = 12.0  # m/s²; more than road tyres transmit
HARD = 0.4
"""Of full braking. For a car that is 0.4 g, about where nuPlan's limit of comfort lies."""
CALM = 2.01  # s before a jolt, in which the signal shows its noise
_NOISES = 4.0


class Jolts(NamedTuple):
    """For the pulse that ends at each sample. Changes that noise explains are 0."""

    start: Ints
    """The last sample before it."""
    change: Plane
    """Of the velocity."""
    step: Plane
    """That change less what the acceleration before it would have given."""
    hard: Bools
    """It is beyond the tyres' grip."""


def find_jolts(time: Floats, velocity: Plane, first: int = 0) -> Jolts:
    """Look at the samples from ``first`` on. No result depends on a later sample."""
    count = len(time)
    found = Jolts(
        np.arange(count), np.zeros(count, complex), np.zeros(count, complex), np.zeros(count, bool)
    )
    _find(np.ascontiguousarray(time), np.ascontiguousarray(velocity), first, found)
    return found


@lean_kernel
def _find(time: Floats, velocity: Plane, first: int, found: Jolts) -> None:
    for end in range(max(first, 2), len(time)):
        start, hardest, excess = end, end, -math.inf
        while start > 1 and (start == end or time[end] - time[start - 1] <= PULSE):
            start -= 1
            beyond = abs(velocity[end] - velocity[start]) - GRIP * (time[end] - time[start])
            if beyond > excess:
                hardest, excess = start, beyond
        before = start - 1
        while before > 0 and time[start] - time[before - 1] <= PULSE:
            before -= 1
        change = velocity[end] - velocity[start]
        trend = (velocity[start] - velocity[before]) / (time[start] - time[before])
        step = change - trend * (time[end] - time[start])
        least = STEP * max((time[end] - time[start]) / PULSE, 1.0)
        if abs(step) < least and excess <= 0:
            continue

        # Each sample's distance from the line through its neighbours, up to the jolt.
        misses, at = 0.0, start - 1
        while at > 0 and time[start] - time[at - 1] <= CALM:
            share = (time[at] - time[at - 1]) / (time[at + 1] - time[at - 1])
            misses += abs(velocity[at] - (1 - share) * velocity[at - 1] - share * velocity[at + 1])
            at -= 1
        if at == start - 1:
            continue
        noise = _NOISES * misses / (start - 1 - at)
        found.hard[end] = excess > 0 and abs(velocity[end] - velocity[hardest]) > STEP + 2 * noise
        if found.hard[end] or (abs(step) >= least and abs(step) > 2 * noise):
            found.start[end] = hardest if found.hard[end] else start
            found.change[end], found.step[end] = change, step
