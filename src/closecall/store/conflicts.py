"""A store's conflicts."""

import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import NamedTuple

from closecall.detectors.conflicts import Conflict
from closecall.store.database import Store
from closecall.store.ledger import ALL, MANUAL, Row
from closecall.store.peaks import SETTLING
from closecall.store.reviews import Key, Review, decisions_on, event_id, in_force, read_reviews
from closecall.store.sample import Sample

_COLUMNS = ", ".join(each.name for each in fields(Conflict))


class StoredConflict(NamedTuple):
    """A conflict with its recording's row."""

    found: Conflict
    recording: Row
    review: Review | None = None

    @property
    def key(self) -> Key:
        """What tells it in any store."""
        return self.recording["content"], "conflict", self.found.stamp, self.found.object_id

    @property
    def counts(self) -> bool:
        """Whether no reviewer has called it false."""
        return not self.review or bool(self.review.counts)

    @property
    def id(self) -> str:
        """A short name for it."""
        return event_id(self.key)


def conflicts_in(db: sqlite3.Connection, key: int) -> list[Conflict]:
    """All of one recording's."""
    query = f"SELECT {_COLUMNS} FROM conflicts WHERE recording = ? ORDER BY stamp, object_id"
    return [Conflict(*row) for row in db.execute(query, [key])]


def stream_conflicts(
    store: Store, sample: Sample, only: Sequence[Row] | None = None
) -> Iterator[tuple[list[StoredConflict], str | None]]:
    """For each recording: those of a sample's driving, each once, and its thresholds if any."""
    ledger, driving = sample.ledger, sample.ledger.selection.driving
    with store.transaction() as db:
        reviews = read_reviews(db, "conflict")
        for recording in ledger.recordings if only is None else only:
            key = (recording["id"],)
            row = db.execute("SELECT conflicts FROM searches WHERE recording = ?", key).fetchone()
            decisions = decisions_on(reviews, ledger, recording)
            found = [
                StoredConflict(each, recording, in_force(decisions, each.stamp, each.object_id))
                for each in conflicts_in(db, *key)
                if driving == ALL or (each.driving == MANUAL) == (driving == MANUAL)
                if sample.speeds.holds(each.ego_speed)
                if not ledger.is_shared(recording, each.stamp, *SETTLING)
            ]
            yield found, row and row[0]
