"""A store's collisions, and what people have decided about them."""

import hashlib
import json
import math
import sqlite3
from collections.abc import Sequence
from dataclasses import astuple, dataclass, field, fields, replace
from typing import Any, NamedTuple

from closecall.events import Clip, Collision
from closecall.events.collisions import CONFIRMED, RULED_OUT
from closecall.measures import assessed
from closecall.pipeline import Result
from closecall.store.database import Store
from closecall.store.reviews import DRIFT, next_decision_time

_COLUMNS = ", ".join(each.name for each in fields(Collision))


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
        return hashlib.sha256(json.dumps(key).encode()).hexdigest()[:10]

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
    unsearched: int = 0
    """Recordings from a release that did not look for collisions."""
    unmatched: list[Decision] = field(default_factory=list)
    """Decisions that concern nothing that the store holds now."""


def save_collisions(db: sqlite3.Connection, key: int, result: Result, with_risk: bool) -> None:
    """Put them in place of what the recording had, packing only the clips that are new."""
    measures = json.dumps([each.name for each in assessed(with_risk)])
    db.execute("INSERT OR REPLACE INTO searches VALUES (?, ?)", (key, measures))
    clips = {each: result.collision_clips[each] for each in result.collisions}
    query = f"SELECT rowid, frames, {_COLUMNS} FROM collisions WHERE recording = ?"
    for rowid, frames, *values in db.execute(query, (key,)).fetchall():
        known = Collision(*values)
        if known in clips and len(clips[known].time) == frames:
            del clips[known]
        else:
            db.execute("DELETE FROM collisions WHERE rowid = ?", (rowid,))
    db.executemany(
        f"INSERT INTO collisions VALUES (?, ?, ?{', ?' * len(fields(Collision))})",
        [(key, *astuple(each), len(clip.time), clip.to_bytes()) for each, clip in clips.items()],
    )


def found_in(db: sqlite3.Connection, key: int) -> list[Collision] | None:
    """What the analysis of one recording found; None if it did not look."""
    if not db.execute("SELECT 1 FROM searches WHERE recording = ?", (key,)).fetchone():
        return None
    query = f"SELECT {_COLUMNS} FROM collisions WHERE recording = ? ORDER BY stamp, object_id"
    found = [Collision(*row) for row in db.execute(query, (key,))]
    return [replace(each, ego_to_blame=bool(each.ego_to_blame)) for each in found]


def read_collisions(db: sqlite3.Connection, recordings: Sequence[dict[str, Any]]) -> Collisions:
    """Read the collisions of these recordings, and put the decisions to them."""
    query = "SELECT * FROM decisions ORDER BY decided, counts, reason"
    decisions, read = list(map(Decision._make, db.execute(query))), Collisions()
    for recording in recordings:
        found = found_in(db, recording["id"])
        read.unsearched += found is None
        stored = [StoredCollision(each, recording) for each in found or []]
        for decision in decisions:
            if _is_about(decision, recording) and not _apply(decision, stored, recording):
                read.unmatched.append(decision)
        for each in sorted(stored, key=lambda each: each.found.stamp):
            (read.counted if each.reviewed.counts else read.ruled_out).append(each)
    held = """SELECT 1 FROM recordings WHERE content = :content
        OR (path = :path AND drive = :drive AND objects != '')"""
    read.unmatched += [
        each for each in decisions if not db.execute(held, each._asdict()).fetchone()
    ]
    return read


def _is_about(decision: Decision, recording: dict[str, Any]) -> bool:
    """A bag that is analysed by another topic or mounting has another content."""
    same_bag = (decision.path, decision.drive) == (recording["path"], recording["drive"])
    return decision.content == recording["content"] or (same_bag and bool(recording["objects"]))


def _apply(decision: Decision, stored: list[StoredCollision], recording: dict[str, Any]) -> bool:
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
    elif decision.counts:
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
        row = *where, *about, counts, reason, next_decision_time(db, "decisions")
        db.execute("INSERT INTO decisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", row)


def read_collision_clip(store: Store, stored: StoredCollision) -> Clip | None:
    """The scene around a collision. One that a person added has none."""
    with store.transaction() as db:
        row = db.execute(
            "SELECT clip FROM collisions WHERE (recording, stamp, object_id) = (?, ?, ?)",
            (stored.recording["id"], stored.found.stamp, stored.found.object_id),
        ).fetchone()
    return Clip.from_bytes(row[0]) if row else None
