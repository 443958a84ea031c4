"""Put analysed recordings into a store."""

from __future__ import annotations

import json
import os
import sqlite3
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field
from datetime import datetime, timezone
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from closecall.core.input_names import episode_path, file_of, is_in_memory, split_episode
from closecall.core.measures import severity
from closecall.core.notes import by_name
from closecall.core.version import __version__
from closecall.detectors import BAND_KMH, KEPT
from closecall.detectors.margins import Demand
from closecall.store.collisions import save_collisions, save_events
from closecall.store.database import Store
from closecall.store.edits import REMOVED, for_build, inherit, read_edits, tag
from closecall.store.situations import save_situations
from closecall.store.traces import save_trace, undecided

if TYPE_CHECKING:
    from closecall.io import Recording
    from closecall.metrics import Behaviour
    from closecall.pipeline import Result
    from closecall.settings import Settings

LIVE = "(live)"
"""Stands for the path of a recording that came from topics."""
SAME_DRIVING = """id IS NOT :id AND settings = :settings AND (content = :content
    OR (path = :path AND drive = :drive AND :objects != ''))"""
"""Finds earlier analyses of a recording, or of the same bag by another topic or mounting."""


@dataclass
class Saved:
    """What saving did, beyond adding."""

    keys: list[int] = field(default_factory=list)
    """Of the recordings saved."""
    replaced: int = 0
    warnings: list[str] = field(default_factory=list)
    other_settings: bool = False


def save(
    store: Store,
    results: Sequence[tuple[Recording, Result]],
    settings: Settings,
    behaviour: Behaviour,
    continuing: int | None = None,
    tags: Mapping[str, str] = {},
) -> Saved:
    """Store all of one input's results or none, each in place of an earlier analysis of it.

    ``continuing`` is the key of a live recording that has grown into the one result given.
    """
    from closecall.pipeline import (
        settings_digest,  # here, as reading a store needs none of the chain
    )

    settings_id, content = settings_digest(settings, behaviour)
    saved = Saved()
    with store.transaction(write=True) as db:
        db.execute("INSERT OR IGNORE INTO settings VALUES (?, ?)", (settings_id, content))
        for recording, result in results:
            row = _describe(recording, result) | {"settings": settings_id, "id": continuing}
            row |= {name: for_build(getattr(result, name), tags) for name in ("content", "drive")}
            if continuing:
                earlier = "WHERE content = (SELECT content FROM recordings WHERE id = :id)"
                db.execute(f"UPDATE reviews SET content = :content {earlier}", row)
                db.execute(f"UPDATE OR IGNORE edits SET content = :content {earlier}", row)
                db.execute(f"UPDATE OR REPLACE marks SET content = :content {earlier}", row)
                db.execute(
                    f"UPDATE decisions SET content = :content, drive = :drive {earlier}", row
                )
            saved.replaced += replace_earlier(db, row)
            key = _insert(db, row, result)
            saved.keys.append(key)
            save_trace(db, key, result.trace)
            saved.warnings += undecided(db, key)
            # What someone has set by hand since a live recording began is not undone.
            saved.warnings += _tag(db, row, {} if continuing else tags)
            save_events(db, "takeovers", key, result.takeovers)
            save_collisions(db, key, result, settings)
            save_events(db, "conflicts", key, result.conflicts)
            save_situations(db, key, result, settings)
            _keep_clips(db, key, settings_id, result)
        saved.other_settings = db.execute("SELECT count(*) FROM settings").fetchone()[0] > 1
    return saved


def now() -> str:
    """The time, as a store writes it."""
    return datetime.now(timezone.utc).isoformat(timespec="seconds")


def spell_path(path: Path) -> str:
    """A path, as a store writes it."""
    if path != Path(LIVE) and not is_in_memory(path):
        file, episode = split_episode(path)
        path = episode_path(file.resolve(), episode)
    return os.fsencode(path).decode(errors="backslashreplace")


def is_from(recording: Mapping[str, Any], path: Path) -> bool:
    """Whether a stored recording is that input, or an episode of it."""
    return spell_path(path) in (recording["path"], str(file_of(Path(recording["path"]))))


