"""Camera frames around the worst events."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence

from closecall.core.frames import SECOND
from closecall.detectors import COUNTABLE, ENCOUNTER
from closecall.store.database import Store

AROUND = -2 * SECOND, -SECOND, 0, SECOND
"""The times from an event for which a frame is kept."""
_WORST = (
    *(
        (
            "events",
            f"kind = '{name}' AND status != 'ruled out'",
            "severity DESC",
            10 + 10 * own.urgent,
        )
        for name, own in (*COUNTABLE.items(), (ENCOUNTER.name, ENCOUNTER))
    ),
    ("peaks", "measure = 'btn' AND peaks.set_aside IS NULL", "value DESC", 10),
    ("demands", "role = 'ego'", "reserve", 5),
)


def wanted_times(store: Store, paths: Sequence[str]) -> dict[str, dict[int, list[int]]]:
    """For the worst events of some inputs together: the times, by path and by recording."""
    found: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    with store.transaction() as db:
        for table, condition, order, count in _WORST:
            query = f"""SELECT path, recording, stamp FROM {table} JOIN recordings ON recording = id
                WHERE id IN (SELECT max(id) FROM recordings
                    WHERE path IN (SELECT value FROM json_each(?)) GROUP BY path)
                AND {condition} ORDER BY {order} LIMIT ?"""
            for path, key, stamp in db.execute(query, (json.dumps(paths), count)):
                found[path][key] += [stamp + each for each in AROUND]
    return found


def save_pictures(store: Store, key: int, pictures: Mapping[int, bytes]) -> None:
    """Put them in place of those that a recording had."""
    with store.transaction(write=True) as db:
        db.execute("DELETE FROM pictures WHERE recording = ?", (key,))
        rows = [(key, *each) for each in pictures.items()]
        db.executemany("INSERT INTO pictures VALUES (?, ?, ?)", rows)


def read_pictures(store: Store, key: int, stamp: int) -> list[tuple[float, bytes]]:
    """Those around a moment, each with its seconds from it."""
    query = "SELECT stamp, data FROM pictures WHERE recording = ? AND stamp BETWEEN ? AND ?"
    span = stamp + AROUND[0] - SECOND // 2, stamp + AROUND[-1] + SECOND // 2
    with store.transaction() as db:
        rows = db.execute(f"{query} ORDER BY stamp", (key, *span)).fetchall()
    # Events that lie close together have frames in each other's seconds.
    nearest = {min(rows, key=lambda row: abs(row[0] - stamp - each)) for each in AROUND if rows}
    return [((own - stamp) / SECOND, data) for own, data in sorted(nearest)]
