"""Let a vehicle carry on from each moment, and find the last one at which it can still escape."""

import math
from typing import NamedTuple

import numpy as np

from closecall.core.frames import Floats, Ints
from closecall.core.jit import helper, inline, kernel, lean_kernel
from closecall.detectors.margins.corridor import FAR, NEAR
from closecall.detectors.margins.demand import COAST, HOLD, WEAK

HORIZON = 14.0  # s; the longest margin, and the time to brake after it
TOO_LATE = -2.0  # s; the least margin. One below 0 says how much sooner braking had to begin.
_STRIDE = 6


class Pursuit(NamedTuple):
    """One vehicle along the path, and in each frame the block that it has to stay behind."""

    time: Floats
    position: Floats
    speed: Floats
    acceleration: Floats
    block: Floats
    last: Ints
    """For each frame, the last one in which it is still the same vehicle."""


@inline
def travelled(speed: float, acceleration: float, time: float) -> float:
    """The distance at a constant acceleration, up to a standstill."""
    if speed + acceleration * time < 0:
        return -speed * speed / (2 * acceleration)
    return (speed + acceleration * time / 2) * time


@inline
def _latest(time: float, room: float, speed: float, acceleration: float, braking: float) -> float:
    """When braking must begin so that no more than ``room`` is covered within ``time``."""
    more = acceleration + braking
    if more < 0.01:
        return TOO_LATE
    if speed + acceleration * time > 0:
        start = time - math.sqrt(2 * max(travelled(speed, acceleration, time) - room, 0.0) / more)
        if speed + acceleration * start >= braking * (time - start):
            return max(start, TOO_LATE)
    free = (room - speed * speed / (2 * braking)) * braking / more
    speed_along = speed + math.sqrt(max(speed * speed + 2 * acceleration * free, 0.0))
    return max(2 * free / max(speed_along, 1e-9), TOO_LATE)


@helper
def _contact(own: Pursuit, lowest: Floats, start: int, stop: int, acceleration: float) -> int:
    """The first frame in which it touches a block if it carries on, or -1."""
    frame, before = start, 0.0
    origin, speed, now = own.position[start], own.speed[start], own.time[start]
    while frame <= stop:
        leap = min(frame + _STRIDE - 1, stop)
        there = travelled(speed, acceleration, own.time[leap] - now)
        if origin + there < lowest[frame]:
            frame, before = leap + 1, there
            continue
        for each in range(frame, leap + 1):
            there = travelled(speed, acceleration, own.time[each] - now)
            near, far = own.block[each, NEAR], own.block[each, FAR]
            if there > 0 and origin + there >= near and origin + before <= far:
                return each
            before = there
        frame = leap + 1
    return -1


def margins(own: Pursuit, braking: float) -> tuple[Floats, Ints]:
    """For each frame: its four margins, and the frame of contact if it lets go of the brake."""
    count = len(own.time)
    found, hits = np.full((count, 4), np.inf), np.full(count, -1)
    near = np.append(own.block[:, NEAR], np.full(_STRIDE, np.inf))
    lowest = np.fmin.reduce([near[each : each + count] for each in range(_STRIDE)], initial=np.inf)
    _margins(own, braking, lowest, found, hits)
    return found, hits


@lean_kernel
def _margins(own: Pursuit, braking: float, lowest: Floats, found: Floats, hits: Ints) -> None:
    count = len(own.time)
    end = 0
    for start in range(count):
        while end + 1 < count and own.time[end + 1] <= own.time[start] + HORIZON:
            end += 1
        if math.isnan(own.position[start]):
            continue
        speed, stop = own.speed[start], min(end, own.last[start])
        for column in (HOLD, COAST):
            acceleration = (
                own.acceleration[start] if column == HOLD else max(own.acceleration[start], 0.0)
            )
            if column == COAST and own.acceleration[start] >= 0:
                found[start, COAST], found[start, COAST + 1] = found[start, 0], found[start, 1]
                continue
            hit = hits[start] = _contact(own, lowest, start, stop, acceleration)
            full = weak = math.inf
            for frame in range(hit, stop + 1 if hit >= 0 else hit):
                time = own.time[frame] - own.time[start]
                room = own.block[frame, NEAR] - own.position[start]
                if travelled(speed, acceleration, time) >= room:
                    full = min(full, _latest(time, room, speed, acceleration, braking))
                    weak = min(weak, _latest(time, room, speed, acceleration, WEAK * braking))
                if (
                    speed + acceleration * weak - WEAK * braking * (time - weak) < -1
                ):  # it has stopped
                    break
            found[start, column], found[start, column + 1] = full, weak


@kernel
def struck(own: Pursuit, braking: float, throttle: float) -> tuple[Floats, Ints]:
    """The margin against what really crossed behind, which a slower ego would have met.

    It escapes by stopping short or by hurrying on.
    """
    found, hits = np.full(len(own.time), np.inf), np.full(len(own.time), -1)
    taken = np.flatnonzero(~np.isnan(own.block[:, NEAR]))
    for start in range(len(own.time)):
        speed, acceleration = own.speed[start], own.acceleration[start]
        short = past = math.inf
        for frame in taken[np.searchsorted(taken, start) :]:
            time = own.time[frame] - own.time[start]
            if time > HORIZON or (hits[start] >= 0 and own.time[frame] > own.time[hits[start]] + 2):
                break
            near = own.block[frame, NEAR] - own.position[start]
            far = own.block[frame, FAR] - own.position[start]
            there = travelled(speed, acceleration, time)
            if hits[start] < 0 and near <= there <= far and there > 0:
                hits[start] = frame
            if hits[start] >= 0 and there >= near:
                short = min(short, _latest(time, near, speed, acceleration, braking))
                lacking = max(far - there, 0.0)
                past = min(past, time - math.sqrt(2 * lacking / max(throttle - acceleration, 0.01)))
        found[start] = max(short, past)
    return found, hits
