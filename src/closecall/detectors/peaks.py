"""Peaks: frames more extreme than all others within some seconds either side."""

import copy
from collections import defaultdict, deque
from dataclasses import dataclass, replace

import numpy as np

from closecall.core.frames import SECOND, SPEED, Bools, ObjectClass, RejectReason, Tracked, X, Y
from closecall.core.measures import COLUMN, CRITICAL, severity
from closecall.detectors.collisions import Collision
from closecall.metrics import COUNTED, SET_ASIDE, Threats

SAME_EVENT = 3 * SECOND
"""A measure reaches its critical value up to this long before the contact."""
MANUAL = "manual"
"""Sets a peak of manual driving aside. Any other reason follows it, after a comma."""


@dataclass(frozen=True)
class Peak:
    """One extreme moment."""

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
    """Why it does not count, if it does not."""


def sift(peaks: list[Peak], collisions: list[Collision]) -> list[Peak]:
    """Set aside the critical peaks of contacts that are ruled out, which are as false."""
    false: defaultdict[str, list[int]] = defaultdict(list)
    for each in collisions:
        if not each.counts:
            false[each.object_id].append(each.stamp)

    def is_false(peak: Peak) -> bool:
        critical = severity(peak.measure, peak.value - CRITICAL[peak.measure]) >= 0
        return critical and any(abs(peak.stamp - at) <= SAME_EVENT for at in false[peak.object_id])

    return [
        replace(peak, set_aside=", ".join(filter(None, (peak.set_aside, "contact_ruled_out"))))
        if peak.set_aside in (None, MANUAL) and is_false(peak)
        else peak
        for peak in peaks
    ]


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
                peak = replace(peak, set_aside=RejectReason.NEW_TRACK.name.lower())
            series = self._series[peak.measure, SET_ASIDE if peak.set_aside else COUNTED]
            if series.rises(peak.stamp, severity(peak.measure, peak.value)):
                peaks += series.settle(peak.stamp)
                series.pending = peak
        return peaks


class PeaksByMode:
    """Finds the peaks of manual driving apart, so that they hide none of the automation's."""

    def __init__(self, separation: float, confirm_time: int) -> None:
        self._automated, self._manual = (PeakFinder(separation, confirm_time) for _ in range(2))
        self._any_manual = False

    def add(self, tracked: Tracked, threats: Threats, manual: Bools) -> list[Peak]:
        """Take in the next frames, and return the peaks that are now certain."""
        self._any_manual |= bool(manual.any())
        # Both have to see the first moments, or the size of a batch would decide where those are.
        if not self._any_manual and self._manual.is_open:
            return self._automated.add(tracked, threats)
        own, other = (
            replace(threats, causes=np.where(hidden[:, None], -1, threats.causes))
            for hidden in (manual, ~manual)
        )
        return self._automated.add(tracked, own) + _as_manual(self._manual.add(tracked, other))

    def pending(self) -> list[Peak]:
        """The peaks that are still waiting."""
        return self._automated.pending() + (
            _as_manual(self._manual.pending()) if self._any_manual else []
        )


def _as_manual(peaks: list[Peak]) -> list[Peak]:
    return [replace(p, set_aside=", ".join(filter(None, (MANUAL, p.set_aside)))) for p in peaks]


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
