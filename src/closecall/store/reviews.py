"""A person's decisions on events. They are only ever added, so stores merge in any order."""

import sqlite3
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta, timezone
from typing import TYPE_CHECKING, NamedTuple

from closecall.scene import SECOND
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


def in_force(
    reviews: Mapping[str, list[Review]],
    ledger: "Ledger",
    key: Key,
    recording: "Row",
    drift: int = DRIFT,
) -> Review | None:
    """The latest decision on an event, or on the same event in a copy of its recording."""
    if not reviews:
        return None
    links = ledger.links.get(recording["id"], ())
    offsets = {key[0]: 0} | {link.other["content"]: link.stamp_offset for link in links}
    about = (
        each
        for content, offset in offsets.items()
        for each in reviews.get(content, ())
        if each.object_id == key[3] and abs(each.stamp - offset - key[2]) <= drift
    )
    return max(about, key=lambda each: each.decided, default=None)
