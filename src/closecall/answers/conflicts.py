"""Which conflicts are there?"""

import json
from collections import Counter
from collections.abc import Sequence

from closecall.answers.collisions import moment
from closecall.answers.records import AllEvents, Events, Part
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
    return sorted(found, key=lambda each: each.found.closeness), {
        "count": len(found),
        "types": dict(tally([each.found for each in found])),
        "thresholds": [json.loads(each) for each in sorted(set(filter(None, rules)))],
        "unsearched_recordings": rules.count(None),
    }


def describe(stored: StoredConflict) -> Part:
    """A store's conflict."""
    row = stored.recording
    where = {"input": row["path"], "ego": row["ego"]}
    return {"id": stored.id, **conflict(stored.found, row["first_stamp"], **where)}


def with_conflicts(events: Events, found: Sequence[StoredConflict], summary: Part) -> AllEvents:
    """Add them to the other events."""
    whole = AllEvents(**events, conflicts=summary)
    whole["events"] = [*events["events"], *map(describe, found)]
    return whole
