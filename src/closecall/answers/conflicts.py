"""Which conflicts are there?"""

import json
from collections import Counter
from collections.abc import Sequence

from closecall.answers.collisions import moment, reviewed
from closecall.answers.records import Part
from closecall.events.conflicts import TYPES, Conflict
from closecall.store import Sample, Store
from closecall.store.conflicts import StoredConflict, stream_conflicts


def conflict(event: Conflict, first_stamp: int, **where: str) -> Part:
    """A conflict, with the keys that every event has."""
    return {"kind": "conflict"} | moment(event, first_stamp, **where)


def tally(found: Sequence[Conflict]) -> Counter[str]:
    """How many there are of each type."""
    types = Counter(each.type for each in found)
    return Counter({name: types[name] for name in TYPES if types[name]})


def conflicts(
    store: Store, sample: Sample, top: int | None = None
) -> tuple[list[StoredConflict], Part]:
    """Those of a sample's driving, or its closest few, the closest first; and their sums."""
    found: list[StoredConflict] = []
    types, rules, count = Counter[str](), [], 0
    for own, rule in stream_conflicts(store, sample):
        found += own
        types.update(each.found.type for each in own if each.counts)
        rules.append(rule)
        count += len(own)
        if top and len(found) > top + top // 4:
            found = sorted(found, key=lambda each: each.found.closeness)[:top]
    return sorted(found, key=lambda each: each.found.closeness)[:top], {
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
