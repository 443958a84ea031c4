"""Peaks: frames more extreme than all others within some seconds either side."""

from __future__ import annotations

import copy
from collections import deque
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from closecall.core import event as statuses
from closecall.core.event import EXCLUDED, MANUAL, RESTORED, SAME_MOMENT, Event
from closecall.core.frames import SECOND, SPEED, ObjectClass, RejectReason, Tracked, X, Y
from closecall.core.measures import COLUMN, CRITICAL, severity
from closecall.detectors.history import History, Measured
from closecall.detectors.kind import Detector, EventKind, Events, Field
from closecall.metrics import COUNTED, SET_ASIDE, Threats

if TYPE_CHECKING:
    from closecall.settings import Settings

KEPT = {False: 30, True: 10}
"""How many clips each measure keeps, of peaks that count and of those set aside."""


class Peak(NamedTuple):
    """One extreme moment, as a row of the table ``peaks``."""

    measure: str
    value: float
    stamp: int
    ego_speed: float
    ego_x: float
    ego_y: float
    object_id: str
    object_class: str
    distance: float
    """Between the centres."""
    set_aside: str | None
    """Why it does not count: manual driving first, and any other reason after a comma."""

    @classmethod
    def of(cls, event: Event) -> Peak:
        """An event's row."""
        values, ego = event.values, (event.ego_speed, event.ego_x, event.ego_y)
        reasons = ", ".join(filter(None, (MANUAL * (event.driving == MANUAL), event.reason)))
        other = event.object_id, event.object_class, values["distance"]
        return cls(values["measure"], values["value"], event.stamp, *ego, *other, reasons or None)

    def event(self) -> Event:
        """The row as an event."""
        first, _, rest = (self.set_aside or "").partition(", ")
        reason, driving = (rest, MANUAL) if first == MANUAL else (first, "")
        return Event(
            "peak", self.stamp, self.stamp, self.stamp, self.ego_speed, self.ego_x, self.ego_y,
            {"measure": self.measure, "value": self.value, "distance": self.distance},
            severity(self.measure, self.value), "", self.object_id, self.object_class,
            statuses.SET_ASIDE if reason else statuses.COUNTED, reason, driving,
        )  # fmt: skip


def _link(peak: Event, others: Events) -> Event:
    """Set aside a critical peak of a contact that is ruled out, as it is as false."""
    measure = peak.values["measure"]
    if peak.counts and peak.severity >= severity(measure, CRITICAL[measure]):
        for each in others["collision"]:
            same = each.object_id == peak.object_id and abs(each.stamp - peak.stamp) <= SAME_MOMENT
            if same and not each.counts:
                return peak._replace(status=statuses.SET_ASIDE, reason="contact_ruled_out")
    return peak


class Series:
    """Finds the peaks of one series in a single pass. The earliest wins a tie."""

    def __init__(self, separation: int) -> None:
        self._separation = separation
        self._recent: deque[tuple[int, float]] = deque()  # falling values
        self.pending: Peak | None = None
        """The worst of its past, still waiting to be the worst of its future."""

    def rises(self, stamp: int, value: float) -> bool:
        """Take in a value, and say whether it beats all of the recent past."""
        recent = self._recent
        while recent and recent[0][0] < stamp - self._separation:
            recent.popleft()
        rises = not recent or value > recent[0][1]
        while recent and recent[-1][1] <= value:
            recent.pop()
        recent.append((stamp, value))
        return rises

    def settle(self, stamp: int) -> list[Peak]:
        """Give up the pending peak if its time is over at ``stamp``."""
        peak = self.pending
        if peak is None or stamp <= peak.stamp + self._separation:
            return []
        self.pending = None
        return [peak]


class PeakFinder:
    """Finds the counted and the set-aside peaks of one pass of rising stamps."""

    def __init__(self, separation: float, confirm_time: int) -> None:
        self._separation, self._confirm_time = round(separation * SECOND), confirm_time
        self._series = {
            (measure, group): Series(self._separation)
            for measure in CRITICAL
            if measure in COLUMN
            for group in (COUNTED, SET_ASIDE)
        }
        self._opening: list[Peak] | None = []
        self._opening_ends: int | None = None

    @property
    def is_open(self) -> bool:
        """Whether the first moments have been judged."""
        return self._opening is None

    def add(self, tracked: Tracked, threats: Threats) -> list[Peak]:
        """Take in the next frames, and return the peaks that are now certain."""
        scenes = tracked.scenes
        first, peaks = 0, []
        if self._opening is not None:
            if self._opening_ends is None:
                self._opening_ends = int(scenes.stamp[0]) + self._confirm_time
            first = int(np.searchsorted(scenes.stamp, self._opening_ends))
            self._opening += [
                _peak_at(tracked, threats, measure, group, frame)
                for measure, group in self._series
                for frame, _ in _candidates(threats, measure, group)
                if frame < first
            ]
            if first == len(scenes):
                return []
            rows = range(scenes.offsets[first], scenes.offsets[first + 1])
            peaks += self._open({scenes.name(row) for row in rows if not tracked.doubt[row]})

        stamps = scenes.stamp.tolist()
        for (measure, group), series in self._series.items():
            best = -1  # a record is made only for the last of a run of rises
            for frame, value in _candidates(threats, measure, group):
                if frame >= first and series.rises(stamps[frame], value):
                    if best >= 0 and stamps[frame] > stamps[best] + self._separation:
                        series.pending = _peak_at(tracked, threats, measure, group, best)
                    peaks += series.settle(stamps[frame])
                    series.pending, best = None, frame
            if best >= 0:
                series.pending = _peak_at(tracked, threats, measure, group, best)
            peaks += series.settle(stamps[-1])
        return peaks

    def pending(self) -> list[Peak]:
        """The peaks that are still waiting. They stand if the frames end here."""
        finder = self if self._opening is None else copy.deepcopy(self)
        peaks = [] if finder._opening is None else finder._open(None)
        return peaks + [series.pending for series in finder._series.values() if series.pending]

    def _open(self, proven: set[str] | None) -> list[Peak]:
        """Judge the first moments, whose tracks were believed before they could prove it."""
        peaks = []
        opening, self._opening = self._opening or [], None
        for peak in sorted(opening, key=lambda peak: peak.stamp):
            if not peak.set_aside and proven is not None and peak.object_id not in proven:
                peak = peak._replace(set_aside=RejectReason.NEW_TRACK.name.lower())
            series = self._series[peak.measure, SET_ASIDE if peak.set_aside else COUNTED]
            if series.rises(peak.stamp, severity(peak.measure, peak.value)):
                peaks += series.settle(peak.stamp)
                series.pending = peak
        return peaks


