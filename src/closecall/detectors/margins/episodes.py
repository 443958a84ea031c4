"""Cut the margins of a run into demands, and find the gaps that others left."""

import math

import numpy as np

from closecall.core.frames import Bools, Floats, Ints
from closecall.core.jit import lean_kernel
from closecall.detectors.margins.corridor import (
    AHEAD,
    ALONG,
    BEHIND,
    BLOCK_SPEED,
    FAR,
    NEAR,
    SAME_WAY,
)
from closecall.detectors.margins.demand import LONGEST
from closecall.detectors.margins.rollout import Pursuit

APART, SPAN = 5.0, 20.0
"""Seconds. A demand ends this long after its tightest moment, and lasts no longer than SPAN."""
WIDEST = 4.0  # s; a longer gap is not kept
_KEPT_UP, _STEP = 0.55, 3.0  # s, m


def continued(time: Floats, block: Floats) -> Bools:
    """Whether each frame's block is that of the frame before. Ids may change, so places decide."""
    moved = block[:-1, BLOCK_SPEED] * np.diff(time)
    near, far = (abs(np.diff(block[:, edge]) - moved) < _STEP for edge in (NEAR, FAR))
    return np.append(False, near | far)


def gaps(time: Floats, position: Floats, blocks: Floats, same: Bools) -> tuple[Floats, Ints]:
    """The time between the ego and whatever crosses its path or enters it, and on which side."""
    found, sides = np.full(len(time), np.inf), np.zeros(len(time), np.int64)
    others = position.searchsorted(np.stack([blocks[AHEAD, :, NEAR], *blocks[1:, :, FAR]]))
    _gaps(time, position, blocks, same, others, found, sides)
    return found, sides


@lean_kernel
def _gaps(
    time: Floats,
    position: Floats,
    blocks: Floats,
    same: Bools,
    others: Ints,
    found: Floats,
    sides: Ints,
) -> None:
    """``others`` holds the frame in which the ego reaches each block's edge."""
    for frame in range(1, len(time)):
        for side in range(3):
            block, edge = blocks[side, frame], NEAR if side == AHEAD else FAR
            if math.isnan(block[NEAR]):
                continue
            if block[ALONG] > SAME_WAY:
                # One that is further off than the last was there before, and only hidden by it.
                further = (block[edge] - blocks[side, frame - 1, edge]) * (1 - 2 * (side == BEHIND))
                if same[side, frame] or further > 0:
                    continue
            other = others[side, frame]
            if not 0 < other < len(time):
                continue
            share = (position[other] - block[edge]) / (position[other] - position[other - 1])
            there = time[other] - share * (time[other] - time[other - 1])
            gap = max((there - time[frame]) * (1 if side == AHEAD else -1), 0.0)
            if gap < min(found[frame], WIDEST):
                found[frame], sides[frame] = gap, side


def cut(time: Floats, values: Floats, manual: Bools, first: int, stop: int) -> Ints:
    """The first, the tightest and the last frame of each demand that begins in a range."""
    found = np.empty((len(time), 3), np.int64)
    return found[: _cut(time, values, manual, first, stop, found)]


@lean_kernel
def _cut(time: Floats, values: Floats, manual: Bools, first: int, stop: int, found: Ints) -> int:
    count, frame = 0, first
    while frame < stop:
        if values[frame] < LONGEST:
            start = least = frame
            for each in range(start + 1, len(time)):
                over = time[each] > min(time[least] + APART, time[start] + SPAN)
                if over or manual[each] != manual[start]:
                    break
                frame, least = each, each if values[each] < values[least] else least
            found[count, 0], found[count, 1], found[count, 2] = start, least, frame
            count += 1
        frame += 1
    return count


def hardest_braking(own: Pursuit, demands: Ints) -> Floats:
    """The most that was kept up for a moment in each demand, so that no noise decides it."""
    found = np.zeros(len(demands))
    _hardest(own, demands, found)
    return found


@lean_kernel
def _hardest(own: Pursuit, demands: Ints, found: Floats) -> None:
    for index in range(len(demands)):
        later = demands[index, 0]
        for frame in range(demands[index, 0], demands[index, 2] + 1):
            while later < own.last[frame] and own.time[later] < own.time[frame] + _KEPT_UP:
                later += 1
            if own.time[later] >= own.time[frame] + _KEPT_UP:
                lost = own.speed[frame] - own.speed[later]
                found[index] = max(found[index], lost / (own.time[later] - own.time[frame]))
