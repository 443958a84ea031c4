"""Hard braking of the ego, judged by its speed alone."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import LATERAL, SECOND, SPEED, Floats, Ints
from closecall.detectors.causes import BRAKED_FOR_NOTHING
from closecall.detectors.collisions.jolts import GRIP, HARD
from closecall.detectors.history import EgoMotion
from closecall.detectors.kind import EventKind, Field
from closecall.detectors.manoeuvres import STEP, ManoeuvreDetector, called_for, earlier

if TYPE_CHECKING:
    from closecall.settings import Settings

HELD = 3 * STEP


def thresholds(settings: Settings) -> dict[str, float]:
    """From which deceleration, and for how long."""
    return {"deceleration": round(HARD * settings.ego.max_deceleration, 2), "held": HELD / SECOND}


def deceleration(stamps: Ints, speed: Floats) -> Floats:
    """The mean over the last three steps. An impact or a glitch fills two at most, and gives 0."""
    steps = np.diff(earlier(stamps, speed, 0, 1, 2, 3), axis=0) * SECOND / STEP
    mean = steps.mean(axis=0)
    return np.where((steps.min(axis=0) >= mean / 3) & (steps.max(axis=0) <= GRIP), mean, 0.0)


class HardBrakingDetector(ManoeuvreDetector):
    """Watches the speed."""

    kind, span = "hard_braking", HELD

    def measure(self, ego: EgoMotion) -> tuple[Floats, Floats]:
        """The speed, and how fast it falls."""
        speed = np.hypot(ego.state[:, SPEED], ego.state[:, LATERAL])
        return speed, deceleration(ego.stamp, speed)

    def describe(self, event: Event, ego: Floats, observed: bool) -> dict[str, Any]:
        """Its cause holds unless an encounter explains it."""
        return {
            "deceleration": event.severity,
            "speed_lost": event.ego_speed - math.hypot(ego[SPEED], ego[LATERAL]),
            "cause": BRAKED_FOR_NOTHING * observed,
        }


HARD_BRAKING = EventKind(
    HardBrakingDetector.kind,
    "hard braking",
    "a deceleration of the ego by {deceleration:g} m/s² or more, over at least {held:g} s",
    lambda settings: HardBrakingDetector(settings, thresholds(settings)["deceleration"]),
    fields=(
        Field("deceleration", "m/s²", "Deceleration"),
        Field("speed_lost", "m/s", "Speed lost"),
        Field("duration", "s", "Duration"),
    ),
    thresholds=thresholds,
    context=lambda _: (SECOND, HELD),
    explain=lambda event: (
        f"The ego braked with {event.severity:.1f} m/s² from {event.ego_speed * 3.6:.0f} km/h."
        f" {called_for(event)}"
    ),
)
