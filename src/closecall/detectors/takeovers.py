"""Who is driving, and the moments at which the automation gives up control."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from closecall.core.frames import SECOND, SPEED, Bools, FrameBatch, Mode, X, Y
from closecall.detectors.collisions import Collision

AUTOMATED, AFTER_TAKEOVER, MANUAL = "automated", "after takeover", "manual"
FLICKER = SECOND
"""Control that is given up again within this time of a takeover is part of it."""


@dataclass(frozen=True)
class Takeover:
    """The first frame of manual driving."""

    stamp: int
    ego_speed: float
    ego_x: float
    ego_y: float
    object_id: ClassVar[str] = ""


class TakeoverFinder:
    """Follows the driving mode through one pass of rising stamps."""

    def __init__(self, aftermath: float) -> None:
        self.takeovers: list[Takeover] = []
        self._aftermath = round(aftermath * SECOND)
        self._mode = self._last_known = Mode.UNKNOWN
        self._changes: list[tuple[int, str]] = []

    def add(self, scenes: FrameBatch) -> Bools:
        """Take in the next frames, and return those that the automation does not answer for."""
        modes = scenes.modes()
        for frame in np.flatnonzero(np.diff(modes, prepend=self._mode)).tolist():
            stamp, mode = int(scenes.stamp[frame]), Mode(modes[frame])
            self._changes = [each for each in self._changes if each[0] < stamp]
            if mode == Mode.MANUAL and self._last_known == Mode.ENGAGED:
                if not self.takeovers or stamp > self.takeovers[-1].stamp + FLICKER:
                    ego = scenes.ego[frame]
                    self.takeovers.append(
                        Takeover(stamp, *map(float, (abs(ego[SPEED]), ego[X], ego[Y])))
                    )
                self._changes += [(stamp, AFTER_TAKEOVER), (stamp + self._aftermath, MANUAL)]
            elif mode == Mode.MANUAL:
                ends = self.takeovers[-1].stamp + self._aftermath if self.takeovers else stamp
                self._changes.append((max(stamp, ends), MANUAL))
            else:
                self._changes.append((stamp, AUTOMATED * (mode == Mode.ENGAGED)))
            self._mode, self._last_known = mode, mode or self._last_known
        manual = np.array([False] + [driving == MANUAL for _, driving in self._changes])
        return np.asarray(
            manual[np.searchsorted([at for at, _ in self._changes], scenes.stamp, "right")]
        )

    def attribute(self, collisions: Sequence[Collision]) -> list[Collision]:
        """Say of this pass's collisions in whose driving they happened."""
        return [
            replace(each, driving=driving) if (driving := self.driving_at(each.stamp)) else each
            for each in collisions
        ]

    def driving_at(self, stamp: int) -> str:
        """Who answers for a moment; empty if that is not known."""
        index = bisect_right(self._changes, stamp, key=lambda change: change[0])
        return self._changes[index - 1][1] if index else ""
