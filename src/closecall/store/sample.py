"""One measure's peaks as reviewed, and the driving that they come from."""

import hashlib
import json
import math
import re
import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from closecall.events import BAND_KMH, Clip
from closecall.events.peaks import SAME_EVENT
from closecall.measures import CRITICAL, severity
from closecall.scene import SECOND, Floats
from closecall.store.collisions import Collisions, read_collisions
from closecall.store.database import Store
from closecall.store.read import CHOSEN, choose_settings, rows_of
from closecall.store.reviews import Review, concerned, read_reviews
from closecall.support.errors import InputError

_PEAKS = """SELECT value, stamp, ego_speed, object_id, object_class, distance, set_aside
FROM peaks WHERE recording = ? AND measure = ? ORDER BY stamp, set_aside"""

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
    recordings: list[dict[str, Any]]
    """Their rows, with the kilometres of each."""
    peaks: list[StoredPeak] = field(default_factory=list)
    left_out: list[StoredPeak] = field(default_factory=list)
    unmatched: list[Review] = field(default_factory=list)
    """Decisions on peaks that the present analyses do not have."""
    collisions: Collisions = field(default_factory=Collisions)
    bands: dict[int, Floats] = field(default_factory=dict)
    """Kilometres and hours, by the band's lowest speed."""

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
            found, own = stored.found, peaks[stored.recording["id"]]
            same = [p for p in own if abs(p.stamp - found.stamp) <= SAME_EVENT]
            if same:
                own.remove(same[0])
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
    store: Store, measure: str, settings: Sequence[str] = (), speeds: Speeds | None = None
) -> Sample:
    """Read the peaks made with the store's only settings, or with the ones named."""
    keys, speeds = choose_settings(store, settings), speeds or Speeds()
    with store.transaction() as db:
        known = dict(db.execute("SELECT id, content FROM settings").fetchall())
        recordings = rows_of(db.execute(CHOSEN, [json.dumps(keys)]))
        rules = {key: json.loads(known[key]) for key in keys}
        # Driving in which the measure was not assessed shows nothing about it.
        recordings = [r for r in recordings if measure in _assessed(db, r, rules[r["settings"]])]
        sample = Sample(measure, speeds, rules, recordings)
        found = sample.collisions = read_collisions(db, recordings)
        for listed in (found.counted, found.ruled_out):
            listed[:] = [each for each in listed if speeds.holds(each.found.ego_speed)]
        reviews = read_reviews(db, measure)
        for recording in recordings:
            _add_exposure(db, sample, recording)
            rows = db.execute(_PEAKS, (recording["id"], measure))
            peaks = [StoredPeak._make((*row, measure, recording, None, False)) for row in rows]
            if decisions := reviews.pop(recording["content"], None):
                _apply(decisions, peaks, sample)
            for peak in peaks:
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


def _add_exposure(db: sqlite3.Connection, sample: Sample, recording: dict[str, Any]) -> None:
    rows = db.execute(
        "SELECT from_kmh, metres / 1000, seconds / 3600 FROM exposure"
        " WHERE recording = ? AND from_kmh >= ? AND to_kmh <= ?",
        (recording["id"], *sample.speeds),
    ).fetchall()
    recording["km"] = sum(row[1] for row in rows)
    for band, *amounts in rows:
        sample.bands[band] = sample.bands.get(band, np.zeros(2)) + amounts


def _apply(decisions: list[Review], peaks: list[StoredPeak], sample: Sample) -> None:
    """Put decisions to one recording's peaks."""
    places = [(peak.stamp, peak.object_id) for peak in peaks]
    for review in decisions:
        index = concerned(review, places)
        if index is None:
            sample.unmatched.append(review)
        else:
            peaks[index] = peaks[index]._replace(review=review)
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
        sample = read_sample(store, measure, settings)
        for peak in (*sample.peaks, *sample.left_out):
            if peak.id == name.strip().lower():
                return peak
    raise InputError(f"{store.path}: holds no peak {name}. Copy an id from `closecall peaks`.")


def read_clip(store: Store, peak: StoredPeak) -> Clip | None:
    """The scene around a peak, if it is among the worst that the store keeps."""
    with store.transaction() as db:
        row = db.execute(
            "SELECT data FROM clips WHERE (recording, measure, stamp, aside) = (?, ?, ?, ?)",
            (peak.recording["id"], peak.measure, peak.stamp, bool(peak.set_aside)),
        ).fetchone()
    return Clip.from_bytes(row[0]) if row else None
