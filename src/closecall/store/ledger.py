"""Choose the recordings that a question is about, and count the driving that they share once.

Nothing is dropped when a recording is added. Which of two copies counts is worked out here, from
what they hold, so the order in which they came changes nothing.
"""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from closecall.core.errors import InputError
from closecall.core.frames import Floats, Ints, Mode
from closecall.dedup import SAME, UNDECIDED, Trace
from closecall.dedup.trace import MILLISECOND
from closecall.detectors.exposure import BAND_KMH, BANDS, band_of
from closecall.detectors.takeovers import AUTOMATED as AUTOMATED
from closecall.detectors.takeovers import MANUAL as MANUAL
from closecall.store.blind import blindness_of
from closecall.store.database import Store
from closecall.store.edits import BUILD, OVERLAP, REMOVED, read_edits, read_tags
from closecall.store.read import CHOSEN, choose_settings, contents, rows_of
from closecall.store.traces import read_trace

ALL = "all"
Row = dict[str, Any]
"""A row of ``recordings``, with its ``tags``. ``own_km`` are those of the chosen driving, ``km``
those of them that count here, and ``all_km`` the same for any driving. If it is ``blind``, its
events count, but the lack of them shows nothing."""

# Recordings of an older format have no trace, but their peaks can give a copy away.
_ALIKE = """SELECT group_concat(DISTINCT recording) FROM peaks WHERE measure = 'btn'
GROUP BY stamp / 50000000, round(ego_x), round(ego_y), round(distance), round(value, 2)
HAVING count(DISTINCT recording) > 1"""


@dataclass(frozen=True)
class Selection:
    """Which of a store's driving a question is about."""

    settings: Sequence[str] = ()
    where: Sequence[tuple[str, str]] = ()
    """Tags. Of several values for one key, any will do."""
    driving: str = AUTOMATED
    contents: Set[str] | None = None
    """Only these recordings, even if they were removed."""
    once: bool = True
    """False keeps the events of every copy, for a search by id."""

    def admits(self, tags: dict[str, str]) -> bool:
        """Whether something with these tags is meant. An empty value asks for no such tag."""
        return all((key, tags.get(key, "")) in self.where for key, _ in self.where)


class Link(NamedTuple):
    """Leads from a recording to another with some of the same driving."""

    other: Row
    offset: int
    """Milliseconds from its trace's time to the other's."""
    stamp_offset: int
    """Nanoseconds from its stamps to the other's."""


