"""A person's decisions on peaks. They are only ever added, so stores merge in any order."""

import sqlite3
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from closecall.scene import SECOND
from closecall.store.database import Store

DRIFT = 2 * SECOND
"""Under other settings, the same event may peak this much earlier or later."""


class Review(NamedTuple):
    """A row of the table."""

    content: str
    measure: str
    stamp: int
    object_id: str
    counts: bool
    reason: str
    decided: str


def next_decision_time(db: sqlite3.Connection, table: str) -> str:
    """Now; or later, as a new decision has to come last even if another clock was ahead."""
    now = datetime.now(timezone.utc)
    (last,) = db.execute(f"SELECT max(decided) FROM {table}").fetchone()
    if last:
        now = max(now, datetime.fromisoformat(last) + timedelta(microseconds=1))
    return now.isoformat(timespec="microseconds")


def decide(store: Store, peak: tuple[str, str, int, str], counts: bool, reason: str) -> None:
    """Exclude or restore a peak, given by its recording's content, measure, stamp and object."""
    with store.transaction(write=True) as db:
        row = *peak, counts, reason, next_decision_time(db, "reviews")
        db.execute("INSERT INTO reviews VALUES (?, ?, ?, ?, ?, ?, ?)", row)


def read_reviews(db: sqlite3.Connection, measure: str) -> dict[str, list[Review]]:
    """The decisions on one measure by recording, oldest first."""
    found = defaultdict(list)
    query = "SELECT * FROM reviews WHERE measure = ? ORDER BY decided, counts, reason"
    for row in db.execute(query, (measure,)):
        found[row[0]].append(Review._make(row))
    return dict(found)


def concerned(review: Review, peaks: Sequence[tuple[int, str]]) -> int | None:
    """Which of a recording's peaks, given by stamp and object, a decision is about."""
    near = [
        (abs(stamp - review.stamp), index)
        for index, (stamp, object_id) in enumerate(peaks)
        if object_id == review.object_id and abs(stamp - review.stamp) <= DRIFT
    ]
    return min(near)[1] if near else None
