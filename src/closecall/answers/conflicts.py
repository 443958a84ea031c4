"""Which conflicts are there?"""

import json
import marshal
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import fields
from operator import attrgetter
from typing import Any

import numpy as np

from closecall.answers.collisions import moment, reviewed
from closecall.answers.records import Part
from closecall.detectors.conflicts import TYPES, Conflict
from closecall.store import Sample, Store
from closecall.store.conflicts import StoredConflict, stream_conflicts
from closecall.store.ledger import Row
from closecall.store.reviews import Review

_VALUES = attrgetter(*(each.name for each in fields(Conflict)))


def conflict(event: Conflict, first_stamp: int, **where: str) -> Part:
    """A conflict, with the keys that every event has."""
    return {"kind": "conflict"} | moment(event, first_stamp, **where)


def tally(found: Sequence[Conflict]) -> Counter[str]:
    """How many there are of each type."""
    types = Counter(each.type for each in found)
    return Counter({name: types[name] for name in TYPES if types[name]})


class Closest:
    """The closest conflicts first. They are kept packed, as a fleet has very many."""

    def __init__(self, recordings: Sequence[Row], top: int | None) -> None:
        self._rows, self._top = {each["id"]: each for each in recordings}, top
        self._packed: list[bytes] = []
        self._closeness = array("d")
        self._bar: float | None = None

    def add(self, found: Sequence[StoredConflict]) -> None:
        """Take some in, and drop those that cannot be among the closest."""
        for each in found:
            if self._bar is not None and each.found.closeness >= self._bar:
                continue
            review: Any = each.review and tuple(each.review)
            self._packed.append(marshal.dumps((_VALUES(each.found), each.recording["id"], review)))
            self._closeness.append(each.found.closeness)
        if self._top and len(self._packed) > self._top * 1.25:
            self._sort()

    def _sort(self) -> None:
        closeness = np.array(self._closeness)
        order = closeness.argsort(kind="stable")[: self._top]
        self._packed = [self._packed[index] for index in order]
        self._closeness = array("d", closeness[order].tobytes())
        if len(order) == self._top:
            self._bar = self._closeness[-1]

    def __iter__(self) -> Iterator[StoredConflict]:
        self._sort()
        for values, key, review in map(marshal.loads, self._packed):
            yield StoredConflict(Conflict(*values), self._rows[key], review and Review(*review))


def conflicts(store: Store, sample: Sample, top: int | None = None) -> tuple[Closest, Part]:
    """Those of a sample's driving, or the closest of them; and the sums of all."""
    found = Closest(sample.recordings, top)
    types, rules, count = Counter[str](), [], 0
    for own, rule in stream_conflicts(store, sample):
        found.add(own)
        types.update(each.found.type for each in own if each.counts)
        rules.append(rule)
        count += len(own)
    return found, {
        "count": types.total(),
        "dismissed": count - types.total(),
        "types": {name: types[name] for name in TYPES if types[name]},
        "thresholds": [json.loads(each) for each in sorted(set(filter(None, rules)))],
        "unsearched_recordings": rules.count(None),
    }


def describe(stored: StoredConflict) -> Part:
    """A store's conflict."""
    row = stored.recording
    where = {"input": row["path"], "ego": row["ego"]}
    found = conflict(stored.found, row["first_stamp"], **where)
    return {"id": stored.id, **found, **reviewed(stored.review)}
