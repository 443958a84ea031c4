"""One close look: a short span of frames, the seconds around it, and the ego's jolts in them."""

from __future__ import annotations

import cmath
from statistics import median
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core.frames import HEADING, SECOND, Bools, Plane, RejectReason, Tracked
from closecall.detectors.collisions.impact import Approach
from closecall.detectors.collisions.jolts import STEP, find_jolts
from closecall.detectors.collisions.sweep import places, velocities
from closecall.detectors.collisions.trails import Trail

if TYPE_CHECKING:
    from closecall.settings import Settings

TOGETHER = 1.0  # s between a jolt and the overlap, or the loss of the track, that goes with it
AFTERMATH = 0.3  # s of frames that show whether a track has ended, or a change of speed lasts
LEAP = 10.0  # m/s by which noise can speed up the positions


class Jolt(NamedTuple):
    """A sudden change of the ego's velocity, in its own axes."""

    start: int
    """The last frame before it."""
    end: int
    change: complex
    step: complex
    hard: bool
    plain: bool
    """It shows in the velocities themselves, and a loss of speed is not made up again."""

    def pushes(self, met: Approach) -> bool:
        """Whether it drives the ego away from an object. Letting go of the brake does not."""
        return min((-self.step / met.face).real, 2 * (-self.change / met.face).real) >= STEP


class Window:
    """What begins in the frames of ``span`` is judged in this look, and in no other."""

    def __init__(self, seen: Tracked, span: range, settings: Settings) -> None:
        self.scenes, self.span, self.settings = seen.scenes, span, settings
        self.time = (seen.scenes.stamp - seen.scenes.stamp[0]) / SECOND
        self._ego_doubt = seen.ego_doubt
        self._around = self._find_jolts() if len(self.time) > 3 else []
        self.jolts = [jolt for jolt in self._around if jolt.end in span]

    def jolts_at(self, time: float) -> list[Jolt]:
        """The jolts that go with a moment, within the span or not."""
        return [jolt for jolt in self._around if abs(self.time[jolt.end] - time) <= TOGETHER]

    def within(self, trail: Trail) -> Bools:
        """Which sightings lie in the span."""
        return np.asarray((trail.frames >= self.span.start) & (trail.frames < self.span.stop))

    def vanishes(self, trail: Trail, at: int) -> bool:
        """Whether the object lists go on without the object after one sighting."""
        frame, time = trail.frames[at], self.time
        unseen = time[frame : trail.frames[at + 1] if at + 1 < len(trail) else None]
        if len(unseen) < 2 or unseen[1] - unseen[0] > self.settings.timing.max_gap:
            return False
        until = trail.time[at + 1] if at + 1 < len(trail) else unseen[-1]
        return bool(until - time[frame] > AFTERMATH - 1e-6)

    def _find_jolts(self) -> list[Jolt]:
        """In the ego's velocities; and in its positions, which an estimated speed follows late."""
        ego, time = self.scenes.ego, self.time
        moved = np.diff(places(ego)) / np.diff(time)
        series, jolts = (velocities(ego), np.append(moved[0], moved)), []
        first = int(np.searchsorted(time, time[self.span.start] - TOGETHER))
        for velocity, lag in zip(series, (0.0, AFTERMATH), strict=True):
            found = find_jolts(time, velocity, first)
            for end in np.flatnonzero(found.change).tolist():
                start, change, hard = int(found.start[end]), found.change[end], found.hard[end]
                if self._ego_doubt[start] in (RejectReason.NEW_TRACK, RejectReason.SPEED_MISMATCH):
                    continue
                before = (time <= time[start]) & (time >= time[start] - AFTERMATH)
                after = (time >= time[end]) & (time <= time[end] + AFTERMATH + 2 * lag)
                # A glitch is over in a frame, a locked wheel changes no position, and a jump of
                # the localisation changes no speed.
                lasting = (_middle(each[after]) - _middle(each[before]) for each in series)
                real = all((each / change).real > 1 / 3 for each in lasting)
                # An ego that a simulator puts somewhere else also changes its speed at once.
                fastest = max(
                    np.abs(series[0][start : end + 1]).max(), abs(_middle(series[1][before]))
                )
                real = real and np.abs(series[1][start : end + 1]).max() < 2 * fastest + LEAP
                if real if hard else velocity is series[0]:
                    later = series[0][time <= time[end] + TOGETHER][-1] - series[0][start]
                    lost = abs(velocity[end]) < abs(velocity[start])
                    plain = not lag and (not lost or (later / change).real > 1 / 2)
                    ahead = cmath.exp(1j * ego[start, HEADING])
                    step = found.step[end] / ahead
                    jolts.append(Jolt(start, end, change / ahead, step, hard, plain))
        return sorted(jolts, key=lambda jolt: (jolt.end, jolt.start))


def _middle(values: Plane) -> complex:
    """The median, which NumPy is slow to take of a few values."""
    return complex(median(values.real.tolist()), median(values.imag.tolist()))
