"""Put analysed recordings into a store."""

import hashlib
import json
import os
import sqlite3
from collections.abc import Sequence
from dataclasses import astuple, dataclass, field
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

import numpy as np

from closecall import __version__
from closecall.events import BAND_KMH
from closecall.notes import by_name
from closecall.pipeline import METHOD_VERSION, Result
from closecall.settings import Settings
from closecall.sources import Recording
from closecall.store.database import Store
from closecall.threat import Behaviour


@dataclass
class Saved:
    """What saving did, beyond adding."""

    settings: str
    replaced: int = 0
    overlaps: list[str] = field(default_factory=list)
    """Stored recordings that seem to hold some of the same driving."""
    other_settings: bool = False


def shaping(settings: Settings, behaviour: Behaviour) -> dict[str, Any]:
    """All that shapes the values, by dotted name. What merely picks the input is left out."""
    content = {
        f"{group}.{name}": value
        for group, values in settings.model_dump(exclude={"input"}).items()
        for name, value in values.items()
    }
    laws = json.dumps(behaviour.laws().round(9).tolist())
    return content | {"risk.behaviour": _digest(laws), "method": METHOD_VERSION}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def save(
    store: Store,
    results: Sequence[tuple[Recording, Result]],
    settings: Settings,
    behaviour: Behaviour,
) -> Saved:
    """Store all of one input's results or none, each in place of an earlier analysis of it."""
    content = json.dumps(shaping(settings, behaviour), sort_keys=True)
    saved = Saved(_digest(content))
    with store.transaction(write=True) as db:
        db.execute("INSERT OR IGNORE INTO settings VALUES (?, ?)", (saved.settings, content))
        for recording, result in results:
            row = _describe(recording, result) | {"settings": saved.settings}
            # Another object topic of the same bag is the same driving.
            saved.replaced += db.execute(
                "DELETE FROM recordings WHERE settings = :settings AND (content = :content"
                " OR (path = :path AND drive = :drive AND objects != :objects))",
                row,
            ).rowcount
            if result.exposure.metres.any():
                saved.overlaps += _overlaps(db, row)
            _insert(db, row, result)
        saved.other_settings = db.execute("SELECT count(*) FROM settings").fetchone()[0] > 1
    return saved


def _describe(recording: Recording, result: Result) -> dict[str, Any]:
    return {
        "content": result.content,
        "drive": result.drive,
        "path": os.fsencode(recording.path.resolve()).decode(errors="backslashreplace"),
        "ego": recording.ego,
        "objects": recording.objects,
        "simulated": recording.simulated,
        "first_stamp": result.first_stamp,
        "last_stamp": result.last_stamp,
        "frames": result.frames,
        "sightings": result.sightings,
        "set_aside": json.dumps(result.set_aside, sort_keys=True),
        "notes": json.dumps(by_name(result.notes)),
        "version": __version__,
        "analysed": datetime.now(timezone.utc).isoformat(timespec="seconds"),
    }


def _overlaps(db: sqlite3.Connection, row: dict[str, Any]) -> list[str]:
    """Find the same ego motion elsewhere, a file that has changed, or a part of a split bag."""
    found = db.execute(
        """SELECT path FROM recordings WHERE drive = :drive AND ego = :ego AND settings = :settings
        UNION SELECT path FROM recordings
        WHERE (path IN (:path, :folder) OR (path > :path || '/' AND path < :path || '0'))
            AND ego = :ego AND settings = :settings
            AND first_stamp < :last_stamp AND last_stamp > :first_stamp""",
        row | {"folder": str(Path(row["path"]).parent)},
    )
    return [path for (path,) in found]


def _insert(db: sqlite3.Connection, row: dict[str, Any], result: Result) -> None:
    names = ", ".join(row)
    marks = ", ".join(f":{name}" for name in row)
    key = db.execute(f"INSERT INTO recordings ({names}) VALUES ({marks})", row).lastrowid
    seconds, metres = result.exposure.seconds, result.exposure.metres
    db.executemany(
        "INSERT INTO exposure VALUES (?, ?, ?, ?, ?)",
        [
            (key, band * BAND_KMH, (band + 1) * BAND_KMH, seconds[band], metres[band])
            for band in np.flatnonzero(seconds).tolist()
        ],
    )
    db.executemany(
        "INSERT INTO peaks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [(key, *astuple(peak)) for peak in result.peaks],
    )
