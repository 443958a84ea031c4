"""Join stores, in any order, without counting anything twice."""

import sqlite3
from collections.abc import Iterable, Sequence
from typing import Any

from closecall.events import KEPT
from closecall.store.database import Store
from closecall.store.write import SAME_DRIVING, Saved, overlaps


def merge(target: Store, source: Store) -> Saved:
    """Add all of one store to another. Of two analyses of a recording, the later stays."""
    saved = Saved()
    with source.transaction() as theirs, target.transaction(write=True) as db:
        for table in ("settings", "reviews"):
            _put(db, table, theirs.execute(f"SELECT * FROM {table}"))
        cursor = theirs.execute("SELECT * FROM recordings ORDER BY id")
        names = [column[0] for column in cursor.description]
        for key, *values in cursor.fetchall():
            row = dict(zip(names, [None, *values], strict=True))
            same = db.execute(f"SELECT analysed, content FROM recordings WHERE {SAME_DRIVING}", row)
            rivals = same.fetchall()
            saved.replaced += bool(rivals)
            if any(rival >= (row["analysed"], row["content"]) for rival in rivals):
                continue
            db.execute(f"DELETE FROM recordings WHERE {SAME_DRIVING}", row)
            saved.overlaps += overlaps(db, row)
            marks = ", ".join(f":{name}" for name in names)
            new = db.execute(f"INSERT INTO recordings VALUES ({marks})", row).lastrowid
            for table in ("exposure", "peaks", "clips"):
                rows = theirs.execute(f"SELECT * FROM {table} WHERE recording = ?", (key,))
                _put(db, table, ((new, *each[1:]) for each in rows))
        db.execute(
            """DELETE FROM clips WHERE rowid IN (SELECT clip FROM (
                SELECT clips.rowid AS clip, aside, row_number() OVER (
                    PARTITION BY settings, measure, aside ORDER BY severity DESC, stamp) AS place
                FROM clips JOIN recordings ON recording = id)
            WHERE place > CASE WHEN aside THEN ? ELSE ? END)""",
            (KEPT[True], KEPT[False]),
        )
        saved.other_settings = db.execute("SELECT count(*) FROM settings").fetchone()[0] > 1
    return saved


def _put(db: sqlite3.Connection, table: str, rows: Iterable[Sequence[Any]]) -> None:
    marks = ", ".join("?" for _ in db.execute(f"PRAGMA table_info({table})"))
    db.executemany(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", rows)
