"""One measure's peaks as reviewed, and the driving that they come from."""

import json
import math
import re
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from closecall.core.errors import InputError
from closecall.core.frames import SPEED, Floats
from closecall.core.measures import MEASURES, severity
from closecall.detectors import BAND_KMH
from closecall.detectors.peaks import MANUAL, SAME_EVENT
from closecall.store.collisions import Collisions, StoredCollision, read_collisions, read_event_clip
from closecall.store.database import Store
from closecall.store.ledger import Ledger, Row, Selection, choose
from closecall.store.peak_list import PeakList
from closecall.store.peaks import PeakReader, StoredPeak
from closecall.store.read import choose_settings
from closecall.store.reviews import Review, read_reviews
from closecall.store.takeovers import StoredTakeover, read_takeovers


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

    def sighted(self, recordings: Iterable[Row] | None = None) -> tuple[float, float]:
        """The kilometres and hours in which a collision would have shown: of all, or of some."""
        rows = self.recordings if recordings is None else recordings
        bands = [self.speeds.part(self.ledger.bands[r["id"]]) for r in rows if not r["blind"]]
        km, hours = (math.fsum(each[:, column].sum() for each in bands) for column in (0, 1))
        return km, hours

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
        every = len(found.counted)
        for listed in (found.counted, found.ruled_out, found.other_driving):
            listed[:] = [each for each in listed if _began_within(store, each, speeds)]
        found.other_speeds = every - len(found.counted)
        if selection.driving != MANUAL:
            for taken in read_takeovers(db, ledger):
                if speeds.holds(taken.found.ego_speed):
                    (sample.takeovers if taken.counts else sample.false_takeovers).append(taken)
        for band, amounts in enumerate(sum(ledger.bands.values(), np.zeros((1, 2)))):
            if amounts[1] and speeds.low <= band * BAND_KMH < speeds.high:
                sample.bands[band * BAND_KMH] = amounts

        reviews = read_reviews(db, measure)
        PeakReader(store, sample, reviews).fill(db)
        held = {content for (content,) in db.execute("SELECT content FROM recordings")}
    sample.unmatched += [r for key, each in reviews.items() if key not in held for r in each]
    return sample


def _began_within(store: Store, hit: StoredCollision, speeds: Speeds) -> bool:
    """An ego that brakes out of a range of speed before the impact has still crashed from it."""
    if speeds == Speeds() or speeds.holds(abs(hit.found.ego_speed)):
        return True
    clip = read_event_clip(store, hit.recording, hit.found)
    before = np.abs(clip.ego[clip.time <= 0, SPEED]) if clip else np.zeros(0)
    return bool(speeds.holds(before[np.isfinite(before)]).any())


def _assessed(
    db: sqlite3.Connection, recording: dict[str, Any], rules: dict[str, Any]
) -> list[str]:
    query = "SELECT measures FROM searches WHERE recording = ?"
    if row := db.execute(query, (recording["id"],)).fetchone():
        return list(json.loads(row[0]))
    return ["btn", "ttc", "risk"] if rules.get("risk.enabled", True) else ["btn", "ttc"]
