"""Hard braking of the ego, judged by its speed alone."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import LATERAL, SECOND, SPEED
from closecall.detectors.collisions.jolts import GRIP, HARD
from closecall.detectors.history import EgoMotion, History, Measured
from closecall.detectors.kind import Detector, EventKind, Field

if TYPE_CHECKING:
    from closecall.settings import Settings

STEP, STEPS = SECOND // 5, 3
"""The speed has to fall in each of so many steps. An impact or a glitch fills two at most."""
HELD = STEP * STEPS
PAUSE = SECOND
"""Braking that resumes within this time is the same event."""


def thresholds(settings: Settings) -> dict[str, float]:
    """From which deceleration, and for how long."""
    return {"deceleration": round(HARD * settings.ego.max_deceleration, 2), "held": HELD / SECOND}


class HardBrakingDetector(Detector):
    """An event is dated at its start, so it has the speed from which the ego braked."""

    def __init__(self, settings: Settings) -> None:
        self._limit = thresholds(settings)["deceleration"]
        self._max_gap = round(settings.timing.max_gap * SECOND)
        self._open: list[Event] = []

    def oldest(self, now: int) -> int:
        """It reads back to the last frame before the steps."""
        return now - HELD - self._max_gap

    def update(self, batch: Measured, history: History) -> list[Event]:
        """Return those that have ended."""
        ego = history.ego(self.oldest(int(batch.stamp[0])))
        time, speed = ego.stamp - ego.stamp[0], np.hypot(*ego.state[:, [SPEED, LATERAL]].T)
        earlier = np.interp(time - STEP * np.arange(STEPS + 1)[:, None], time, speed)
        held = np.diff(earlier, axis=0).min(axis=0) * SECOND / STEP
        hard = (held >= self._limit) & (held <= GRIP) & (ego.stamp >= batch.stamp[0])
        for last in np.flatnonzero(hard).tolist():
            first = int(time.searchsorted(time[last] - HELD, "right")) - 1
            if first >= 0 and self._is_sound(ego, first, last):
                self._extend(ego, first, last, round(float(held[last]), 6), float(speed[last]))
        ended = [each for each in self._open if history.now > each.end + PAUSE]
        del self._open[: len(ended)]
        return ended

    def pending(self, history: History) -> list[Event]:
        """The one that goes on."""
        return [*self._open]

    def _is_sound(self, ego: EgoMotion, first: int, last: int) -> bool:
        frames = slice(first, last + 1)
        return not ego.doubt[frames].any() and np.diff(ego.stamp[frames]).max() <= self._max_gap

    def _extend(self, ego: EgoMotion, first: int, last: int, held: float, speed: float) -> None:
        end = int(ego.stamp[last])
        if not self._open or end > self._open[-1].end + PAUSE:
            self._open.append(Event.at(HARD_BRAKING.name, int(ego.stamp[first]), ego.state[first]))
        event = self._open[-1]
        hardest = max(event.severity, held)
        values = {
            "deceleration": hardest,
            "speed_lost": event.ego_speed - speed,
            "duration": (end - event.start) / SECOND,
        }
        self._open[-1] = event._replace(end=end, severity=hardest, values=values)


HARD_BRAKING = EventKind(
    "hard_braking",
    "hard braking",
    "a deceleration of the ego by {deceleration:g} m/s² or more, for at least {held:g} s",
    HardBrakingDetector,
    fields=(
        Field("deceleration", "m/s²", "Deceleration"),
        Field("speed_lost", "m/s", "Speed lost"),
        Field("duration", "s", "Duration"),
    ),
    thresholds=thresholds,
    context=lambda _: (SECOND, HELD),
)
