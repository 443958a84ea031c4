"""Distance and time during which object lists arrived, by the ego's speed."""

from typing import NamedTuple

import numpy as np

from closecall.core.frames import (
    LATERAL,
    SECOND,
    SPEED,
    Floats,
    FrameBatch,
    Ints,
    Mode,
    RejectReason,
    Tracked,
    X,
    Y,
)
from closecall.core.notes import Note, Notes

BAND_KMH = 5
BANDS = 80
SIGHT, LONG = 300.0, 300 * SECOND  # m, ns; Note.NOTHING_NEAR spells both out
CRAWL = 1.0  # m/s; a wait in an empty depot adds no distance


def band_of(speed: Floats) -> Ints:
    """The band of each speed in m/s, with an allowance for rounding."""
    return np.asarray(np.minimum(speed * 3.6 / BAND_KMH + 1e-6, BANDS - 1), np.int64)


class Intervals(NamedTuple):
    """The intervals that count."""

    frame: Ints
    """At which each ends."""
    step: Ints
    band: Ints


class Exposure:
    """Adds up the intervals between frames. An empty list counts; a silent sensor does not."""

    def __init__(self, max_gap: float, notes: Notes) -> None:
        self.seconds = np.zeros(BANDS)
        self.metres = np.zeros(BANDS)
        self.by_mode = np.zeros((len(Mode), BANDS, 2))
        """Seconds and metres, by the mode at each interval's start."""
        self._max_gap, self._notes = round(max_gap * SECOND), notes
        self.interrupt()

    def automated(self) -> tuple[float, float]:
        """Kilometres and hours with the automation engaged; all of them if no mode is known."""
        seconds, metres = (
            self.by_mode[Mode.ENGAGED].T if self.by_mode[1:].any() else (self.seconds, self.metres)
        )
        return float(metres.sum()) / 1000, float(seconds.sum()) / 3600

    def interrupt(self) -> None:
        """Count no interval between the last frame and the next."""
        self._stamp, self._speed = np.zeros(0, np.int64), np.zeros(0)
        self._mode = self._stamp

    def add(self, tracked: Tracked) -> Intervals:
        """Take in the next frames."""
        ego, doubt = tracked.scenes.ego, tracked.ego_doubt
        # Where the ego cannot be believed no peak can count, so that driving must not either.
        lost = (doubt != RejectReason.NONE) & (doubt != RejectReason.NEW_TRACK)
        self._notes[Note.EGO_IN_DOUBT] += int(lost.sum())
        speed = np.where(lost, np.nan, np.hypot(ego[:, SPEED], ego[:, LATERAL]))
        stamp, speed = np.append(self._stamp, tracked.scenes.stamp), np.append(self._speed, speed)
        mode = np.append(self._mode, tracked.scenes.modes())
        self._stamp, self._speed, self._mode = stamp[-1:], speed[-1:], mode[-1:]

        step, mean = np.diff(stamp), (speed[1:] + speed[:-1]) / 2
        self._notes[Note.GAP] += int((step > self._max_gap).sum())
        counted = (step <= self._max_gap) & ~np.isnan(mean)
        dt, mean = step[counted] / SECOND, mean[counted]
        band = band_of(mean)
        # One at a time and in order, so that the sums do not depend on the size of a batch.
        np.add.at(self.seconds, band, dt)
        np.add.at(self.metres, band, dt * mean)
        if mode.any():
            np.add.at(self.by_mode, (mode[:-1][counted], band), np.column_stack([dt, dt * mean]))
        return Intervals(np.flatnonzero(counted) + len(ego) - len(step), step[counted], band)


class EmptySceneMonitor:
    """Counts the frames that come long after the last one with an object in sight.

    That happens when a perception has failed, or uses another origin.
    """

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
