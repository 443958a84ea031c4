"""Take peaks and exposure out of a store, never mixing settings unasked."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from closecall.errors import InputError
from closecall.scene import Floats
from closecall.store.database import Store

# Of a recording analysed under several of the chosen settings, the latest analysis counts.
_CHOSEN = """WITH chosen AS (
    SELECT * FROM recordings WHERE id IN (
        SELECT max(id) FROM recordings
        WHERE settings IN (SELECT value FROM json_each(:settings)) GROUP BY content))"""


@dataclass(frozen=True)
class Sample:
    """One measure's peaks, and the driving that they come from."""

    values: Floats
    set_aside: Floats
    km: float
    hours: float
    recordings: int
    simulated: int
    settings: list[str]


def contents(store: Store) -> list[dict[str, Any]]:
    """Sum up a store for each set of settings, with the values in which the sets differ."""
    with store.transaction() as db:
        rows = db.execute(
            """SELECT settings.id, settings.content, count(*),
                total((SELECT total(metres) FROM exposure WHERE recording = recordings.id)),
                total((SELECT total(seconds) FROM exposure WHERE recording = recordings.id))
            FROM settings JOIN recordings ON settings.id = recordings.settings
            GROUP BY settings.id ORDER BY min(recordings.id)"""
        ).fetchall()
    values = [json.loads(row[1]) for row in rows]
    names = sorted({name for each in values for name in each})
    differing = [name for name in names if any(v.get(name) != values[0].get(name) for v in values)]
    return [
        {
            "id": key,
            "recordings": count,
            "km": metres / 1000,
            "hours": seconds / 3600,
            "differs": {name: each.get(name) for name in differing},
        }
        for (key, _, count, metres, seconds), each in zip(rows, values, strict=True)
    ]


def spell_contents(entry: dict[str, Any]) -> str:
    """Put one entry of ``contents`` on a line."""
    differs = "".join(f", {name}={value}" for name, value in entry["differs"].items())
    return f"{entry['recordings']} recordings, {entry['km']:.1f} km{differs}"


def _choose(store: Store, wanted: Sequence[str]) -> list[str]:
    held = contents(store)
    keys = [entry["id"] for entry in held]
    unknown = [key for key in wanted if key not in keys]
    if not unknown and (wanted or len(held) <= 1):
        return list(wanted) or keys
    cause = f"holds no settings {unknown[0]}" if unknown else "holds results of different settings"
    choices = "".join(f"\n  --settings {each['id']}    # {spell_contents(each)}" for each in held)
    raise InputError(f"{store.path}: {cause}. Choose one, or several to pool them:{choices}")


def read_sample(store: Store, measure: str, settings: Sequence[str] = ()) -> Sample:
    """Read the peaks made with the store's only settings, or with the ones named."""
    keys = _choose(store, settings)
    arguments = {"settings": json.dumps(keys), "measure": measure}
    with store.transaction() as db:
        count, simulated = db.execute(
            f"{_CHOSEN} SELECT count(*), total(simulated) FROM chosen", arguments
        ).fetchone()
        metres, seconds = db.execute(
            f"{_CHOSEN} SELECT total(metres), total(seconds)"
            " FROM exposure JOIN chosen ON recording = chosen.id",
            arguments,
        ).fetchone()
        rows = db.execute(
            f"{_CHOSEN} SELECT value, peaks.set_aside IS NULL"
            " FROM peaks JOIN chosen ON recording = chosen.id WHERE measure = :measure",
            arguments,
        ).fetchall()
    values, counted = np.array(rows, np.float64).reshape(-1, 2).T
    return Sample(
        np.sort(values[counted == 1]),
        np.sort(values[counted == 0]),
        metres / 1000,
        seconds / 3600,
        count,
        int(simulated),
        keys,
    )