def _describe(recording: Recording, result: Result) -> dict[str, Any]:
    return {
        "content": result.content,
        "drive": result.drive,
        "path": spell_path(recording.path),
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
        "analysed": now(),
    }


def replace_earlier(db: sqlite3.Connection, row: dict[str, Any]) -> int:
    """Drop the earlier analyses of a recording, hand on their tags, and count them."""
    earlier = db.execute(f"SELECT content FROM recordings WHERE {SAME_DRIVING}", row).fetchall()
    for (content,) in earlier:
        inherit(db, row["content"], content)
    return db.execute(f"DELETE FROM recordings WHERE {SAME_DRIVING}", row).rowcount


def _tag(db: sqlite3.Connection, row: dict[str, Any], tags: Mapping[str, str]) -> list[str]:
    warnings = [
        f"its tag {key} was {old}, and is now {tags[key]}. Only the tag build keeps two analyses of"
        " one drive apart."
        for key, old in tag(db, row["content"], tags).items()
    ]
    if read_edits(db, REMOVED, row["content"])[row["content"]]:
        warnings.append(
            "it was removed from the store, and still does not count. To undo that:"
            f" closecall recordings STORE --restore {row['content'][:10]}"
        )
    return warnings


def _insert(db: sqlite3.Connection, row: dict[str, Any], result: Result) -> int:
    marks = ", ".join(f":{name}" for name in row)
    updates = ", ".join(f"{name} = :{name}" for name in row)
    added = db.execute(
        f"INSERT INTO recordings ({', '.join(row)}) VALUES ({marks})"
        f" ON CONFLICT (id) DO UPDATE SET {updates}",
        row,
    )
    key = int(row["id"] or added.lastrowid or 0)
    for table in ("exposure", "driving", "peaks", "demands"):
        db.execute(f"DELETE FROM {table} WHERE recording = ?", (key,))
    by_mode = result.exposure.by_mode
    cells = np.argwhere(by_mode[..., 0]).tolist()
    rows = [(key, mode, band * BAND_KMH, *by_mode[mode, band]) for mode, band in cells if mode]
    db.executemany("INSERT INTO driving VALUES (?, ?, ?, ?, ?)", rows)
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
    db.executemany(
        f"INSERT INTO demands VALUES (?{', ?' * len(Demand._fields)})",
        [(key, *demand) for demand in result.demands],
    )
    return key


def _keep_clips(db: sqlite3.Connection, key: int, settings_id: str, result: Result) -> None:
    """Keep the clips that are among the worst of the whole store, packing only new ones."""
    clips = {
        (peak.measure, peak.stamp, bool(peak.set_aside), severity(peak.measure, peak.value)): clip
        for peak, clip in result.clips.items()
    } | {(d.measure, d.stamp, d.manual, -d.reserve): c for d, c in result.demand_clips.items()}
    rows = db.execute(
        "SELECT clips.rowid, recording, clips.frames, measure, stamp, aside, severity"
        " FROM clips CROSS JOIN recordings ON recording = id WHERE settings = ?",
        (settings_id,),
    )
    ranked: list[tuple[Any, ...]] = []  # what tells the peak, and its row or 0 for a new one
    stale = []
    for rowid, recording, frames, *peak in rows.fetchall():
        clip = clips.get(tuple(peak)) if recording == key else None
        if recording == key and (clip is None or len(clip.time) != frames):
            stale.append(rowid)
            continue
        ranked.append((*peak, rowid))
        if clip:
            del clips[tuple(peak)]
    ranked += [(*peak, 0) for peak in clips]
    db.executemany("DELETE FROM clips WHERE rowid = ?", [(rowid,) for rowid in stale])

    places: Counter[tuple[str, bool]] = Counter()
    for measure, stamp, aside, value, rowid in sorted(ranked, key=lambda r: (-r[3], r[1])):
        places[measure, aside] += 1
        if places[measure, aside] > KEPT[aside]:
            db.execute("DELETE FROM clips WHERE rowid = ?", (rowid,))
        elif not rowid:
            clip = clips[measure, stamp, aside, value]
            row = key, measure, stamp, aside, value, len(clip.time), clip.to_bytes()
            db.execute("INSERT INTO clips VALUES (?, ?, ?, ?, ?, ?, ?)", row)
