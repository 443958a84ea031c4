"""One measure's peaks as reviewed, and the driving that they come from."""

import hashlib
import json
import math
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from closecall.events import BAND_KMH, Clip
from closecall.events.peaks import MANUAL, SAME_EVENT
from closecall.measures import CRITICAL, MEASURES, severity
from closecall.scene import SECOND, Floats
from closecall.store.collisions import Collisions, read_collisions
from closecall.store.database import Store
from closecall.store.ledger import ALL, Ledger, Row, Selection, choose, rank
from closecall.store.read import choose_settings
from closecall.store.reviews import Review, concerned, read_reviews
from closecall.store.takeovers import StoredTakeover, read_takeovers
from closecall.support.errors import InputError

_PEAKS = """SELECT value, stamp, ego_speed, object_id, object_class, distance, set_aside, ego_x,
ego_y FROM peaks WHERE recording = ? AND measure = ? ORDER BY stamp, set_aside"""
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

    def holds(self, speed: float) -> bool:
        """Whether a speed in m/s lies in it. One that is not known lies in every range."""
        # The same allowance for rounding as in the exposure's bands.
        return math.isnan(speed) or self.low <= speed * 3.6 + 1e-6 * BAND_KMH < self.high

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
    peaks: list[StoredPeak] = field(default_factory=list)
    left_out: list[StoredPeak] = field(default_factory=list)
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
        """Of the peaks that count, with larger being worse."""
        return severity(self.measure, np.array([peak.value for peak in self.peaks], np.float64))

    def unseen(self, critical: float) -> int:
        """How many collisions have no counted peak of their own that reaches a severity."""
        peaks = defaultdict(list)
        for peak in self.peaks:
            if severity(self.measure, peak.value) >= critical:
                peaks[peak.recording["id"]].append(peak)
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
                for peak in peaks[own]
                if abs(peak.stamp - at) <= SAME_EVENT
            ]
            if same:
                peaks[same[0][0]].remove(same[0][1])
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
        peaks = {each["id"]: _reviewed(db, sample, each, reviews) for each in ledger.recordings}
        for peak in _once(sample, peaks):
            if speeds.holds(peak.ego_speed):
                (sample.peaks if peak.counts else sample.left_out).append(peak)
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


def _reviewed(
    db: sqlite3.Connection, sample: Sample, recording: Row, reviews: dict[str, list[Review]]
) -> list[StoredPeak]:
    """One recording's peaks in the driving that was asked about, with the decisions on them."""
    peaks = []
    for *row, reasons, x, y in db.execute(_PEAKS, (recording["id"], sample.measure)):
        manual = bool(reasons) and reasons.startswith(MANUAL)
        reasons = reasons[len(MANUAL) + 2 :] or None if manual else reasons
        peaks.append(
            StoredPeak._make((*row, reasons, sample.measure, recording, None, False, manual, x, y))
        )
    # A decision on a copy holds here too.
    decisions = reviews.get(recording["content"], []) + [
        review._replace(stamp=review.stamp - link.stamp_offset)
        for link in sample.ledger.links.get(recording["id"], ())
        for review in reviews.get(link.other["content"], ())
    ]
    if decisions:
        _apply(sorted(decisions, key=lambda each: each.decided), peaks, sample, recording)
    driving = sample.ledger.selection.driving
    return [each for each in peaks if driving == ALL or each.manual == (driving == MANUAL)]


def _once(sample: Sample, peaks: dict[int, list[StoredPeak]]) -> Iterator[StoredPeak]:
    """Of shared driving, keep the peaks that one whole recording would have."""
    ledger = sample.ledger
    for key in ledger.links:
        peaks[key] = [
            p for p in peaks[key] if not ledger.is_shared(p.recording, p.stamp, *SETTLING)
        ]

    def merit(peak: StoredPeak) -> tuple[Any, ...]:
        return severity(sample.measure, peak.value), rank(peak.recording)

    def is_outdone(peak: StoredPeak) -> bool:
        """Near a recording's end, the worse moment may lie in the next one."""
        separation = sample.settings[peak.recording["settings"]]["peaks.separation"] * SECOND
        return any(
            abs(other.stamp - peak.stamp - link.stamp_offset) <= separation
            and (other.counts, other.manual) == (peak.counts, peak.manual)
            and merit(other) > merit(peak)
            for link in ledger.links[peak.recording["id"]]
            for other in peaks[link.other["id"]]
        )

    for key, own in peaks.items():
        yield from (p for p in own if not is_outdone(p)) if key in ledger.links else own


def _apply(
    decisions: list[Review], peaks: list[StoredPeak], sample: Sample, recording: Row
) -> None:
    """Put decisions to one recording's peaks."""
    places = [(peak.stamp, peak.object_id) for peak in peaks]
    for review in decisions:
        index = concerned(review, places)
        if index is not None:
            peaks[index] = peaks[index]._replace(review=review)
        elif review.content == recording["content"]:
            sample.unmatched.append(review)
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


def find_peak(store: Store, name: str, settings: Sequence[str] = ()) -> StoredPeak:
    """Look a peak of any measure up by its id."""
    for measure in CRITICAL:
        sample = read_sample(store, measure, Selection(settings, driving=ALL))
        for peak in (*sample.peaks, *sample.left_out):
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
