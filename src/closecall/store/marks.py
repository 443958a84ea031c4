"""A store's marks. They go by a recording's content, so they outlive another analysis of it."""

import sqlite3
from collections.abc import Mapping
from dataclasses import astuple
from typing import NamedTuple

from closecall.detectors import Clip
from closecall.detectors.marks import Mark
from closecall.store.database import Store
from closecall.store.ledger import Ledger, Row, rank
from closecall.store.reviews import event_id


class StoredMark(NamedTuple):
    """A mark with its recording's row."""

    found: Mark
    recording: Row

    @property
    def id(self) -> str:
        """A short name that tells it in any store."""
        key = self.recording["content"], "mark", self.found.stamp, self.found.note
        return event_id(key)


def save_marks(store: Store, key: int, marks: Mapping[Mark, Clip]) -> None:
    """Add those that are new, or whose clip has grown."""
    with store.transaction(write=True) as db:
        (content,) = db.execute("SELECT content FROM recordings WHERE id = ?", (key,)).fetchone()
        query = "SELECT stamp, note, frames FROM marks WHERE content = ?"
        held = {(stamp, note): frames for stamp, note, frames in db.execute(query, (content,))}
        rows = [
            (content, *astuple(mark), len(clip.time), clip.to_bytes())
            for mark, clip in marks.items()
            if len(clip.time) > held.get((mark.stamp, mark.note), 0)
        ]
        db.executemany("INSERT OR REPLACE INTO marks VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)


def read_marks(db: sqlite3.Connection, ledger: Ledger) -> list[StoredMark]:
    """Each once, whoever was driving."""
    query = "SELECT stamp, ego_speed, ego_x, ego_y, note FROM marks WHERE content = ? ORDER BY 1, 5"
    own = {
        each["id"]: [Mark(*row) for row in db.execute(query, (each["content"],))]
        for each in ledger.recordings
    }

    def is_copy(mark: Mark, recording: Row) -> bool:
        return any(
            (other.stamp, other.note) == (mark.stamp + link.stamp_offset, mark.note)
            for link in ledger.links.get(recording["id"], ())
            if rank(link.other) > rank(recording)
            for other in own[link.other["id"]]
        )

    every = (StoredMark(mark, each) for each in ledger.recordings for mark in own[each["id"]])
    return [each for each in every if not is_copy(*each)]


def read_mark_clip(store: Store, mark: StoredMark) -> Clip:
    """The scene around a mark."""
    query = "SELECT clip FROM marks WHERE (content, stamp, note) = (?, ?, ?)"
    with store.transaction() as db:
        key = mark.recording["content"], mark.found.stamp, mark.found.note
        return Clip.from_bytes(db.execute(query, key).fetchone()[0])
