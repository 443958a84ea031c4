"""What hard braking and swerves share: spells in which the ego's own motion is past a limit."""

from __future__ import annotations

from abc import abstractmethod
from typing import TYPE_CHECKING, Any

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import SECOND, Floats, Ints
from closecall.detectors.history import EgoMotion, History, Measured
from closecall.detectors.kind import Detector

if TYPE_CHECKING:
    from closecall.settings import Settings

STEP = SECOND // 10
PAUSE = SECOND
"""A manoeuvre that resumes within this time is the same event."""
_BEFORE = 2 * SECOND
"""In this time before a manoeuvre, a signal shows its noise."""
_NOISES = 7.0


def earlier(stamps: Ints, values: Floats, *steps: int) -> Floats:
    """A signal so many steps before each of its samples, with a row for each number."""
    time = stamps - stamps[0]
    return np.asarray(np.interp(time - STEP * np.array(steps)[:, None], time, values))


class ManoeuvreDetector(Detector):
    """An event is dated at its start, so it has the speed from which the ego responded."""

    kind: str
    span: int
    """How far back the measurement of one frame reaches."""

    def __init__(self, settings: Settings, limit: float) -> None:
        self.limit, self._max_gap = limit, round(settings.timing.max_gap * SECOND)
        self._open: list[Event] = []

    @abstractmethod
    def measure(self, ego: EgoMotion) -> tuple[Floats, Floats]:
        """For each frame: the signal that is watched, and how hard the manoeuvre is by it."""

    @abstractmethod
    def describe(self, event: Event, ego: Floats, observed: bool) -> dict[str, Any]:
        """An event's values, given the ego at its end and whether object lists came meanwhile."""

    def oldest(self, now: int) -> int:
        """It reads back to the last frame before the span, and on for the noise."""
        return now - self.span - self._max_gap - _BEFORE

    def update(self, batch: Measured, history: History) -> list[Event]:
        """Return those that have ended."""
        ego = history.ego(self.oldest(int(batch.stamp[0])))
        signal, hard = self.measure(ego)
        for last in np.flatnonzero((hard >= self.limit) & (ego.stamp >= batch.stamp[0])).tolist():
            first = int(ego.stamp.searchsorted(ego.stamp[last] - self.span, "right")) - 1
            if first >= 0 and self._is_sound(ego, signal, first, last):
                self._extend(ego, first, last, round(float(hard[last]), 6))
        ended = [each for each in self._open if history.now > each.end + PAUSE]
        del self._open[: len(ended)]
        return ended

    def pending(self, history: History) -> list[Event]:
        """The one that goes on."""
        return [*self._open]

    def _is_sound(self, ego: EgoMotion, signal: Floats, first: int, last: int) -> bool:
        frames = slice(first, last + 1)
        if ego.doubt[frames].any() or np.diff(ego.stamp[frames]).max() > self._max_gap:
            return False
        start = int(ego.stamp.searchsorted(ego.stamp[first] - _BEFORE))
        # The median of a second difference is 1.65 standard deviations.
        rough = np.abs(np.diff(signal[start : last + 1], 2))
        noise = _NOISES * np.median(rough) / 1.65 if len(rough) >= 5 else 0.0
        # A noisy signal can still show one that is kept up for a second.
        kept_up = signal[ego.stamp.searchsorted(ego.stamp[last] - SECOND) : last + 1]
        return bool(np.ptp(signal[frames]) > noise or np.ptp(kept_up) > max(noise, self.limit))

    def _extend(self, ego: EgoMotion, first: int, last: int, hard: float) -> None:
        end = int(ego.stamp[last])
        if not self._open or end > self._open[-1].end + PAUSE:
            self._open.append(Event.at(self.kind, int(ego.stamp[first]), ego.state[first]))
        event = self._open[-1]
        event = event._replace(end=end, severity=max(event.severity, hard))
        observed = event.values.get("observed", True) and not ego.silent[first : last + 1].any()
        values = self.describe(event, ego.state[last], observed) | {
            "duration": (end - event.start) / SECOND,
            # It is serious with nothing to avoid too, or missing an object would look safer.
            "closeness": event.severity / self.limit,
            "observed": observed,
        }
        self._open[-1] = event._replace(values=values)


def called_for(event: Event) -> str:
    """What can be said of a manoeuvre that no encounter explains."""
    if not event.values["observed"]:
        return "No object lists came meanwhile, so the data cannot tell why."
    return "That was needless, or for something that the object lists lack."
