"""What a store should hold and does not. No claim stands over it until it is mended or accepted.

Each input of a run is noted as missing before any is read, and cleared as it is kept. So a
refusal, a kill and a full disk all leave the same trace.
"""

import hashlib
import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from pathlib import Path
from typing import NamedTuple

from closecall.core.tags import TagRow, names_of
from closecall.store.edits import BUILD, Edit, read_edits, read_tags
from closecall.store.reviews import next_decision_time, plain_reason

INPUT, ROW, UNTAGGED = "input", "tag_row", "untagged_collision"
ACCEPTED = "accepted"
"""The kind of edit with which a person lets claims stand without something."""
CUT_OFF = "the run ended before it was kept"
_PUT = """INSERT INTO missing VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
    SET tags = excluded.tags, marks = excluded.marks, cause = excluded.cause,
    decided = excluded.decided WHERE (excluded.decided, excluded.cause) > (decided, cause)"""


class Missing(NamedTuple):
    """An input, a row of a table of tags, or a recording with a collision that lacks a tag."""

    id: str
    kind: str
    name: str
    cause: str
    tags: dict[str, str]
    """Those that its driving has, or was to get."""
    accepted: Edit | None


def describe(
    db: sqlite3.Connection, kind: str, name: str, cause: str, tags: dict[str, str], *known_by: str
) -> Missing:
    """Give it its id, which is the same in any store, and its acceptance."""
    key = hashlib.sha256(json.dumps([kind, *known_by]).encode()).hexdigest()[:10]
    return Missing(key, kind, name, cause, tags, read_edits(db, ACCEPTED, key)[key].get(""))


def note_input(
    db: sqlite3.Connection,
    path: str,
    settings: str,
    tags: Mapping[str, str],
    marks: str,
    cause: str,
) -> None:
    """Say why an input is missing. An empty cause says that it is kept."""
    about = tags.get(BUILD, ""), settings, json.dumps(dict(tags)), marks, plain_reason(cause)
    db.execute(_PUT, (INPUT, path, "", *about, next_decision_time(db, "missing")))


def open_inputs(db: sqlite3.Connection) -> set[str]:
    """The paths of all inputs that were missing when they were last tried."""
    query = "SELECT name FROM missing WHERE cause != '' AND kind = ?"
    return {name for (name,) in db.execute(query, (INPUT,))}


def note_rows(
    db: sqlite3.Connection, table: str, rows: Sequence[TagRow], unused: Set[TagRow]
) -> None:
    """Note a table's rows that match nothing. Call it before the table's tags are set."""

    def put(row: TagRow, cause: str) -> None:
        about = "", "", row.tags, row.place, cause, next_decision_time(db, "missing")
        db.execute(_PUT, (ROW, row.name, table, *about))

    names = {row.name for row in rows}
    if gone := [row for row, own in _open_rows(db) if own == table and row.name not in names]:
        # A row was corrected, and not just dropped, if another now gives its tags to a recording
        # that the store held without them.
        held = _tags_by_row(db, rows)
        spare = [
            row.tags for row in rows if held[row] and not any(_has(each, row) for each in held[row])
        ]
        for row in gone:
            if row.tags in spare:
                spare.remove(row.tags)
                put(row, "")
    for row in unused:
        put(row, f"this row of {table} matches no recording")


def _has(tags: Mapping[str, str], row: TagRow) -> bool:
    return all(tags.get(key) == value for key, value in json.loads(row.tags).items())


def _tags_by_row(
    db: sqlite3.Connection, rows: Iterable[TagRow]
) -> dict[TagRow, list[dict[str, str]]]:
    """The tags of the recordings that each row names."""
    named, found, tags = defaultdict(list), defaultdict(list), read_tags(db)
    for row in rows:
        named[row.name].append(row)
        named[row.place].append(row)
    for path, identity in db.execute("SELECT path, identity FROM recordings") if named else ():
        for row in (row for name in names_of(Path(path)) for row in named.get(name, ())):
            found[row].append(tags[identity])
    return found


def _open_rows(db: sqlite3.Connection) -> list[tuple[TagRow, str]]:
    """With their tables. One is mended once a recording that it names has its tags."""
    query = "SELECT name, marks, tags, source FROM missing WHERE cause != '' AND kind = ?"
    noted = [(TagRow(*each[:3]), each[3]) for each in db.execute(query, (ROW,))]
    held = _tags_by_row(db, (row for row, _ in noted)) if noted else {}
    return [(row, own) for row, own in noted if not any(_has(each, row) for each in held[row])]


def unmatched_rows(db: sqlite3.Connection) -> Iterator[Missing]:
    """The rows of tables of tags that still match nothing."""
    for row, table in sorted(_open_rows(db)):
        cause = f"this row of {table} matches no recording"
        yield describe(db, ROW, row.name, cause, json.loads(row.tags), table, row.name, row.tags)


def missing_inputs(db: sqlite3.Connection, settings: Set[str]) -> Iterator[Missing]:
    """The inputs that the results of some settings lack."""
    query = """SELECT build, settings IN (SELECT value FROM json_each(?)), decided, cause,
        tags, marks FROM missing WHERE kind = ? AND name = ?"""
    for name in sorted(open_inputs(db)):
        tries = db.execute(query, (json.dumps(list(settings)), INPUT, name)).fetchall()
        for build in sorted({each[0] for each in tries}):
            # One log is an input of each build. What was kept without a build may be of any.
            own = [e for e in tries if e[0] == build or not (e[3] or (e[0] and build))]
            *_, cause, tags, marks = max(own, key=lambda each: each[1:4])
            if cause:
                yield describe(db, INPUT, name, cause, json.loads(tags), name, build, marks)


def merge_missing(db: sqlite3.Connection, theirs: sqlite3.Connection) -> None:
    """Of two notes on one thing, the later holds."""
    db.executemany(_PUT, theirs.execute("SELECT * FROM missing"))
