"""Give each perceived list the truth at its own stamp."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    HEADING,
    LATERAL,
    SECOND,
    SPEED,
    Bools,
    Floats,
    Ints,
    RejectReason,
    Tracked,
    X,
    Y,
)
from closecall.tracking import Segment

PATIENCE = 30 * SECOND
"""How far one input may run ahead of the other before its frames are given up."""


class Side(NamedTuple):
    """Frames of one input."""

    tracked: Tracked
    reported: Bools
    """For each object row: its speed is the input's own, not an estimate."""
    lap: int
    """How often the stamps have started afresh."""

    def take(self, frames: Ints) -> "Side":
        """Copy some frames."""
        tracked = self.tracked
        scenes, rows = tracked.scenes.take(frames)
        rest = tracked.doubt[rows], tracked.resting[rows], tracked.ego_doubt[frames]
        return Side(Tracked(scenes, *rest), self.reported[rows], self.lap)


class Pair(NamedTuple):
    """Two sides with the same stamps."""

    truth: Side
    perceived: Side


class _Queue(deque[Side]):
    def __init__(self) -> None:
        super().__init__()
        self.lap = self.frames = 0
        self.newest = (0, 0)
        self.first: int | None = None

    def add(self, tracked: Tracked, stretch: Segment) -> None:
        self.lap += stretch.fresh
        stamps = tracked.scenes.stamp
        self.newest = self.lap, int(stamps[-1])
        if stretch.replay:
            return
        self.first = int(stamps[0]) if self.first is None else self.first
        self.frames += len(stamps)
        while self and (
            self[0].lap < self.lap - 1 or self[0].tracked.scenes.stamp[-1] < stamps[0] - PATIENCE
        ):
            self.popleft()
        reported = ~np.isnan(stretch.scenes.objects[:, SPEED])
        # A simulator's truth often lists the ego.
        keep = tracked.doubt != RejectReason.EGO_ITSELF
        kept = tracked.scenes.keep_rows(keep), tracked.doubt[keep], tracked.resting[keep]
        self.append(Side(Tracked(*kept, tracked.ego_doubt), reported[keep], self.lap))


class Pairer:
    """Holds the frames of either input until the other has caught up."""

    def __init__(self, max_offset: float) -> None:
        self.truth, self.perceived = _Queue(), _Queue()
        self._max_offset = round(max_offset * SECOND)
        self._done: tuple[int, int] | None = None

    def pairs(self, ended: bool = False) -> Iterator[Pair]:
        """Hand on the perceived frames whose nearest true frame is known."""
        while self.truth and self.perceived:
            truth, seen = self.truth[0], self.perceived[0]
            if truth.lap != seen.lap:
                (self.truth if truth.lap < seen.lap else self.perceived).popleft()
                continue
            known, stamps = truth.tracked.scenes.stamp, seen.tracked.scenes.stamp
            last, limit = len(self.truth) == 1, int(known[-1])
            if not last and self.truth[1].lap == truth.lap:
                limit += (int(self.truth[1].tracked.scenes.stamp[0]) - limit) // 2
            elif ended or not last:
                limit += self._max_offset
            due = stamps <= limit
            if self._done and self._done[0] == seen.lap:
                due &= stamps > self._done[1]
            if due.any():
                self._done = seen.lap, int(stamps[due][-1])
                yield from self._pair(truth, seen, np.flatnonzero(due))
            if stamps[-1] <= limit:
                self.perceived.popleft()
            elif last:
                return
            else:
                self.truth.popleft()

    def _pair(self, truth: Side, seen: Side, frames: Ints) -> Iterator[Pair]:
        known, stamps = truth.tracked.scenes.stamp, seen.tracked.scenes.stamp[frames]
        nearest = np.searchsorted(known[:-1] + np.diff(known) // 2, stamps)
        near = np.abs(stamps - known[nearest]) <= self._max_offset
        if not near.any():
            return
        truth, stamps = truth.take(nearest[near]), stamps[near]
        scenes = truth.tracked.scenes
        if (late := (stamps - scenes.stamp) / SECOND).any():
            _carry(scenes.ego, late)
            _carry(scenes.objects, late[scenes.frame_of_row])
        tracked = replace(truth.tracked, scenes=replace(scenes, stamp=stamps))
        yield Pair(truth._replace(tracked=tracked), seen.take(frames[near]))


def _carry(states: Floats, seconds: Floats) -> None:
    moved = (states[:, SPEED] + 1j * states[:, LATERAL]) * np.exp(1j * states[:, HEADING]) * seconds
    states[:, X] += moved.real
    states[:, Y] += moved.imag
