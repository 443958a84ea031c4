"""The ego follows another vehicle too closely, and keeps doing so."""

from __future__ import annotations

from collections import deque
from typing import TYPE_CHECKING

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import HEADING, SECOND, SPEED, Ints, ObjectClass
from closecall.core.measures import COLUMN
from closecall.detectors.causes import OTHER_PARTY, TOO_CLOSE
from closecall.detectors.collisions.collision import REAR_END
from closecall.detectors.history import History, Measured
from closecall.detectors.kind import Detector, EventKind, Field, closeness_of

if TYPE_CHECKING:
    from closecall.settings import Settings

HEADWAY, SERIOUS = 0.8, 0.3  # s
HELD = 3 * SECOND
SLOWEST = 5.0  # m/s; in a queue, a short headway is a few metres at walking pace
FALLING_BACK = 10 * SECOND
"""After a cut-in, the ego has this long to restore its distance."""


class TailgatingDetector(Detector):
    """An event is dated at the end of its closest three seconds."""

    def __init__(self, settings: Settings) -> None:
        self._max_gap = round(settings.timing.max_gap * SECOND)
        self._start = self._last = -(2**62)
        self._cut_in = self._manual = False
        self._largest: deque[tuple[int, float]] = deque()
        """The headways of the last seconds that no later one exceeds."""
        self._event: Event | None = None

    def oldest(self, now: int) -> int:
        """It reads the frame before a spell."""
        return now - self._max_gap

    def update(self, batch: Measured, history: History) -> list[Event]:
        """Return those that have ended."""
        scenes, thw = batch.tracked.scenes, batch.threats.frames[0, :, COLUMN["thw"]]
        frames = np.flatnonzero((thw > 0) & (thw < HEADWAY) & (scenes.ego[:, SPEED] >= SLOWEST))
        rows = batch.threats.causes[0, frames, COLUMN["thw"]]
        ego, lead = scenes.ego[frames], scenes.objects[rows]
        follows = lead[:, SPEED] * np.cos(lead[:, HEADING] - ego[:, HEADING]) > ego[:, SPEED] / 2
        ended, frames = [], frames[follows]
        stamps, headways = scenes.stamp[frames], thw[frames].round(6)
        about = frames, rows[follows], stamps, headways, history.driving.manual(stamps)
        for frame, row, stamp, headway, manual in zip(*(e.tolist() for e in about), strict=True):
            if stamp > self._last + self._max_gap or manual != self._manual:
                ended += self._close()
                self._start, self._manual = stamp, manual
                self._cut_in = headway < 0.9 * HEADWAY and self._was_aside(
                    history, stamp, scenes.ids[row]
                )
            held, self._last = self._held(stamp, headway), stamp
            if stamp - self._start >= HELD and (not self._event or held < -self._event.severity):
                kind = ObjectClass(scenes.kind[row]).name.lower()
                self._event = Event.at(
                    TAILGATING.name, stamp, scenes.ego[frame], severity=-held, type=REAR_END
                )._replace(object_id=scenes.name(row), object_class=kind)
        return ended + (self._close() if history.now > self._last + self._max_gap else [])

    def pending(self, history: History) -> list[Event]:
        """The one that goes on."""
        return self._so_far()

    def _so_far(self) -> list[Event]:
        if not (event := self._event):
            return []
        lasted, headway = self._last - self._start, -event.severity
        values = {
            "headway": headway,
            "gap": headway * event.ego_speed,
            "duration": lasted / SECOND,
            "closeness": closeness_of(headway, SERIOUS),
            "cause": OTHER_PARTY if self._cut_in and lasted < FALLING_BACK else TOO_CLOSE,
        }
        return [event._replace(start=self._start, end=self._last, values=values)]

    def _was_aside(self, history: History, stamp: int, name: Ints) -> bool:
        """Whether the frame before shows the same object outside the ego's path."""
        for tracked, threats in history.between(stamp - self._max_gap, stamp - 1)[-1:]:
            scenes = tracked.scenes
            frame = int(scenes.stamp.searchsorted(stamp)) - 1
            rows = slice(*scenes.offsets[frame : frame + 2])
            same = (scenes.ids[rows] == name).all(axis=1) & (tracked.doubt[rows] == 0)
            return bool(np.isinf(threats.objects[rows, COLUMN["thw"]][same]).any())
        return False

    def _held(self, stamp: int, headway: float) -> float:
        """The largest headway of the last seconds."""
        largest = self._largest
        while largest and largest[-1][1] <= headway:
            largest.pop()
        largest.append((stamp, headway))
        while largest[0][0] < stamp - HELD:
            largest.popleft()
        return largest[0][1]

    def _close(self) -> list[Event]:
        ended, self._event = self._so_far(), None
        self._largest.clear()
        return ended


def _explain(event: Event) -> str:
    values = event.values
    return (
        f"The ego followed at a headway under {HEADWAY:g} s for {values['duration']:.0f} s. For"
        f" {HELD / SECOND:g} s of that it was {values['headway']:.2f} s or less, which is"
        f" {values['gap']:.1f} m at {event.ego_speed * 3.6:.0f} km/h."
    ) + " The other came into its path at a short distance." * bool(values["cause"] == OTHER_PARTY)


TAILGATING = EventKind(
    "tailgating",
    "tailgating event",
    "a headway of the ego under {headway:g} s for at least {held:g} s",
    TailgatingDetector,
    fields=(
        Field("headway", "s", "Headway"),
        Field("gap", "m", "Gap"),
        Field("duration", "s", "Duration"),
    ),
    thresholds=lambda _: {"headway": HEADWAY, "held": HELD / SECOND},
    has_object=True,
    context=lambda _: (HELD, 0),
    explain=_explain,
)
