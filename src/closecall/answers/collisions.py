"""Which collisions are there? It loads no estimator, so that `analyze` starts quickly."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict

from closecall.answers.records import Counts, Events, Part
from closecall.events import Collision, Peak
from closecall.events.collisions import CONFIRMED, RULED_OUT, SUSPECTED
from closecall.perception import Episode
from closecall.scene import SECOND
from closecall.store import Sample
from closecall.store.collisions import StoredCollision

_KINDS = {CONFIRMED: "collision", SUSPECTED: "suspected", RULED_OUT: "ruled_out"}


def moment(event: Collision | Peak | Episode, first_stamp: int, **where: str) -> Part:
    """An event's fields, with its stamp in seconds and counted from its recording's start."""
    fields = {"kind": _KINDS[event.status]} if isinstance(event, Collision) else {}
    times = {"time": event.stamp / SECOND, "since_start": (event.stamp - first_stamp) / SECOND}
    return fields | {k: v for k, v in asdict(event).items() if k != "stamp"} | times | where


def describe(stored: StoredCollision) -> Part:
    """A store's collision, with the decision on it."""
    recording, found = stored.recording, stored.found
    return {
        "id": stored.id,
        **moment(stored.reviewed, recording["first_stamp"], input=recording["path"]),
        "ego": recording["ego"],
        "decided": stored.decision and stored.decision.decided,
        "found": None if stored.added else {"status": found.status, "reason": found.reason},
    }


def count(collisions: Sequence[Collision]) -> dict[str, int]:
    """How many have each status."""
    statuses = Counter(each.status for each in collisions)
    return {status.replace(" ", "_"): statuses[status] for status in _KINDS}


def counts(sample: Sample) -> Counts:
    """Count a store's collisions as reviewed."""
    found = sample.collisions
    each = count([each.reviewed for each in (*found.counted, *found.ruled_out)]) | {
        "searched": len(sample.recordings) > found.unsearched,
        "unsearched_recordings": found.unsearched,
        "unmatched_decisions": len(found.unmatched),
    }
    known = found.counted or not found.unsearched
    return Counts(collisions=len(found.counted) if known else None, collision_counts=each)


def events(sample: Sample) -> Events:
    """List them. Of those ruled out, a person's decisions come first, then the hardest impacts."""
    found = sample.collisions
    ruled_out = sorted(found.ruled_out, key=lambda e: (not e.decision, -e.found.impact_speed))
    counted, false = (list(map(describe, each)) for each in (found.counted, ruled_out))
    return Events(**counts(sample), events=counted, ruled_out=false)
