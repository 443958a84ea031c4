"""The last frames of a pass, and who was driving in it. All detectors share them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core.event import AFTER_TAKEOVER, AUTOMATED, MANUAL
from closecall.core.frames import SECOND, Bools, Bytes, Floats, FrameBatch, Ints, Mode, Tracked

if TYPE_CHECKING:
    from closecall.metrics import Threats

FLICKER = SECOND
"""Control that is given up again within this time of a takeover is part of it."""


class Measured(NamedTuple):
    """Tracked frames with their measures."""

    tracked: Tracked
    threats: Threats

    @property
    def stamp(self) -> Ints:
        """Of each frame."""
        return self.tracked.scenes.stamp


class EgoMotion(NamedTuple):
    """The ego in each of some frames."""

    stamp: Ints
    state: Floats
    doubt: Bytes
    silent: Bools


class History:
    """Holds batches for as long as a detector or a clip may need them."""

    def __init__(self, after_takeover: float) -> None:
        self._batches: list[Measured] = []
        self.driving = Driving(after_takeover)

    def __bool__(self) -> bool:
        return bool(self._batches)

    @property
    def ends_first(self) -> int:
        """The last stamp of the oldest batch."""
        return int(self._batches[0].stamp[-1])

    @property
    def now(self) -> int:
        """The latest stamp."""
        return int(self._batches[-1].stamp[-1])

    def add(self, batch: Measured) -> None:
        """Take in the next frames."""
        self._batches.append(batch)
        self.driving.add(batch.tracked.scenes)

    def forget(self, before: int) -> None:
        """Drop the batches that end before a stamp."""
        del self._batches[: self._index(before)]

    def between(self, first: int, last: int | None = None) -> list[Measured]:
        """The batches with frames in a span of stamps. They may reach beyond it."""
        batches = self._batches
        stop = None if last is None else bisect_right(batches, last, key=lambda b: b.stamp[0])
        return batches[self._index(first) : stop]

    def ego(self, first: int) -> EgoMotion:
        """The ego from a stamp on."""
        parts = [
            (own.scenes.stamp, own.scenes.ego, own.ego_doubt, own.scenes.silences())
            for own, _ in self.between(first)
        ]
        columns = [np.concatenate(each) for each in zip(*parts, strict=True)]
        start = columns[0].searchsorted(first)
        return EgoMotion._make(each[start:] for each in columns)

    def _index(self, stamp: int) -> int:
        return bisect_left(self._batches, stamp, key=lambda batch: batch.stamp[-1])


class Driving:
    """Who answers for each moment of a pass."""

    def __init__(self, after_takeover: float) -> None:
        self.takeovers: list[int] = []
        """The stamp of the first frame of manual driving, for each."""
        self._aftermath = round(after_takeover * SECOND)
        self._mode = self._last_known = Mode.UNKNOWN
        self._changes: list[tuple[int, str]] = []

    def add(self, scenes: FrameBatch) -> None:
        """Take in the next frames."""
        modes, takeovers = scenes.modes(), self.takeovers
        for frame in np.flatnonzero(np.diff(modes, prepend=self._mode)).tolist():
            stamp, mode = int(scenes.stamp[frame]), Mode(modes[frame])
            self._changes = [each for each in self._changes if each[0] < stamp]
            if mode == Mode.MANUAL and self._last_known == Mode.ENGAGED:
                if not takeovers or stamp > takeovers[-1] + FLICKER:
                    takeovers.append(stamp)
                self._changes += [(stamp, AFTER_TAKEOVER), (stamp + self._aftermath, MANUAL)]
            elif mode == Mode.MANUAL:
                ends = takeovers[-1] + self._aftermath if takeovers else stamp
                self._changes.append((max(stamp, ends), MANUAL))
            else:
                self._changes.append((stamp, AUTOMATED * (mode == Mode.ENGAGED)))
            self._mode, self._last_known = mode, mode or self._last_known

    def manual(self, stamps: Ints) -> Bools:
        """Which of some moments the automation does not answer for."""
        manual = np.array([False] + [driving == MANUAL for _, driving in self._changes])
        return np.asarray(manual[np.searchsorted([at for at, _ in self._changes], stamps, "right")])

    def at(self, stamp: int) -> str:
        """Who answers for a moment; empty if that is not known."""
        index = bisect_right(self._changes, stamp, key=lambda change: change[0])
        return self._changes[index - 1][1] if index else ""
