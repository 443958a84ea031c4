"""A store's peaks, each once and as reviewed."""

from __future__ import annotations

import math
import sqlite3
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from closecall.core.errors import InputError
from closecall.core.frames import SECOND
from closecall.core.measures import severity
from closecall.detectors import Clip
from closecall.detectors.peaks import MANUAL
from closecall.store.database import Store
from closecall.store.ledger import ALL, Row, rank
from closecall.store.peak_list import NUMBERS, PeakList
from closecall.store.reviews import Key, Review, concerned, decisions_on, event_id

if TYPE_CHECKING:
    from closecall.store.sample import Sample

_PEAKS = """SELECT value, stamp, ego_speed, object_id, object_class, distance, set_aside, ego_x,
ego_y FROM peaks WHERE recording = ? AND measure = ? ORDER BY stamp, set_aside"""
_NUMBERS = f"""SELECT value, ego_speed, CASE WHEN ifnull(set_aside, '') = '' THEN 0
WHEN set_aside = '{MANUAL}' THEN 2 WHEN set_aside GLOB '{MANUAL}*' THEN 3 ELSE 1 END
FROM peaks WHERE recording = ? AND measure = ? ORDER BY stamp, set_aside"""
HELD = 20_000
"""About so many peaks of a sample stay in memory in full."""
SETTLING = 3 * SECOND, 0
"""A recording needs this long before a moment, and after it, to know its peak."""

COUNTED, SET_ASIDE, EXCLUDED, RESTORED, OUTDONE = (
    "counted", "set aside", "excluded", "restored", "outdone",
)  # fmt: skip


class StoredPeak(NamedTuple):
    """A peak, with its recording's row and the decision in force."""

    value: float
    stamp: int
    ego_speed: float
    object_id: str
    object_class: str
    distance: float
    set_aside: str | None
    measure: str
    recording: dict[str, Any]
    review: Review | None = None
    outdone: bool = False
    """A worse peak of the same event counts in its place."""
    manual: bool = False
    ego_x: float = math.nan
    ego_y: float = math.nan

    @property
    def key(self) -> Key:
        """What tells it in any store."""
        return self.recording["content"], self.measure, self.stamp, self.object_id

    @property
    def id(self) -> str:
        """A short name for it."""
        return event_id(self.key)

    @property
    def status(self) -> str:
        """Whether it counts, and why."""
        if self.outdone:
            return OUTDONE
        if self.review:
            return RESTORED if self.review.counts else EXCLUDED
        return SET_ASIDE if self.set_aside else COUNTED

    @property
    def counts(self) -> bool:
        """Whether it goes into the estimate."""
        return self.status in (COUNTED, RESTORED)


