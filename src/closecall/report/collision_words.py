"""Collisions as JSON and in words, the same in every output. It loads no estimator."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from closecall.events import Collision
from closecall.events.collisions import CONFIRMED, RULED_OUT, SUSPECTED
from closecall.report.places import place
from closecall.scene import SECOND
from closecall.store.collisions import Collisions, StoredCollision
from closecall.support.notes import counted

HEADER = ["Status", "Type", "With", "Impact", "Ego to blame", "At", "Recording"]
_KINDS = {CONFIRMED: "collision", SUSPECTED: "suspected", RULED_OUT: "ruled_out"}


def describe(collision: Collision, first_stamp: int, path: str, ego: str) -> dict[str, Any]:
    """A collision as JSON."""
    same = ("type", "object_id", "object_class", "impact_speed", "ego_speed", "ego_to_blame")
    return {
        "kind": _KINDS[collision.status],
        "status": collision.status,
        "time": collision.stamp / SECOND,
        "since_start": (collision.stamp - first_stamp) / SECOND,
        **{name: getattr(collision, name) for name in (*same, "ego_x", "ego_y", "reason")},
        "input": path,
        "ego": ego,
    }


def describe_stored(stored: StoredCollision) -> dict[str, Any]:
    """A store's collision as JSON, with the decision on it."""
    recording, decision = stored.recording, stored.decision
    where = recording["first_stamp"], recording["path"], recording["ego"]
    return {
        "id": stored.id,
        **describe(stored.reviewed, *where),
        "decided": decision and decision.decided,
        "found": None
        if stored.added
        else {"status": stored.found.status, "reason": stored.found.reason},
    }


def count(collisions: Sequence[Collision]) -> dict[str, int]:
    """How many have each status."""
    statuses = Counter(each.status for each in collisions)
    return {
        "confirmed": statuses[CONFIRMED],
        "suspected": statuses[SUSPECTED],
        "ruled_out": statuses[RULED_OUT],
    }


def count_stored(collisions: Collisions, recordings: int) -> dict[str, Any]:
    """The keys that lead every answer about a store. No search gives no number, not 0."""
    every = [each.reviewed for each in (*collisions.counted, *collisions.ruled_out)]
    known = collisions.counted or not collisions.unsearched
    return {
        "collisions": len(collisions.counted) if known else None,
        "collision_counts": count(every)
        | {
            "searched": recordings > collisions.unsearched,
            "unsearched_recordings": collisions.unsearched,
            "unmatched_decisions": len(collisions.unmatched),
        },
    }


def sentence(counts: Mapping[str, int]) -> str:
    """How many there are, and what was never searched."""
    total, unsearched = (
        counts["confirmed"] + counts["suspected"],
        counts.get("unsearched_recordings"),
    )
    parts = []
    if total:
        words = f"{counted(total, 'collision')}: {counts['confirmed']:,} confirmed"
        parts.append(f"{words}, {counts['suspected']:,} suspected.")
    elif counts.get("searched", True):
        where = " in the recordings that were searched" * bool(unsearched)
        parts.append(f"No collision found{where}.")
    if counts["ruled_out"]:
        parts.append(f"{counted(counts['ruled_out'], 'apparent contact')} ruled out.")
    if unsearched:
        parts.append(
            f"{counted(unsearched, 'recording')} from an older closecall"
            f" {'was' if unsearched == 1 else 'were'} never searched for collisions, so their"
            " number is not known: run `closecall analyze` on the same input again."
        )
    if unmatched := counts.get("unmatched_decisions"):
        parts.append(f"Without effect, as it matches nothing: {counted(unmatched, 'decision')}.")
    return " ".join(parts) or "No recording to search for collisions."


def row(event: Mapping[str, Any]) -> list[str]:
    """The cells under ``HEADER``."""
    speed, other = event["impact_speed"], f"{event['object_class']} {event['object_id'][:12]}"
    return [
        event["status"],
        event["type"],
        other if event["object_id"] else "nothing seen",
        "-" if math.isnan(speed) else f"{speed * 3.6:.0f} km/h",
        {True: "yes", False: "no", None: "not known"}[event["ego_to_blame"]],
        f"{event['since_start']:+.1f} s",
        place(dict(event)),
    ]
