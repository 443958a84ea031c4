"""Keys by which an index finds the recordings that may share some driving with a new one.

A frame's key names the cells that some of its values fall into. A store keeps the keys of a few
frames, chosen to lie deep inside their cells so that rounding cannot move them out. A new
recording looks up the keys of all its frames.
"""

from collections.abc import Iterator

import numpy as np

from closecall.core.frames import Bools, Floats, Ints
from closecall.dedup.trace import Trace

_LATER = 2000  # ms
_OFF_ROUND = 0.382  # of a cell, so that round values do not lie on an edge


def _kinds(trace: Trace) -> Iterator[tuple[Floats, Bools, int]]:
    """For each kind of key: the values in cells, the frames that have one, and ms between two."""
    every, speed = np.ones(len(trace.time), np.bool_), trace.speed
    # The same place and the same traffic.
    yield np.array([trace.x, trace.y, trace.east, trace.north, speed / 4]) / 50, every, 3000
    # About the same, as by another perception or after coarse rounding.
    yield np.array([trace.x, trace.y, trace.nearest, 4 * speed]) / 800, every, 15_000
    # The same place at the same time, whatever was perceived there.
    yield np.array([trace.x, trace.y, speed, trace.time / 20]) / 50, every, 60_000
    # The same motion from another origin, as by dead reckoning.
    later = [
        np.interp(trace.time + step * _LATER, trace.time, values)
        for step in (1, 2)
        for values in (2 * speed, trace.nearest)
    ]
    telling = (np.abs(later[2] - 2 * speed) > 50) & (trace.time + 2 * _LATER <= trace.time[-1])
    yield np.array([2 * speed, trace.nearest, *later]) / 50, telling, 10_000


def _keys(cells: Floats, kind: int) -> Ints:
    keys = np.full(cells.shape[1], kind + 1, np.uint64)
    for values in np.floor(cells + _OFF_ROUND).astype(np.int64).view(np.uint64):
        keys = (keys ^ values) * np.uint64(0x9E3779B97F4A7C15)
        keys ^= keys >> np.uint64(29)
    return np.asarray((keys >> np.uint64(17)).astype(np.int64))  # SQLite keeps these in 6 bytes


def lookup_keys(trace: Trace) -> tuple[Ints, Ints, Ints]:
    """The keys of all frames, the time of each, and how much it tells if another has it too."""
    found = [
        (_keys(cells, kind)[usable], trace.time[usable], np.full(usable.sum(), 1 if kind else 8))
        for kind, (cells, usable, _) in enumerate(_kinds(trace))
    ]
    keys, times, weights = map(np.concatenate, zip(*found, strict=True))
    return keys, times, weights


def fingerprints(trace: Trace) -> tuple[Ints, Ints]:
    """The keys to keep, and the time of each. An overlap often lies at an end, so those add one."""
    found = []
    for kind, (cells, usable, stride) in enumerate(_kinds(trace)):
        off_centre = np.abs((cells + _OFF_ROUND) % 1 - 0.5) ** 8
        block = (trace.time - trace.time[0]) // stride
        if kind == 0:
            block[trace.time <= trace.time[0] + 300] = -1
            block[trace.time >= trace.time[-1] - 300] = -2
        order = np.lexsort((off_centre.sum(axis=0), block))
        order = order[usable[order]]
        best = order[np.unique(block[order], return_index=True)[1]]
        found.append((_keys(cells[:, best], kind), trace.time[best]))
    keys, times = map(np.concatenate, zip(*found, strict=True))
    return keys, times
