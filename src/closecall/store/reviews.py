"""A person's decisions on events. They are only ever added, so stores merge in any order."""

import hashlib
import json
import sqlite3
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta, timezone
from typing import TYPE_CHECKING, NamedTuple

from closecall.core.frames import SECOND
from closecall.store.database import Store

if TYPE_CHECKING:  # the ledger reads decisions too
    from closecall.store.ledger import Ledger, Row

DRIFT = 2 * SECOND
"""Under other settings, the same event may peak this much earlier or later."""
Key = tuple[str, str, int, str]
"""A recording's content, and an event's measure or kind, stamp and object."""


class Review(NamedTuple):
    """A row of the table."""

    content: str
    measure: str
    stamp: int
    object_id: str
    counts: bool
    reason: str
    decided: str


def event_id(key: tuple[object, ...]) -> str:
    """A short name that tells an event in any store."""
    return hashlib.sha256(json.dumps(key).encode()).hexdigest()[:10]


def next_decision_time(db: sqlite3.Connection, table: str) -> str:
    """Now; or later, as a new decision has to come last even if another clock was ahead."""
    now = datetime.now(timezone.utc)
    (last,) = db.execute(f"SELECT max(decided) FROM {table}").fetchone()
    if last:
        now = max(now, datetime.fromisoformat(last) + timedelta(microseconds=1))
    return now.isoformat(timespec="microseconds")


def plain_reason(reason: str) -> str:
    """A reason as it is kept. One from the command line may hold bytes that are no text."""
    return reason.strip().encode(errors="backslashreplace").decode()


def decide(store: Store, peak: Key, counts: bool, reason: str) -> None:
    """Exclude or restore a peak, a demand, a conflict or a takeover."""
    with store.transaction(write=True) as db:
        row = *peak, counts, plain_reason(reason), next_decision_time(db, "reviews")
        db.execute("INSERT INTO reviews VALUES (?, ?, ?, ?, ?, ?, ?)", row)


def read_reviews(db: sqlite3.Connection, measure: str) -> dict[str, list[Review]]:
    """The decisions on a measure or kind, which may end in *, by recording."""
    found = defaultdict(list)
    query = "SELECT * FROM reviews WHERE measure GLOB ?"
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


def decisions_on(
    reviews: Mapping[str, list[Review]], ledger: "Ledger", recording: "Row"
) -> list[Review]:
    """Those on a recording and on its copies, in its own stamps and with the oldest first."""
    copied = [
        each._replace(stamp=each.stamp - link.stamp_offset)
        for link in ledger.links.get(recording["id"], ())
        for each in reviews.get(link.other["content"], ())
    ]
    every = reviews.get(recording["content"], []) + copied
    return sorted(every, key=lambda each: (each.decided, each.counts, each.reason))


def in_force(
    decisions: Sequence[Review], stamp: int, object_id: str, drift: int = DRIFT
) -> Review | None:
    """The latest of a recording's decisions that concerns an object at some moment."""
    for each in reversed(decisions):
        if each.object_id == object_id and abs(each.stamp - stamp) <= drift:
            return each
    return None
