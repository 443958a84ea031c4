"""Which collisions and takeovers are there? It loads no fit, so `analyze` starts quickly."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from closecall.answers.ledger import basis
from closecall.answers.records import Basis, Counts, Events, Part
from closecall.core.frames import SECOND
from closecall.core.notes import counted
from closecall.detectors import Collision, Peak, Takeover
from closecall.detectors.collisions import CONFIRMED, RULED_OUT, SUSPECTED
from closecall.detectors.conflicts import Conflict
from closecall.detectors.margins.demand import TAKEOVER
from closecall.detectors.takeovers import AUTOMATED
from closecall.perception import Episode
from closecall.store import Sample
from closecall.store.collisions import StoredCollision
from closecall.store.reviews import Review
from closecall.store.takeovers import StoredTakeover

if TYPE_CHECKING:
    from closecall.pipeline import Result

_KINDS = {CONFIRMED: "collision", SUSPECTED: "suspected", RULED_OUT: "ruled_out"}


def moment(
    event: Collision | Conflict | Takeover | Peak | Episode, first_stamp: int, **where: str
) -> Part:
    """An event's fields, with its stamp in seconds and counted from its recording's start."""
    fields = {"kind": _KINDS[event.status]} if isinstance(event, Collision) else {}
    times = {"time": event.stamp / SECOND, "since_start": (event.stamp - first_stamp) / SECOND}
    own = {name: getattr(event, name) for name in event.__dataclass_fields__ if name != "stamp"}
    return fields | own | times | where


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


def reviewed_basis(sample: Sample) -> Basis:
    """Which driving it is, and which of its collisions and takeovers the answer leaves out."""
    driving, found = basis(sample.ledger), sample.collisions
    if found.other_speeds:
        others = counted(found.other_speeds, "collision")
        driving["notes"].append(f"Left out for lying at other speeds: {others}.")
    if false := len(sample.false_takeovers):
        driving["notes"].append(f"Left out as false on review: {counted(false, 'takeover')}.")
    if overruled := [
        each.found for each in found.ruled_out if each.found.counts and not each.added
    ]:
        statuses = count(overruled)
        driving["warnings"].append(
            f"A reviewer ruled out {counted(len(overruled), 'collision')} that the analysis had"
            f" found ({statuses['confirmed']:,} confirmed and {statuses['suspected']:,} suspected)."
            " `closecall events --verbose` gives the reasons."
        )
    return driving


def counts(sample: Sample) -> Counts:
    """Count a store's collisions as reviewed."""
    found = sample.collisions
    each = count([each.reviewed for each in (*found.counted, *found.ruled_out)]) | {
        "searched": len(sample.recordings) > found.unsearched,
        "unsearched_recordings": found.unsearched,
        "unmatched_decisions": len(found.unmatched),
        "other_driving": len(found.other_driving),
    }
    known = found.counted or not found.unsearched
    return Counts(
        collisions=len(found.counted) if known else None,
        collision_counts=each,
        driving=reviewed_basis(sample),
    )


def events(sample: Sample) -> Events:
    """List them. Of those ruled out, a person's decisions come first, then the hardest impacts."""
    found = sample.collisions
    ruled_out = sorted(found.ruled_out, key=lambda e: (not e.decision, -e.found.impact_speed))
    real, false, other = (
        list(map(describe, each)) for each in (found.counted, ruled_out, found.other_driving)
    )
    real += map(describe_takeover, sample.takeovers)
    return Events(
        **counts(sample),
        events=real,
        ruled_out=false,
        other_driving=other,
        takeovers=_rate(sample),
    )


def takeover(event: Takeover, first_stamp: int, margin: float, **where: str) -> Part:
    """A takeover, with the keys that every event has."""
    return {"kind": "takeover", "type": "takeover", "object_id": None, "margin": margin} | moment(
        event, first_stamp, **where
    )


def describe_takeover(stored: StoredTakeover) -> Part:
    """A store's takeover, with the decision on it."""
    row = stored.recording
    where = {"input": row["path"], "ego": row["ego"]}
    found = takeover(stored.found, row["first_stamp"], stored.margin, **where)
    return {"id": stored.id, **found, **reviewed(stored.review)}


def reviewed(review: Review | None) -> Part:
    """When a reviewer decided on an event, and why."""
    return {"decided": review and review.decided, "reason": review and review.reason}


def takeovers(result: Result, **where: str) -> list[Part]:
    """Those of one analysis."""
    margins = {each.stamp: each.margin for each in result.demands if each.role == TAKEOVER}
    return [
        takeover(each, result.first_stamp, margins.get(each.stamp, math.nan), **where)
        for each in result.takeovers
    ]


def _rate(sample: Sample) -> Part | None:
    """The distance between takeovers, in the automated driving whose mode is known."""
    ledger = sample.ledger
    known = [each["id"] for each in ledger.recordings if each["has_modes"]]
    if not known or ledger.selection.driving != AUTOMATED:
        return None
    from closecall.estimates.extreme_value.counting import counting_interval

    km = sum(sample.speeds.part(ledger.bands[key])[:, 0].sum() for key in known)
    between = counting_interval(len(sample.takeovers), float(km), 0.9)
    return {
        "count": len(sample.takeovers),
        "km": float(km),
        "confidence": 0.9,
        "km_between": asdict(between),
    }
