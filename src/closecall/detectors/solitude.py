"""Driving with nothing in sight, as when a perception has failed or uses another origin."""

import numpy as np

from closecall.core.frames import SECOND, SPEED, FrameBatch, X, Y

SIGHT, LONG = 300.0, 300 * SECOND  # m, ns; Note.NOTHING_NEAR spells both out
CRAWL = 1.0  # m/s; a wait in an empty depot adds no distance


class EmptySceneMonitor:
    """Counts the frames that come long after the last one with an object in sight."""

    def __init__(self) -> None:
        self._late = self._frames = 0
        self._met = self._listed = False
        self.interrupt()

    def interrupt(self) -> None:
        """Start the time anew, as the stamps may."""
        self._last: int | None = None

    def add(self, scenes: FrameBatch) -> None:
        """Take in the next frames."""
        frame, stamp = scenes.frame_of_row, scenes.stamp
        east, north = (scenes.objects[:, axis] - scenes.ego[:, axis][frame] for axis in (X, Y))
        near = frame[east * east + north * north <= SIGHT**2]
        last = np.full(len(stamp), stamp[0] if self._last is None else self._last)
        last[near] = stamp[near]
        last = np.maximum.accumulate(last)
        driving = np.abs(scenes.ego[:, SPEED]) > CRAWL
        self._late += int(np.count_nonzero(driving & (stamp - last > LONG)))
        self._last, self._frames = int(last[-1]), self._frames + len(stamp)
        self._met, self._listed = self._met or len(near) > 0, self._listed or len(frame) > 0

    @property
    def frames(self) -> int:
        """All of them, if objects were listed and none ever came into sight."""
        return self._frames if self._listed and not self._met else self._late
