"""One measure's peaks as reviewed, and the driving that they come from."""

import hashlib
import json
import math
import re
import sqlite3
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from closecall.events import BAND_KMH, Clip
from closecall.events.peaks import MANUAL, SAME_EVENT
from closecall.measures import CRITICAL, MEASURES, severity
from closecall.scene import SECOND, Floats
from closecall.store.collisions import Collisions, read_collisions
from closecall.store.database import Store
from closecall.store.ledger import ALL, Ledger, Row, Selection, choose, rank
from closecall.store.peak_list import NUMBERS, PeakList
from closecall.store.read import choose_settings
from closecall.store.reviews import Review, concerned, read_reviews
from closecall.store.takeovers import StoredTakeover, read_takeovers
from closecall.support.errors import InputError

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


class Speeds(NamedTuple):
    """A range of the ego's speed, in km/h."""

    low: float = 0
    high: float = math.inf

    @classmethod
    def parse(cls, text: str) -> "Speeds":
        """Read ``60-120``, ``60-`` or ``-60``."""
        if match := re.fullmatch(r"(\d{0,3})\s*-\s*(\d{0,3})", text.strip() or "-"):
            low, high = int(match[1] or 0), int(match[2] or 0)
            if (not match[2] or low < high) and low % BAND_KMH == high % BAND_KMH == 0:
                return cls(low, high or math.inf)
        raise InputError(
            f"--speed cannot be {text}. Give km/h in steps of {BAND_KMH}, as in 60-120 or 60-."
        )

    def holds(self, speed: Any) -> Any:
        """Whether speeds in m/s lie in it. One that is not known lies in every range."""
        kmh = speed * 3.6 + 1e-6 * BAND_KMH  # the allowance for rounding of the exposure's bands
        return (kmh != kmh) | ((self.low <= kmh) & (kmh < self.high))

    def part(self, bands: Floats) -> Floats:
        """The rows of an array by band of speed that lie in it."""
        return bands[int(self.low) // BAND_KMH : int(min(self.high, 1e6)) // BAND_KMH]

    def __str__(self) -> str:
        if math.isinf(self.high):
            return f"from {self.low:g} km/h" if self.low else "all speeds"
        return f"{self.low:g} to {self.high:g} km/h"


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
    def key(self) -> tuple[str, str, int, str]:
        """What tells it in any store."""
        return self.recording["content"], self.measure, self.stamp, self.object_id

    @property
    def id(self) -> str:
        """A short name for it."""
        return hashlib.sha256(json.dumps(self.key).encode()).hexdigest()[:10]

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


@dataclass
class Sample:
    """Peaks are in order of time."""

    measure: str
    speeds: Speeds
    settings: dict[str, dict[str, Any]]
    ledger: Ledger
    peaks: PeakList = field(default_factory=PeakList)
    left_out: PeakList = field(default_factory=PeakList)
    unmatched: list[Review] = field(default_factory=list)
    """Decisions on peaks that the present analyses do not have."""
    collisions: Collisions = field(default_factory=Collisions)
    takeovers: list[StoredTakeover] = field(default_factory=list)
    false_takeovers: list[StoredTakeover] = field(default_factory=list)
    bands: dict[int, Floats] = field(default_factory=dict)
    """Kilometres and hours, by the band's lowest speed."""

    @property
    def recordings(self) -> list[Row]:
        """Their rows."""
        return self.ledger.recordings

    @property
    def values(self) -> Floats:
        """Of the peaks that count, with larger being worse, and all in memory."""
        return self.peaks.severities.whole()

    def unseen(self, critical: float) -> int:
        """How many collisions have no counted peak of their own that reaches a severity."""

        @cache
        def peaks(key: int) -> list[StoredPeak]:
            return [p for p in self.peaks.of(key) if severity(self.measure, p.value) >= critical]

        unseen = 0
        for stored in self.collisions.counted:
            key, stamp = stored.recording["id"], stored.found.stamp
            copies = (
                (each.other["id"], stamp + each.stamp_offset)
                for each in self.ledger.links.get(key, ())
            )
            same = [
                (own, peak)
                for own, at in ((key, stamp), *copies)
                for peak in peaks(own)
                if abs(peak.stamp - at) <= SAME_EVENT
            ]
            if same:
                peaks(same[0][0]).remove(same[0][1])
            unseen += not same
        return unseen

    @property
    def km(self) -> float:
        """The distance driven."""
        return math.fsum(each[0] for each in self.bands.values())

    @property
    def hours(self) -> float:
        """The time driven."""
        return math.fsum(each[1] for each in self.bands.values())

    @property
    def simulated(self) -> bool:
        """Whether any of it comes from closecall's simulator."""
        return any(recording["simulated"] for recording in self.recordings)


def read_sample(
    store: Store, measure: str, selection: Selection | None = None, speeds: Speeds | None = None
) -> Sample:
    """Read the peaks and the events of some driving, each once."""
    selection, speeds = selection or Selection(), speeds or Speeds()
    with store.transaction() as db:
        known = dict(db.execute("SELECT id, content FROM settings").fetchall())
        rules = {key: json.loads(known[key]) for key in choose_settings(store, selection.settings)}
        # Driving in which the measure was not assessed shows nothing about it.
        chosen = choose(store, db, selection)
        kept = {r["id"] for r in chosen if measure in _assessed(db, r, rules[r["settings"]])}
        # The risk of a release that looked for no collisions is the paper's, and does not pool.
        if MEASURES[measure].module == "risk":
            kept = (kept - {r["id"] for r in chosen if r["collisions"] is None}) or kept
        ledger = Ledger(db, selection, [each for each in chosen if each["id"] in kept])
        ledger.unassessed = [each for each in chosen if each["id"] not in kept]
        sample = Sample(measure, speeds, rules, ledger)
        found = sample.collisions = read_collisions(db, ledger)
        for listed in (found.counted, found.ruled_out, found.other_driving):
            listed[:] = [each for each in listed if speeds.holds(each.found.ego_speed)]
        if selection.driving != MANUAL:
            for taken in read_takeovers(db, ledger):
                if speeds.holds(taken.found.ego_speed):
                    (sample.takeovers if taken.counts else sample.false_takeovers).append(taken)
        for band, amounts in enumerate(sum(ledger.bands.values(), np.zeros((1, 2)))):
            if amounts[1] and speeds.low <= band * BAND_KMH < speeds.high:
                sample.bands[band * BAND_KMH] = amounts

        reviews = read_reviews(db, measure)
        _PeakReader(store, sample, reviews).fill(db)
        held = {content for (content,) in db.execute("SELECT content FROM recordings")}
    sample.unmatched += [r for key, each in reviews.items() if key not in held for r in each]
    return sample


def _assessed(
    db: sqlite3.Connection, recording: dict[str, Any], rules: dict[str, Any]
) -> list[str]:
    query = "SELECT measures FROM searches WHERE recording = ?"
    if row := db.execute(query, (recording["id"],)).fetchone():
        return list(json.loads(row[0]))
    return ["btn", "ttc", "risk"] if rules.get("risk.enabled", True) else ["btn", "ttc"]


class _PeakReader:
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
            for listed, own in zip(lists, self._sorted(db, row, sample.unmatched), strict=True):
                numbers = [(severity(sample.measure, p.value), p.ego_speed) for p in own]
                listed.add(key, numbers, own if roomy else None)
                listed.decided += [p for p in own if p.review or p.outdone]

    def _again(self, which: int, key: int, count: int) -> list[StoredPeak]:
        with self._store.reopened() as store, store.transaction() as db:
            self._sample.ledger.use(db)
            found = self._sorted(db, self._rows[key], [])[which]
        if len(found) != count:
            raise InputError(f"{store.path}: it has changed while it was read. Run this again.")
        return found

    def _plain(self, db: sqlite3.Connection, key: int) -> tuple[Any, Any]:
        """What ``_sorted`` gives, as numbers, for a recording without decisions and copies."""
        sample, driving = self._sample, self._sample.ledger.selection.driving
        rows = db.execute(_NUMBERS, (key, sample.measure))
        value, speed, reason = np.fromiter(chain.from_iterable(rows), float).reshape(-1, 3).T
        numbers = np.empty(len(value), NUMBERS)
        numbers["severity"], numbers["ego_speed"] = severity(sample.measure, value), speed
        wanted = sample.speeds.holds(speed)
        if driving != ALL:
            wanted &= (reason >= 2) == (driving == MANUAL)
        return numbers[wanted & (reason % 2 == 0)], numbers[wanted & (reason % 2 == 1)]

    def _sorted(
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
        # A decision on a copy holds here too.
        decisions = reviews.get(recording["content"], []) + [
            review._replace(stamp=review.stamp - link.stamp_offset)
            for link in ledger.links.get(recording["id"], ())
            for review in reviews.get(link.other["content"], ())
        ]
        if decisions:
            unmatched += _apply(
                sorted(decisions, key=lambda r: r.decided), peaks, sample, recording
            )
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


def find_peak(store: Store, name: str, settings: Sequence[str] = ()) -> StoredPeak:
    """Look a peak of any measure up by its id."""
    for measure in CRITICAL:
        sample = read_sample(store, measure, Selection(settings, driving=ALL))
        for peak in chain(sample.peaks, sample.left_out):
            if peak.id == name.strip().lower():
                return peak
    raise InputError(f"{store.path}: holds no peak {name}. Copy an id from `closecall peaks`.")


def read_clip(store: Store, peak: StoredPeak) -> Clip | None:
    """The scene around a peak, if it is among the worst that the store keeps."""
    with store.transaction() as db:
        row = db.execute(
            "SELECT data FROM clips WHERE (recording, measure, stamp, aside) = (?, ?, ?, ?)",
            (peak.recording["id"], peak.measure, peak.stamp, bool(peak.set_aside) or peak.manual),
        ).fetchone()
    return Clip.from_bytes(row[0]) if row else None
