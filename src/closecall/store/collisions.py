"""A store's collisions, and what people have decided about them."""

from __future__ import annotations

import json
import math
import sqlite3
from collections.abc import Mapping
from dataclasses import astuple, dataclass, field, fields, replace
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple

from closecall.core.frames import SECOND
from closecall.core.measures import assessed
from closecall.detectors import Clip, Collision, Takeover
from closecall.detectors.collisions import CONFIRMED, RULED_OUT
from closecall.detectors.conflicts import Conflict
from closecall.store.database import Store
from closecall.store.ledger import ALL, MANUAL, Ledger, Row, rank
from closecall.store.reviews import DRIFT, event_id, next_decision_time, plain_reason

if TYPE_CHECKING:
    from closecall.pipeline import Result
    from closecall.settings import Settings

_COLUMNS = ", ".join(each.name for each in fields(Collision))
CONTEXT = 2 * SECOND
"""A verdict rests on at least this much before and after."""


class Decision(NamedTuple):
    """A row of the table."""

    content: str
    drive: str
    path: str
    stamp: int
    object_id: str
    type: str
    counts: bool
    reason: str
    decided: str


class StoredCollision(NamedTuple):
    """A collision with its recording's row, and the decision in force."""

    found: Collision
    recording: dict[str, Any]
    decision: Decision | None = None
    added: bool = False
    """It rests on the decision alone: the analysis found nothing there."""

    @property
    def id(self) -> str:
        """A short name that tells it in any store."""
        key = self.recording["content"], "collision", self.found.stamp, self.found.object_id
        return event_id(key)

    @property
    def review(self) -> Decision | None:
        """The decision, by the name that it has for every other kind of event."""
        return self.decision

    @property
    def counts(self) -> bool:
        """Whether it is confirmed or suspected now."""
        return self.reviewed.counts

    @property
    def reviewed(self) -> Collision:
        """The collision with the status and the reason that hold now."""
        if self.decision is None:
            return self.found
        status = CONFIRMED if self.decision.counts else RULED_OUT
        return replace(self.found, status=status, reason=self.decision.reason)


@dataclass
class Collisions:
    """Those of some recordings, in order of time."""

    counted: list[StoredCollision] = field(default_factory=list)
    ruled_out: list[StoredCollision] = field(default_factory=list)
    other_driving: list[StoredCollision] = field(default_factory=list)
    """Those that would count, were they in the driving that was asked about."""
    other_speeds: int = 0
    """How many would count, were they in the range of speed that was asked about."""
    unsearched: int = 0
    """Recordings from a release that did not look for collisions."""
    unmatched: list[Decision] = field(default_factory=list)
    """Decisions that concern nothing that the store holds now."""


def save_collisions(db: sqlite3.Connection, key: int, result: Result, settings: Settings) -> None:
    """Put them in place of what the recording had, and note what it was searched for."""
    measures = json.dumps([each.name for each in assessed(settings.risk.enabled)])
    row = key, measures, json.dumps(settings.conflicts.model_dump())
    db.execute("INSERT OR REPLACE INTO searches VALUES (?, ?, ?)", row)
    save_events(db, "collisions", key, result.collision_clips)


def save_events(
    db: sqlite3.Connection, table: str, key: int, clips: Mapping[Any, Clip | None]
) -> None:
    """Bring a recording's events of one kind up to date, packing only new clips."""
    new = {(*astuple(each), len(clip.time) if clip else 0): clip for each, clip in clips.items()}
    names = [name for _, name, *_ in db.execute(f"PRAGMA table_info({table})")]
    query = f"SELECT rowid, {', '.join(names[1:-1])} FROM {table} WHERE recording = ?"
    for rowid, *values in db.execute(query, (key,)).fetchall():
        if tuple(values) in new:
            del new[tuple(values)]
        else:
            db.execute(f"DELETE FROM {table} WHERE rowid = ?", (rowid,))
    rows = [(key, *values, clip.to_bytes() if clip else b"") for values, clip in new.items()]
    db.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(names))})", rows)


def found_in(db: sqlite3.Connection, key: int) -> list[Collision] | None:
    """What the analysis of one recording found; None if it did not look."""
    if not db.execute("SELECT 1 FROM searches WHERE recording = ?", (key,)).fetchone():
        return None
    query = f"SELECT {_COLUMNS} FROM collisions WHERE recording = ? ORDER BY stamp, object_id"
    found = [Collision(*row) for row in db.execute(query, (key,))]
    return [replace(each, ego_to_blame=bool(each.ego_to_blame)) for each in found]


def read_collisions(db: sqlite3.Connection, ledger: Ledger) -> Collisions:
    """Read the collisions of a ledger's recordings, each once, and put the decisions to them."""
    query = "SELECT * FROM decisions ORDER BY decided, counts, reason"
    decisions, read = list(map(Decision._make, db.execute(query))), Collisions()
    stored: dict[int, list[StoredCollision]] = {}
    for recording in ledger.recordings:
        found = found_in(db, recording["id"])
        read.unsearched += found is None and bool(recording["km"] or not recording["own_km"])
        own = stored[recording["id"]] = [StoredCollision(each, recording) for each in found or []]
        for decision in decisions:
            if _is_about(decision, recording):
                read.unmatched += [decision] * (not _apply(decision, own, recording))
            # A decision on a copy holds here too.
            for link in ledger.links.get(recording["id"], ()):
                if _is_about(decision, link.other):
                    moved = decision._replace(stamp=decision.stamp - link.stamp_offset)
                    _apply(moved, own, recording, may_add=False)
    driving = ledger.selection.driving
    for each in _once(ledger, stored):
        manual = each.found.driving == MANUAL
        if driving == ALL or manual == (driving == MANUAL):
            (read.counted if each.reviewed.counts else read.ruled_out).append(each)
        elif each.reviewed.counts:
            read.other_driving.append(each)
    held = """SELECT 1 FROM recordings WHERE content = :content
        OR (path = :path AND drive = :drive AND objects != '')"""
    read.unmatched += [
        each for each in decisions if not db.execute(held, each._asdict()).fetchone()
    ]
    return read


