"""A store's takeovers."""

import math
import sqlite3
from typing import NamedTuple

from closecall.detectors import Takeover
from closecall.store.ledger import Ledger, Row
from closecall.store.reviews import Key, Review, decisions_on, event_id, in_force, read_reviews

_DRIFT = 10**8  # ns; no setting moves a takeover


class StoredTakeover(NamedTuple):
    """A takeover with its recording's row."""

    found: Takeover
    recording: Row
    margin: float = math.nan
    """Of the last automated frame: infinite if nothing would have been hit, NaN if unknown."""
    review: Review | None = None

    @property
    def key(self) -> Key:
        """What a decision on it goes by."""
        return self.recording["content"], "takeover", self.found.stamp, ""

    @property
    def counts(self) -> bool:
        """Whether no reviewer has called it false."""
        return not self.review or bool(self.review.counts)

    @property
    def id(self) -> str:
        """A short name that tells it in any store."""
        return event_id(self.key[:3])


def takeovers_in(db: sqlite3.Connection, key: int) -> list[Takeover]:
    """Those of one recording."""
    query = "SELECT stamp, ego_speed, ego_x, ego_y FROM takeovers WHERE recording = ? ORDER BY 1"
    return [Takeover(*row) for row in db.execute(query, (key,))]


def read_takeovers(db: sqlite3.Connection, ledger: Ledger) -> list[StoredTakeover]:
    """Each once. A copy sees a takeover only if it begins before it."""
    query = "SELECT stamp, margin FROM demands WHERE recording = ? AND role = 'takeover'"
    reviews = read_reviews(db, "takeover")
    return [
        StoredTakeover(
            each,
            recording,
            margins.get(each.stamp, math.nan),
            in_force(decisions, each.stamp, "", _DRIFT),
        )
        for recording in ledger.recordings
        if recording["has_modes"]
        for margins in [dict(db.execute(query, (recording["id"],)).fetchall())]
        for decisions in [decisions_on(reviews, ledger, recording)]
        for each in takeovers_in(db, recording["id"])
        if not ledger.is_shared(recording, each.stamp, before=10**7, after=-(10**7))
    ]