class PeakDetector(Detector):
    """Finds the peaks of manual driving apart, so that they hide none of the automation's."""

    def __init__(self, settings: Settings) -> None:
        from closecall.tracking import confirm_time  # a question to a store loads no tracker

        separation, self._confirm_time = settings.peaks.separation, confirm_time(settings)
        self._automated, self._manual = (
            PeakFinder(separation, self._confirm_time) for _ in range(2)
        )
        self._separation, self._any_manual = round(separation * SECOND), False

    def update(self, batch: Measured, history: History) -> list[Event]:
        """Return the peaks that nothing can beat any more."""
        (tracked, threats), manual = batch, history.driving.manual(batch.stamp)
        self._any_manual |= bool(manual.any())
        # Both have to see the first moments, or the size of a batch would decide where those are.
        if not self._any_manual and self._manual.is_open:
            return _events(self._automated.add(tracked, threats), [])
        own, other = (
            replace(threats, causes=np.where(hidden[:, None], -1, threats.causes))
            for hidden in (manual, ~manual)
        )
        return _events(self._automated.add(tracked, own), self._manual.add(tracked, other))

    def pending(self, history: History) -> list[Event]:
        """The peaks that are still waiting."""
        return _events(*self._waiting())

    def oldest(self, now: int) -> int:
        """A pass's first moments are judged late."""
        return now - self._confirm_time

    def due(self, now: int) -> int:
        """When the first of those that wait, or of those to come, is final."""
        stamps = (peak.stamp for own in self._waiting() for peak in own)
        return min([now, *stamps]) + self._separation

    def _waiting(self) -> tuple[list[Peak], list[Peak]]:
        return self._automated.pending(), self._manual.pending() if self._any_manual else []


def _events(automated: list[Peak], manual: list[Peak]) -> list[Event]:
    return [p.event() for p in automated] + [p.event()._replace(driving=MANUAL) for p in manual]


def _candidates(threats: Threats, measure: str, group: int) -> list[tuple[int, float]]:
    """The frames with a threat and its severity. One set aside matters only if it is the worse."""
    column = COLUMN[measure]
    values = severity(measure, threats.frames[:, :, column])
    present = threats.causes[group, :, column] >= 0
    if group == SET_ASIDE:
        present &= values[SET_ASIDE] > values[COUNTED]
    frames = np.flatnonzero(present)
    return list(zip(frames.tolist(), values[group, frames].tolist(), strict=True))


def _peak_at(tracked: Tracked, threats: Threats, measure: str, group: int, frame: int) -> Peak:
    scenes, column = tracked.scenes, COLUMN[measure]
    row = int(threats.causes[group, frame, column])
    ego, other = scenes.ego[frame], scenes.objects[row]
    return Peak(
        measure,
        float(threats.frames[group, frame, column]),
        int(scenes.stamp[frame]),
        abs(float(ego[SPEED])),
        float(ego[X]),
        float(ego[Y]),
        scenes.name(row),
        ObjectClass(scenes.kind[row]).name.lower(),
        float(np.hypot(other[X] - ego[X], other[Y] - ego[Y])),
        RejectReason(tracked.doubt[row]).name.lower() if group == SET_ASIDE else None,
    )


PEAK: EventKind = EventKind(
    "peak",
    "peak",
    "the worst value of one measure in a stretch of driving",
    PeakDetector,
    fields=(
        Field("value", "", "Value"),
        Field("measure", "", "Measure"),
        Field("distance", "m", "Distance"),
    ),
    has_object=True,
    clips=lambda event: KEPT[PEAK.rivals(event)[1]],
    reviewed_as=(RESTORED, EXCLUDED),
    link=_link,
    key=lambda event: (event.values["measure"], event.stamp, event.object_id),
    row=Peak,
)