def _once(ledger: Ledger, stored: dict[int, list[StoredCollision]]) -> list[StoredCollision]:
    """Of the copies of a collision, keep the one that is known best."""

    def in_full(recording: Row, stamp: int) -> bool:
        return ledger.covers(recording, stamp, CONTEXT, CONTEXT)

    def merit(each: StoredCollision) -> tuple[Any, ...]:
        surest = each.reviewed.status == CONFIRMED, each.reviewed.counts
        return bool(each.decision), not each.added, *surest, rank(each.recording)

    dropped: set[int] = set()
    for each in sorted(chain(*stored.values()), key=merit, reverse=True):
        for link in ledger.links.get(each.recording["id"], ()) if id(each) not in dropped else ():
            stamp = each.found.stamp + link.stamp_offset
            # Where a piece begins or ends, it cannot tell what the other copy has seen in full.
            cut_short = not each.decision and not in_full(each.recording, each.found.stamp)
            if cut_short and in_full(link.other, stamp):
                dropped.add(id(each))
                break
    for each in sorted(chain(*stored.values()), key=merit, reverse=True):
        for link in ledger.links.get(each.recording["id"], ()) if id(each) not in dropped else ():
            copies = [
                (other.found.object_id != each.found.object_id, apart, id(other))
                for other in stored[link.other["id"]]
                if (apart := abs(other.found.stamp - each.found.stamp - link.stamp_offset)) <= DRIFT
                if id(other) not in dropped and merit(other) <= merit(each)
            ]
            dropped.update(copy[-1] for copy in sorted(copies)[:1])
    kept = [
        each
        for own in stored.values()
        for each in sorted(own, key=lambda each: each.found.stamp)
        if id(each) not in dropped
    ]
    return _joined(kept)


def _joined(found: list[StoredCollision]) -> list[StoredCollision]:
    """Where a recording is split in a crash, that ends one part and begins the next."""
    ends = [
        each
        for each in found
        if each.found.counts and each.recording["last_stamp"] - each.found.stamp <= CONTEXT
    ]

    def goes_on(each: StoredCollision) -> bool:
        start, own = each.recording["first_stamp"], each.found
        return (
            own.stamp - start <= SECOND
            and not each.decision
            and any(
                0 < start - end.recording["last_stamp"] <= SECOND
                and math.hypot(own.ego_x - end.found.ego_x, own.ego_y - end.found.ego_y) < 50
                and own.object_id == end.found.object_id
                for end in ends
            )
        )

    return [each for each in found if not goes_on(each)]


def _is_about(decision: Decision, recording: dict[str, Any]) -> bool:
    """A bag that is analysed by another topic or mounting has another content."""
    same_bag = (decision.path, decision.drive) == (recording["path"], recording["drive"])
    return decision.content == recording["content"] or (same_bag and bool(recording["objects"]))


def _apply(
    decision: Decision, stored: list[StoredCollision], recording: Row, may_add: bool = True
) -> bool:
    """What a person has confirmed counts once, whether or not an analysis finds it."""
    near = [
        (each.found.object_id != decision.object_id, not each.reviewed.counts, apart, index)
        for index, each in enumerate(stored)
        if (apart := abs(each.found.stamp - decision.stamp)) <= DRIFT
        if decision.counts or each.found.object_id == decision.object_id
    ]
    exact = [each for each in near if not (each[0] or each[2])]
    if near:
        index = min(exact or near)[-1]
        stored[index] = stored[index]._replace(decision=decision)
    elif decision.counts and may_add:
        about = decision.stamp, CONFIRMED, "", decision.type, decision.object_id, "unknown"
        found = Collision(*about, math.nan, math.nan, math.nan, math.nan, ego_to_blame=None)
        stored.append(StoredCollision(found, recording, decision, added=True))
    return bool(near) or bool(decision.counts)


def decide_collision(
    store: Store,
    recording: dict[str, Any],
    about: tuple[int, str, str],
    counts: bool,
    reason: str,
) -> None:
    """Confirm, add or rule out a collision, which is given by its stamp, object and type."""
    with store.transaction(write=True) as db:
        where = recording["content"], recording["drive"], recording["path"]
        row = *where, *about, counts, plain_reason(reason), next_decision_time(db, "decisions")
        db.execute("INSERT INTO decisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)


def read_event_clip(
    store: Store, recording: Row, event: Collision | Conflict | Takeover
) -> Clip | None:
    """The scene around an event. One that a person added has none, nor has a lesser conflict."""
    query = "SELECT clip FROM takeovers WHERE recording = ? AND stamp = ? AND '' = ?"
    if not isinstance(event, Takeover):
        table = "collisions" if isinstance(event, Collision) else "conflicts"
        query = f"SELECT clip FROM {table} WHERE (recording, stamp, object_id) = (?, ?, ?)"
    with store.transaction() as db:
        row = db.execute(query, (recording["id"], event.stamp, event.object_id)).fetchone()
    return Clip.from_bytes(row[0]) if row and row[0] else None
