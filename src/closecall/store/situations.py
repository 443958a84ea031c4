"""Situation time and mined scenarios of a store's recordings."""

import json
import sqlite3
from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any

from closecall.events import Scenario
from closecall.pipeline import Result
from closecall.settings import Settings
from closecall.store.database import Store
from closecall.store.read import CHOSEN, choose_settings, rows_of
from closecall.support.errors import InputError

GROUPS = {"situations", "mining"}


@dataclass(frozen=True)
class MinedRecordings:
    """The recordings that hold situations and scenarios, in order of time."""

    recordings: list[dict[str, Any]]
    """Their rows, with the seconds and metres of each."""
    unsurveyed: int
    """Recordings from a release that kept neither."""

    @property
    def km(self) -> float:
        """The distance driven in them."""
        return float(sum(recording["metres"] for recording in self.recordings)) / 1000

    @property
    def simulated(self) -> bool:
        """Whether any of it comes from closecall's simulator."""
        return any(recording["simulated"] for recording in self.recordings)


def save_situations(db: sqlite3.Connection, key: int, result: Result, settings: Settings) -> None:
    """Put them in place of what the recording had."""
    for table in ("surveys", "situations", "scenarios"):
        db.execute(f"DELETE FROM {table} WHERE recording = ?", (key,))
    rules = json.dumps(settings.values(GROUPS), sort_keys=True)
    db.execute("INSERT INTO surveys VALUES (?, ?)", (key, rules))
    db.executemany(
        "INSERT INTO situations VALUES (?, ?, ?, ?, ?, ?)",
        [(key, *cell, seconds) for cell, seconds in result.situations.items()],
    )
    db.executemany(
        "INSERT INTO scenarios VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [(key, *astuple(scenario)) for scenario in result.scenarios],
    )


def refuse_mixed(store: Store, rules: Sequence[str], group: str, command: str) -> None:
    """Results that differ in settings that start with ``group`` are never pooled."""
    first, *others = [json.loads(each) for each in sorted(set(rules))] or [{}]
    for other in others:
        for name in first:
            if name.startswith(group) and first[name] != other.get(name):
                raise InputError(
                    f"{store.path}: holds results with {name}={first[name]} and with"
                    f" {other.get(name)}. Run `closecall {command}` on them again with the same"
                    " settings, or keep them in separate stores."
                )


def choose_mined(store: Store, group: str, settings: Sequence[str] = ()) -> MinedRecordings:
    """Choose the recordings for an estimate that depends on one group of settings."""
    keys = choose_settings(store, settings)
    with store.transaction() as db:
        recordings = rows_of(db.execute(CHOSEN, [json.dumps(keys)]))
        rules = dict(db.execute("SELECT recording, rules FROM surveys").fetchall())
        query = (
            "SELECT total(seconds) seconds, total(metres) metres FROM exposure WHERE recording = ?"
        )
        usable = [
            each | rows_of(db.execute(query, [each["id"]]))[0]
            for each in recordings
            if each["id"] in rules
        ]
    refuse_mixed(store, [rules[each["id"]] for each in usable], group, "analyze")
    return MinedRecordings(usable, len(recordings) - len(usable))


def read_situations(store: Store, mined: MinedRecordings) -> list[tuple[Any, ...]]:
    """Rows of a recording's place among these, a cell's fields and its seconds."""
    with store.transaction() as db:
        return [
            (place, *row[1:])
            for place, recording in enumerate(mined.recordings)
            for row in db.execute("SELECT * FROM situations WHERE recording = ?", [recording["id"]])
        ]


def read_scenarios(
    store: Store, mined: MinedRecordings, category: str
) -> list[tuple[int, Scenario]]:
    """One category's scenarios, each with its recording's place among these."""
    names = ", ".join(field.name for field in fields(Scenario))
    query = f"SELECT {names} FROM scenarios WHERE recording = ? AND category = ? ORDER BY elapsed"
    with store.transaction() as db:
        return [
            (place, Scenario(*row))
            for place, recording in enumerate(mined.recordings)
            for row in db.execute(query, (recording["id"], category))
        ]
