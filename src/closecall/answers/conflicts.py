"""Which conflicts are there?"""

import json
from collections import Counter
from collections.abc import Sequence

from closecall.answers.collisions import moment, reviewed
from closecall.answers.records import Part
from closecall.events.conflicts import TYPES, Conflict
from closecall.store import Sample, Store
from closecall.store.conflicts import StoredConflict, read_conflicts


def conflict(event: Conflict, first_stamp: int, **where: str) -> Part:
    """A conflict, with the keys that every event has."""
    return {"kind": "conflict"} | moment(event, first_stamp, **where)


def tally(found: Sequence[Conflict]) -> Counter[str]:
    """How many there are of each type."""
    types = Counter(each.type for each in found)
    return Counter({name: types[name] for name in TYPES if types[name]})


def conflicts(store: Store, sample: Sample) -> tuple[list[StoredConflict], Part]:
    """Those of a sample's driving, the closest first, and what they add up to."""
    found, rules = read_conflicts(store, sample)
    real = [each.found for each in found if each.counts]
    return sorted(found, key=lambda each: each.found.closeness), {
        "count": len(real),
        "dismissed": len(found) - len(real),
        "types": dict(tally(real)),
        "thresholds": [json.loads(each) for each in sorted(set(filter(None, rules)))],
        "unsearched_recordings": rules.count(None),
    }


def describe(stored: StoredConflict) -> Part:
    """A store's conflict."""
    row = stored.recording
    where = {"input": row["path"], "ego": row["ego"]}
    found = conflict(stored.found, row["first_stamp"], **where)
    return {"id": stored.id, **found, **reviewed(stored.review)}
