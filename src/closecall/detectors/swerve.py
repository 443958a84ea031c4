"""Abrupt steering of the ego. A steady bend, however tight, is none."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import SECOND, SPEED, YAW_RATE, Floats, Ints
from closecall.detectors.collisions.jolts import GRIP, HARD
from closecall.detectors.history import EgoMotion
from closecall.detectors.kind import EventKind, Field
from closecall.detectors.manoeuvres import STEP, ManoeuvreDetector, called_for, earlier

if TYPE_CHECKING:
    from closecall.settings import Settings

WITHIN = 8  # steps


def thresholds(settings: Settings) -> dict[str, float]:
    """From which change of the lateral acceleration, and within which time."""
    change = round(HARD * settings.ego.max_lateral_acceleration, 2)
    return {"change": change, "within": WITHIN * STEP / SECOND}


def lateral_change(stamps: Ints, lateral: Floats) -> Floats:
    """Of a lateral acceleration. Each end is the middle of three steps, which drops a glitch."""
    ends = earlier(stamps, lateral, 0, 1, 2, WITHIN, WITHIN + 1, WITHIN + 2).reshape(2, 3, -1)
    now, before = middle = ends.sum(axis=1) - ends.min(axis=1) - ends.max(axis=1)
    return np.where(np.abs(middle).max(axis=0) <= GRIP, np.abs(now - before), 0.0)


class SwerveDetector(ManoeuvreDetector):
    """Watches the speed times the yaw rate."""

    kind, span = "swerve", (WITHIN + 2) * STEP

    def measure(self, ego: EgoMotion) -> tuple[Floats, Floats]:
        """The lateral acceleration, and how much it has changed."""
        lateral = ego.state[:, SPEED] * ego.state[:, YAW_RATE]
        return lateral, lateral_change(ego.stamp, lateral)

    def describe(self, event: Event, ego: Floats, observed: bool) -> dict[str, Any]:
        """It has no cause of its own, as the road may have called for it."""
        return {"lateral_change": event.severity}


SWERVE = EventKind(
    SwerveDetector.kind,
    "swerve",
    "a change of the ego's lateral acceleration by {change:g} m/s² or more within {within:g} s",
    lambda settings: SwerveDetector(settings, thresholds(settings)["change"]),
    fields=(Field("lateral_change", "m/s²", "Lateral change"), Field("duration", "s", "Duration")),
    thresholds=thresholds,
    context=lambda _: (SECOND, SwerveDetector.span),
    explain=lambda event: (
        f"The ego swerved at {event.ego_speed * 3.6:.0f} km/h: its lateral acceleration changed"
        f" by {event.severity:.1f} m/s². {called_for(event)}"
    ),
)
