"""A recording's conflicts with their clips, and its post-encroachment times as peaks."""

from __future__ import annotations

import heapq
from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from closecall.core.frames import SECOND, Tracked
from closecall.core.measures import PET
from closecall.detectors.clips import AFTER, BEFORE, Clip, cut_clip
from closecall.detectors.collisions import Collision
from closecall.detectors.conflicts import Conflict, ConflictFinder, Crossing
from closecall.detectors.conflicts.crossings import LATE
from closecall.detectors.conflicts.finder import Encounter
from closecall.detectors.extremes import MOST, Extreme
from closecall.detectors.peaks import MANUAL, SAME_EVENT, Peak, Series
from closecall.detectors.takeovers import TakeoverFinder
from closecall.metrics import Threats

if TYPE_CHECKING:
    from closecall.settings import Settings

CLIPS = 30
"""How many of a recording's conflicts keep their clips."""


class Found(NamedTuple):
    """What the encounters come to."""

    conflicts: dict[Conflict, Clip | None]
    peaks: dict[Peak, Clip | None]
    extremes: list[Extreme]


class Encounters:
    """Follows all passes of a recording."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._finder = settings, ConflictFinder(settings)
        self._recent: deque[tuple[Tracked, Threats]] = deque()
        self._earlier: list[Encounter] = []
        self._peaks: list[Peak] = []
        self._extremes: list[Extreme] = []
        self._clips: dict[tuple[int, str], Clip] = {}
        self._best: list[tuple[float, int, str]] = []
        self._known = 0

    def add(self, tracked: Tracked, threats: Threats) -> None:
        """Take in the next frames."""
        finder, now = self._finder, int(tracked.scenes.stamp[-1])
        self._recent.append((tracked, threats))
        finder.add(tracked, threats)
        if now < finder.done + LATE + SECOND:  # live, once a second is enough
            return
        going = finder.settle([each for each, _ in self._recent])
        new = [each.conflict for each in finder.settled[self._known :]]
        self._known = len(finder.settled)
        # The moment of one that is still open may yet change, so its clip waits while it can.
        due = [each for each in going if each.stamp <= finder.done]
        self._best = heapq.nsmallest(CLIPS, [*self._best, *map(_rank, new)])
        wanted = {each[1:] for each in self._best} | {(c.stamp, c.object_id) for c in due}
        self._clips = {key: clip for key, clip in self._clips.items() if key in wanted}
        self._clips |= self._cut([each for each in (*new, *due) if _rank(each)[1:] in wanted])
        while (
            self._recent[0][0].scenes.stamp[-1] < finder.done - max(LATE, BEFORE + AFTER) - SECOND
        ):
            self._recent.popleft()

    def end_pass(self, modes: TakeoverFinder) -> None:
        """Settle all with the frames there are."""
        self._earlier, self._peaks, self._extremes, self._clips = self._all(modes)
        self._best = heapq.nsmallest(CLIPS, (_rank(each.conflict) for each in self._earlier))
        self._finder, self._known = ConflictFinder(self._settings), 0
        self._recent.clear()

    def settled(
        self, modes: TakeoverFinder, contacts: Sequence[Collision], since: int
    ) -> tuple[list[Conflict], int]:
        """The conflicts that were settled after the first so many, and how many that makes."""
        earlier, known = self._earlier[since:], len(self._earlier)
        present = [
            _attributed(each, modes) for each in self._finder.settled[max(since - known, 0) :]
        ]
        return _without(earlier + present, contacts), known + len(self._finder.settled)

    def now(self, modes: TakeoverFinder, contacts: Sequence[Collision]) -> Found:
        """All, as they stand if the frames end here."""
        encounters, peaks, extremes, clips = self._all(modes)
        best = {
            each[1:] for each in heapq.nsmallest(CLIPS, (_rank(e.conflict) for e in encounters))
        }
        clips = {key: clip for key, clip in clips.items() if key in best}
        conflicts = sorted(_without(encounters, contacts), key=lambda c: (c.stamp, c.object_id))
        return Found(
            {each: clips.get((each.stamp, each.object_id)) for each in conflicts},
            {each: clips.get((each.stamp, each.object_id)) for each in peaks},
            extremes,
        )

    def _all(
        self, modes: TakeoverFinder
    ) -> tuple[list[Encounter], list[Peak], list[Extreme], dict[tuple[int, str], Clip]]:
        rest, over = self._finder.rest([each for each, _ in self._recent])
        encounters = [_attributed(each, modes) for each in (*self._finder.settled, *rest)]
        crossings = sorted(self._finder.crossings + over)
        manual = [modes.driving_at(each.stamp) == MANUAL for each in crossings]
        own = [
            Extreme(each.pet, each.stamp, each.object_id, each.object_class)
            for each, by_hand in zip(crossings, manual, strict=True)
            if not by_hand
        ]
        return (
            self._earlier + encounters,
            self._peaks + _peaks(crossings, manual, self._settings.peaks.separation),
            heapq.nsmallest(MOST, self._extremes + own),
            self._clips | self._cut([each.conflict for each in rest]),
        )

    def _cut(self, conflicts: Sequence[Conflict]) -> dict[tuple[int, str], Clip]:
        return {
            (each.stamp, each.object_id): cut_clip(self._recent, each)
            for each in conflicts
            if (each.stamp, each.object_id) not in self._clips
        }


def _rank(conflict: Conflict) -> tuple[float, int, str]:
    return conflict.closeness, conflict.stamp, conflict.object_id


def _attributed(encounter: Encounter, modes: TakeoverFinder) -> Encounter:
    own = encounter.conflict
    return encounter._replace(conflict=replace(own, driving=modes.driving_at(own.stamp)))


def _without(encounters: Sequence[Encounter], contacts: Sequence[Collision]) -> list[Conflict]:
    """One that ends in a contact is a collision, or as false as that contact."""
    return [
        each.conflict
        for each in encounters
        if not any(
            hit.object_id in each.names
            and each.start - SAME_EVENT <= hit.stamp <= each.end + SAME_EVENT
            for hit in contacts
        )
    ]


def _peaks(crossings: Sequence[Crossing], manual: Sequence[bool], separation: float) -> list[Peak]:
    series, peaks = [Series(round(separation * SECOND)) for _ in range(2)], []
    for each, by_hand in zip(crossings, manual, strict=True):
        own = series[by_hand]
        peaks += own.settle(each.stamp)
        if own.rises(each.stamp, -each.pet):
            ego, other = (
                (each.ego_speed, each.ego_x, each.ego_y),
                (each.object_id, each.object_class),
            )
            reason = MANUAL if by_hand else None
            own.pending = Peak(PET.name, each.pet, each.stamp, *ego, *other, each.distance, reason)
    return peaks + [each.pending for each in series if each.pending]
