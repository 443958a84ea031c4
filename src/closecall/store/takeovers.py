"""A store's takeovers."""

import hashlib
import json
import math
import sqlite3
from typing import NamedTuple

from closecall.events import Takeover
from closecall.store.ledger import Ledger, Row


class StoredTakeover(NamedTuple):
    """A takeover with its recording's row."""

    found: Takeover
    recording: Row
    margin: float = math.nan
    """Of the last automated frame: infinite if nothing would have been hit, NaN if unknown."""

    @property
    def id(self) -> str:
        """A short name that tells it in any store."""
        key = self.recording["content"], "takeover", self.found.stamp
        return hashlib.sha256(json.dumps(key).encode()).hexdigest()[:10]


def takeovers_in(db: sqlite3.Connection, key: int) -> list[Takeover]:
    """Those of one recording."""
    query = "SELECT stamp, ego_speed, ego_x, ego_y FROM takeovers WHERE recording = ? ORDER BY 1"
    return [Takeover(*row) for row in db.execute(query, (key,))]


def read_takeovers(db: sqlite3.Connection, ledger: Ledger) -> list[StoredTakeover]:
    """Each once. A copy sees a takeover only if it begins before it."""
    query = "SELECT stamp, margin FROM demands WHERE recording = ? AND role = 'takeover'"
    return [
        StoredTakeover(each, recording, margins.get(each.stamp, math.nan))
        for recording in ledger.recordings
        if recording["has_modes"]
        for margins in [dict(db.execute(query, (recording["id"],)).fetchall())]
        for each in takeovers_in(db, recording["id"])
        if not ledger.is_shared(recording, each.stamp, before=10**7, after=-(10**7))
    ]