class Ledger:
    """The chosen recordings in order of time. Use it within one transaction."""

    def __init__(self, db: sqlite3.Connection, selection: Selection, recordings: list[Row]) -> None:
        self._db, self.selection = db, selection
        removals = read_edits(db, REMOVED)
        for each in recordings:
            each["removed"] = None if selection.contents else removals[each["content"]].get("")
        self.recordings = [each for each in recordings if not each["removed"]]
        self.removed = [each for each in recordings if each["removed"]]
        self.unassessed: list[Row] = []
        """Recordings that the question leaves out, as they lack its measure."""
        self.links: defaultdict[int, list[Link]] = defaultdict(list)
        self.undecided: list[tuple[Row, Row]] = []
        """Pairs that may share driving, and both count. The second is the lesser."""
        self.replayed: list[tuple[Row, Row]] = []
        """Pairs that share driving under two builds, and both count."""
        self.alike: set[tuple[int, int]] = set()
        """All pairs in which closecall has seen a likeness, whatever was decided since."""
        self._spans: dict[int, Ints] = {}
        if selection.once:
            self._link()
        self.bands = {
            each["id"]: self._exposure(each, selection.driving) for each in self.recordings
        }
        """Each recording's kilometres and hours for each band of speed, as far as they count."""
        for each in recordings:
            counted = self.bands.get(each["id"])
            plain = counted is not None and each["id"] not in self.links
            own = counted if plain else self._exposure(each, selection.driving, once=False)
            each["own_km"], each["km"] = (
                0.0 if a is None else float(a[:, 0].sum()) for a in (own, counted)
            )
            whole = selection.driving == ALL or not (
                each["has_modes"] or selection.driving == MANUAL
            )
            each["all_km"] = each["km"] if whole else float(self._exposure(each, ALL)[:, 0].sum())

    def use(self, db: sqlite3.Connection) -> None:
        """Go on in another transaction."""
        self._db = db

    def _link(self) -> None:
        held, decided = (
            {each["id"]: each for each in self.recordings},
            read_edits(self._db, OVERLAP),
        )
        for own, other, verdict, offset, stamp_offset in self._overlaps(held):
            one, two = held[own], held[other]
            self.alike.add((own, other))
            said = decided[min(one["content"], two["content"])].get(
                max(one["content"], two["content"])
            )
            verdict = said.value if said else verdict
            builds = {each["tags"].get(BUILD) for each in (one, two)} - {None}
            if verdict == SAME and len(builds) < 2:
                self.links[own].append(Link(two, offset, stamp_offset * MILLISECOND))
            elif verdict in (SAME, UNDECIDED) and rank(one) > rank(two):
                (self.undecided if len(builds) < 2 else self.replayed).append((one, two))

    def _overlaps(self, held: dict[int, Row]) -> Iterator[tuple[int, int, str, int, int]]:
        rows = self._db.execute("SELECT * FROM overlaps ORDER BY recording, other")
        yield from (row for row in rows.fetchall() if row[0] in held and row[1] in held)
        if len(held) > 1 and not all(each["traced"] for each in held.values()):
            groups = {group for (group,) in self._db.execute(_ALIKE)}
            keys = ([key for key in map(int, group.split(",")) if key in held] for group in groups)
            pairs = {(a, b) for each in keys for a in each for b in each[:50] if a != b}
            for a, b in sorted(pairs | {(b, a) for a, b in pairs}):
                if not (held[a]["traced"] and held[b]["traced"]):
                    yield a, b, UNDECIDED, 0, 0

    def spans(self, recording: Row) -> Ints:
        """When a recording has exposure, in its trace's time."""
        if (key := recording["id"]) not in self._spans:
            trace = read_trace(self._db, key)
            ends = np.array([[recording["first_stamp"], recording["last_stamp"]]]) // MILLISECOND
            self._spans[key] = trace.spans() if trace else ends
        return self._spans[key]

    def covers(self, recording: Row, stamp: int, before: int, after: int) -> bool:
        """Whether a recording has unbroken frames from some time before a stamp to some after."""
        first, last = (stamp - before) // MILLISECOND, (stamp + after) // MILLISECOND
        # Where a clock was reset, a stamp is in each pass.
        shifts = (
            np.unique(trace.shift)
            if recording["rewinds"] and (trace := read_trace(self._db, recording["id"]))
            else [0]
        )
        spans = self.spans(recording)
        return any(((spans[:, 0] <= first + s) & (spans[:, 1] >= last + s)).any() for s in shifts)

    def is_shared(self, recording: Row, stamp: int, before: int = 0, after: int = 0) -> bool:
        """Whether a moment counts in another recording instead."""
        return any(
            rank(link.other) > rank(recording)
            and self.covers(link.other, stamp + link.stamp_offset, before, after)
            for link in self.links.get(recording["id"], ())
        )

    def own_shares(self, recording: Row) -> tuple[Trace | None, Floats] | None:
        """How much of each interval counts here; None if all of it does."""
        higher = [
            each
            for each in self.links.get(recording["id"], ())
            if rank(each.other) > rank(recording)
        ]
        if not higher:
            return None
        trace = read_trace(self._db, recording["id"])
        time = trace.time if trace else self.spans(recording)[0]
        spans = np.concatenate([self.spans(link.other) - link.offset for link in higher])
        start, stop = spans[np.argsort(spans[:, 0])].T
        start[1:] = np.maximum(start[1:], np.maximum.accumulate(stop)[:-1])
        length = np.maximum(stop - start, 0)
        edges, done = (
            np.column_stack([start, start + length]),
            np.column_stack([length * 0, length]),
        )
        shared = np.interp(time, np.append(-(2**62), edges), np.append(0, done.cumsum()))
        return trace, np.clip(1 - np.diff(shared) / np.maximum(np.diff(time), 1), 0, 1).round(6)

    def _exposure(self, recording: Row, driving: str, once: bool = True) -> Floats:
        key, mode = recording["id"], None
        if driving == MANUAL or (driving == AUTOMATED and recording["has_modes"]):
            mode = Mode.MANUAL if driving == MANUAL else Mode.ENGAGED
        amounts = np.zeros((BANDS, 2))
        trace, shares = (once and self.own_shares(recording)) or (None, np.ones(1))
        if trace:
            seconds, speed = trace.intervals()
            seconds = seconds * shares * (trace.mode[:-1] == mode if mode else 1)
            np.add.at(
                amounts, band_of(speed), np.column_stack([seconds * speed / 1000, seconds / 3600])
            )
            return amounts
        table = f"driving WHERE mode = {mode.value} AND" if mode else "exposure WHERE"
        query = f"SELECT from_kmh, metres / 1000, seconds / 3600 FROM {table} recording = ?"
        for kmh, *amount in self._db.execute(query, (key,)):
            amounts[kmh // BAND_KMH] = amount
        return amounts * shares


def short_id(recording: Row) -> str:
    """A name that tells a recording in any store."""
    return str(recording["content"][:10])


def rank(recording: Row) -> tuple[Any, ...]:
    """Shared driving counts in the recording that knows the most about it."""
    known = not recording["blind"], recording["traced"], recording["has_modes"]
    return *known, round(recording["seconds"], 1), recording["frames"], recording["content"]


def choose(store: Store, db: sqlite3.Connection, selection: Selection) -> list[Row]:
    """The recordings that a selection names, with those that were removed."""
    keys = choose_settings(store, selection.settings)
    query = f"""SELECT *, id IN (SELECT recording FROM traces WHERE recording = id) AS traced,
        id IN (SELECT recording FROM driving WHERE recording = id) AS has_modes,
        instr(notes, '"rewind"') OR path = '(live)' AS rewinds,
        (SELECT total(seconds) FROM exposure WHERE recording = id) AS seconds,
        CASE WHEN id IN (SELECT recording FROM searches) THEN (SELECT count(*) FROM collisions
            WHERE recording = id AND status != 'ruled out') END AS collisions
        FROM ({CHOSEN}) ORDER BY first_stamp, path, content"""
    recordings, tags = rows_of(db.execute(query, [json.dumps(keys)])), read_tags(db)
    for each in recordings:
        each["tags"], each["blind"] = tags[each["content"]], blindness_of(each)
    chosen = [each for each in recordings if selection.admits(each["tags"])]
    if selection.contents:
        return [each for each in chosen if each["content"] in selection.contents]
    known = {pair for each in tags.values() for pair in each.items()}
    # A misspelt value among several would quietly leave its driving out.
    unknown = [
        f"{key}={value}" for key, value in selection.where if value and (key, value) not in known
    ]
    if unknown or (recordings and not chosen):
        asked = unknown[:1] or [f"{key}={value}" for key, value in selection.where]
        held = ", ".join(f"{key}={value}" for key, value in sorted(known)[:30])
        raise InputError(
            f"{store.path}: no recording is tagged {' and '.join(asked)}. "
            + (f"Its tags are {held}." if held else "Add tags with `closecall recordings`.")
        )
    return chosen


def open_ledger(store: Store, db: sqlite3.Connection, selection: Selection) -> Ledger:
    """The ledger of all that a selection names."""
    return Ledger(db, selection, choose(store, db, selection))


def counted_contents(store: Store) -> list[Row]:
    """Sum up a store for each set of settings, with all driving counted once."""
    with store.transaction() as db:
        held = contents(store)
        for each in held:
            ledger = open_ledger(store, db, Selection([each["id"]], driving=ALL))
            km, hours = sum(ledger.bands.values(), np.zeros((1, 2))).sum(axis=0).tolist()
            each |= {"recordings": len(ledger.recordings), "km": km, "hours": hours}
    return held
