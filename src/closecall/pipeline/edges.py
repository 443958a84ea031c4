"""The first and the last seconds of a recording, as read, for joining it to other files."""

import json
import zlib
from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from closecall.core import columns
from closecall.core.frames import (
    HEADING,
    LATERAL,
    SECOND,
    SPEED,
    Floats,
    FrameBatch,
    X,
    Y,
    joined,
)
from closecall.pipeline.chain import AssessedBatch
from closecall.settings import Settings

BEFORE = 8 * SECOND
"""From this long before the end of a file, the next one can change what is found."""
RADIUS = 150.0
"""In m. Objects that are further away are not kept."""


def reach_of(settings: Settings) -> int:
    """For how long after the start of a file the one before it can change what is found."""
    return round((max(settings.peaks.after_takeover, 10) + 2) * SECOND)


class Motion(NamedTuple):
    """The ego's place and velocity at a stamp."""

    stamp: int
    x: float
    y: float
    vx: float
    vy: float


class Edges(NamedTuple):
    """Each edge is ``BEFORE`` plus the reach long. In a short recording they overlap."""

    start: Motion
    end: Motion
    frames: bytes
    """Of both edges, for ``unpack``."""


class EdgeCollector:
    """Holds on to the batches at either end of a recording."""

    def __init__(self, settings: Settings, zero_is_unset: bool) -> None:
        self._length, self._zero_is_unset = BEFORE + reach_of(settings), zero_is_unset
        self._head: list[FrameBatch] = []
        self._tail: deque[FrameBatch] = deque()
        self._motions: list[Motion] = []
        self._rewinds = False

    def add(self, step: AssessedBatch) -> None:
        """Take in the next frames."""
        scenes, ego = step.stretch.scenes, step.tracked.scenes.ego
        self._rewinds |= step.stretch.fresh and bool(self._motions)
        start = self._motions[0] if self._motions else _motion(scenes.stamp[0], ego[0])
        self._motions = [start, _motion(scenes.stamp[-1], ego[-1])]
        if self._rewinds:
            return
        # No file comes before a clock's zero, at which most simulations start.
        in_head = start.stamp and scenes.stamp[0] <= start.stamp + self._length
        (self._head if in_head else self._tail).append(scenes)
        while self._tail and self._tail[0].stamp[-1] < scenes.stamp[-1] - self._length:
            self._tail.popleft()

    def edges(self) -> Edges | None:
        """None if the clock was reset, as a stamp then stands for several moments."""
        if self._rewinds or not self._motions:
            return None
        start, end = self._motions
        head = start.stamp + self._length if start.stamp else -1
        scenes = in_one(
            each.keep_frames((each.stamp <= head) | (each.stamp >= end.stamp - self._length))
            for each in (*self._head, *self._tail)
        )
        apart = scenes.objects[:, [X, Y]] - scenes.ego[:, [X, Y]][scenes.frame_of_row]
        scenes = scenes.keep_rows(~(np.hypot(*apart.T) > RADIUS))
        rest = json.dumps([scenes.offsets.tolist(), scenes.names, self._zero_is_unset])
        return Edges(start, end, zlib.compress(scenes.pack() + b"\0" + rest.encode(), 1))


def unpack(frames: bytes) -> tuple[FrameBatch, bool]:
    """The frames of some edges, and whether a zero in them stands for "not reported"."""
    values, rest = columns.unpack(FrameBatch, zlib.decompress(frames))
    offsets, names, zero_is_unset = json.loads(rest[1:])
    return FrameBatch(**values, offsets=np.array(offsets, np.int64), names=names), zero_is_unset


def in_one(batches: Iterable[FrameBatch]) -> FrameBatch:
    """Join batches that may each number their objects' names in their own way."""
    codes: dict[str, int] = {}
    parts = []
    for each in batches:
        if each.names is None:
            parts.append(each)
            continue
        used, index = np.unique(each.ids[:, 0], return_inverse=True)
        new = np.array([codes.setdefault(each.names[i], len(codes)) for i in used], np.int64)
        parts.append(replace(each, ids=np.column_stack([new[index], each.ids[:, 1]])))
    return replace(joined(parts), names=None if parts[-1].names is None else list(codes))


def _motion(stamp: int, ego: Floats) -> Motion:
    velocity = complex(*np.nan_to_num(ego[[SPEED, LATERAL]])) * np.exp(1j * ego[HEADING])
    return Motion(int(stamp), *map(float, (ego[X], ego[Y], velocity.real, velocity.imag)))