class PeakReader:
    """Reads a sample's peaks one recording at a time."""

    def __init__(self, store: Store, sample: Sample, reviews: dict[str, list[Review]]) -> None:
        self._store, self._sample, self._reviews = store, sample, reviews
        self._rows = {each["id"]: each for each in sample.recordings}

    def fill(self, db: sqlite3.Connection) -> None:
        """Give the sample its two lists."""
        # With a copy, the sample and its lists do not keep each other alive.
        sample, self._sample = self._sample, replace(self._sample)
        lists = sample.peaks, sample.left_out = (
            PeakList(partial(self._again, 0)),
            PeakList(partial(self._again, 1)),
        )
        for key, row in self._rows.items():
            roomy = sum(map(len, lists)) < HELD
            if not (roomy or key in sample.ledger.links or self._reviews.get(row["content"])):
                for listed, numbers in zip(lists, self._plain(db, key), strict=True):
                    listed.add(key, numbers)
                continue
            for listed, own in zip(lists, self.split(db, row, sample.unmatched), strict=True):
                numbers = [(severity(sample.measure, p.value), p.ego_speed) for p in own]
                listed.add(key, numbers, own if roomy else None)
                listed.decided += [p for p in own if p.review or p.outdone]

    def _again(self, which: int, key: int, count: int) -> list[StoredPeak]:
        with self._store.reopened() as store, store.transaction() as db:
            self._sample.ledger.use(db)
            found = self.split(db, self._rows[key], [])[which]
        if len(found) != count:
            raise InputError(f"{store.path}: it has changed while it was read. Run this again.")
        return found

    def _plain(self, db: sqlite3.Connection, key: int) -> tuple[Any, Any]:
        """What ``split`` gives, as numbers, for a recording without decisions and copies."""
        sample, driving = self._sample, self._sample.ledger.selection.driving
        rows = db.execute(_NUMBERS, (key, sample.measure))
        value, speed, reason = np.fromiter(chain.from_iterable(rows), float).reshape(-1, 3).T
        numbers = np.empty(len(value), NUMBERS)
        numbers["severity"], numbers["ego_speed"] = severity(sample.measure, value), speed
        wanted = sample.speeds.holds(speed)
        if driving != ALL:
            wanted &= (reason >= 2) == (driving == MANUAL)
        return numbers[wanted & (reason % 2 == 0)], numbers[wanted & (reason % 2 == 1)]

    def split(
        self, db: sqlite3.Connection, recording: Row, unmatched: list[Review]
    ) -> tuple[list[StoredPeak], list[StoredPeak]]:
        """Those that count, and the others. Of shared driving, as one whole recording has them."""
        sample, own = self._sample, self._own(db, recording, unmatched)

        def merit(peak: StoredPeak) -> tuple[Any, ...]:
            return severity(sample.measure, peak.value), rank(peak.recording)

        # Near a recording's end, the worse moment may lie in the next one.
        separation = sample.settings[recording["settings"]]["peaks.separation"] * SECOND
        for link in sample.ledger.links.get(recording["id"], ()):
            others = self._own(db, link.other, []) if own else []
            own = [
                peak
                for peak in own
                if not any(
                    abs(other.stamp - peak.stamp - link.stamp_offset) <= separation
                    and (other.counts, other.manual) == (peak.counts, peak.manual)
                    and merit(other) > merit(peak)
                    for other in others
                )
            ]
        own = [each for each in own if sample.speeds.holds(each.ego_speed)]
        return [each for each in own if each.counts], [each for each in own if not each.counts]

    def _own(
        self, db: sqlite3.Connection, recording: Row, unmatched: list[Review]
    ) -> list[StoredPeak]:
        """A recording's peaks in the driving that was asked about, with the decisions on them."""
        sample, reviews, ledger, peaks = self._sample, self._reviews, self._sample.ledger, []
        for *row, reasons, x, y in db.execute(_PEAKS, (recording["id"], sample.measure)):
            manual = bool(reasons) and reasons.startswith(MANUAL)
            reasons = reasons[len(MANUAL) + 2 :] or None if manual else reasons
            about = reasons, sample.measure, recording, None, False, manual, x, y
            peaks.append(StoredPeak._make((*row, *about)))
        if decisions := decisions_on(reviews, ledger, recording):
            unmatched += _apply(decisions, peaks, sample, recording)
        driving = ledger.selection.driving
        peaks = [each for each in peaks if driving == ALL or each.manual == (driving == MANUAL)]
        if recording["id"] in ledger.links:
            return [p for p in peaks if not ledger.is_shared(recording, p.stamp, *SETTLING)]
        return peaks


def _apply(
    decisions: list[Review], peaks: list[StoredPeak], sample: Sample, recording: Row
) -> list[Review]:
    """Put decisions to one recording's peaks, and return its own that fit none."""
    unmatched = []
    places = [(peak.stamp, peak.object_id) for peak in peaks]
    for review in decisions:
        index = concerned(review, places)
        if index is not None:
            peaks[index] = peaks[index]._replace(review=review)
        elif review.content == recording["content"]:
            unmatched.append(review)
    # A peak that was set aside was never compared with those that count. One event counts once.
    for index in [i for i, peak in enumerate(peaks) if peak.set_aside and peak.counts]:
        peak = peaks[index]
        separation = sample.settings[peak.recording["settings"]]["peaks.separation"] * SECOND
        near = [
            i for i, p in enumerate(peaks) if p.counts and abs(p.stamp - peak.stamp) <= separation
        ]
        near.sort(key=lambda i: -severity(sample.measure, peaks[i].value))
        for lesser in near[1:]:
            peaks[lesser] = peaks[lesser]._replace(outdone=True)
    return unmatched


def read_clip(store: Store, peak: StoredPeak) -> Clip | None:
    """The scene around a peak, if it is among the worst that the store keeps."""
    with store.transaction() as db:
        row = db.execute(
            "SELECT data FROM clips WHERE (recording, measure, stamp, aside) = (?, ?, ?, ?)",
            (peak.recording["id"], peak.measure, peak.stamp, bool(peak.set_aside) or peak.manual),
        ).fetchone()
    return Clip.from_bytes(row[0]) if row else None
