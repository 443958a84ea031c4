"""Where recordings share driving, count each event once. The rules differ by kind on purpose."""

import math
from collections.abc import Callable
from itertools import chain
from typing import Any

from closecall.core.event import AFTER_TAKEOVER, AUTOMATED, CONFIRMED, MANUAL
from closecall.core.frames import SECOND
from closecall.detectors import COLLISION, PEAK, EventKind
from closecall.store.ledger import Ledger, Row, rank
from closecall.store.reviews import Reviewed

Reader = Callable[[Row], list[Reviewed]]
"""Gives all of a recording's events of one kind, or its peaks of one measure."""


def counted_here(kind: EventKind, ledger: Ledger, recording: Row, read: Reader) -> list[Reviewed]:
    """A recording's events, less those that count in a copy of it."""

    def unshared(row: Row) -> list[Reviewed]:
        return [
            each
            for each in read(row)
            if not ledger.is_shared(row, each.found.stamp, *kind.context(each.found))
        ]

    links = ledger.links.get(recording["id"])
    if not links:
        return read(recording)
    if not kind.detector:  # what a person marked in one copy, another lacks
        theirs = {
            (each.found.stamp - link.stamp_offset, each.found.reason)
            for link in links
            if rank(link.other) > rank(recording)
            for each in read(link.other)
        }
        return [e for e in read(recording) if (e.found.stamp, e.found.reason) not in theirs]
    own = unshared(recording)
    # Near a recording's end, the higher peak may lie in the next one.
    for link in links if kind is PEAK and own else ():
        others = unshared(link.other)
        own = [e for e in own if not any(_beats(o, e, link.stamp_offset) for o in others)]
    return own


def _beats(other: Reviewed, peak: Reviewed, offset: int) -> bool:
    def like(each: Reviewed) -> tuple[Any, ...]:
        return each.counts, each.found.driving == MANUAL

    def merit(each: Reviewed) -> tuple[Any, ...]:
        return each.found.severity, rank(each.recording)

    near = abs(other.found.stamp - peak.found.stamp - offset) <= separation_in(peak.recording)
    return near and like(other) == like(peak) and merit(other) > merit(peak)


def separation_in(recording: Row) -> float:
    """How far apart its peaks lie at least."""
    return float(recording["shaping"]["peaks.separation"] * SECOND)


def best_known(ledger: Ledger, stored: dict[int, list[Reviewed]]) -> list[Reviewed]:
    """Of the copies of a collision, keep the one that is known best. None may be lost."""

    def in_full(recording: Row, each: Reviewed, offset: int = 0) -> bool:
        return ledger.covers(recording, each.found.stamp + offset, *COLLISION.context(each.found))

    def merit(each: Reviewed) -> tuple[Any, ...]:
        surest = each.status == CONFIRMED, each.counts
        return bool(each.review), not each.added, *surest, rank(each.recording)

    stored = {key: [_attributed(e, ledger, stored) for e in own] for key, own in stored.items()}
    dropped: set[int] = set()
    best_first = sorted(chain(*stored.values()), key=merit, reverse=True)
    for each in best_first:
        # Where a piece begins or ends, it cannot tell what the other copy has seen in full.
        links = ledger.links.get(each.recording["id"], ())
        cut_short = links and not each.review and not in_full(each.recording, each)
        if cut_short and any(in_full(link.other, each, link.stamp_offset) for link in links):
            dropped.add(id(each))
    for each in best_first:
        for link in ledger.links.get(each.recording["id"], ()) if id(each) not in dropped else ():
            stamp = each.found.stamp + link.stamp_offset
            copies = [
                (other.found.object_id != each.found.object_id, apart, id(other))
                for other in stored[link.other["id"]]
                if (apart := abs(other.found.stamp - stamp)) <= COLLISION.drift
                if id(other) not in dropped and merit(other) <= merit(each)
            ]
            dropped.update(copy[-1] for copy in sorted(copies)[:1])
    kept = [
        each
        for own in stored.values()
        for each in sorted(own, key=lambda each: each.found.stamp)
        if id(each) not in dropped
    ]
    return _joined(kept)


def _attributed(hit: Reviewed, ledger: Ledger, stored: dict[int, list[Reviewed]]) -> Reviewed:
    """A copy that begins after a takeover takes a collision for manual. The other knows better."""
    if hit.found.driving != MANUAL:
        return hit
    told = {
        other.found.driving
        for link in ledger.links.get(hit.recording["id"], ())
        for other in stored[link.other["id"]]
        if abs(other.found.stamp - link.stamp_offset - hit.found.stamp) <= COLLISION.drift
    }
    driving = next((each for each in (AUTOMATED, AFTER_TAKEOVER) if each in told), MANUAL)
    return hit._replace(found=hit.found._replace(driving=driving))


def _joined(found: list[Reviewed]) -> list[Reviewed]:
    """Where a recording is split in a crash, that ends one part and begins the next."""
    ends = [
        each
        for each in found
        if each.found.counts
        and each.recording["last_stamp"] - each.found.stamp <= COLLISION.context(each.found)[1]
    ]

    def goes_on(each: Reviewed) -> bool:
        start, own = each.recording["first_stamp"], each.found
        return (
            own.stamp - start <= SECOND
            and not each.review
            and any(
                0 < start - end.recording["last_stamp"] <= SECOND
                and math.hypot(own.ego_x - end.found.ego_x, own.ego_y - end.found.ego_y) < 50
                and own.object_id == end.found.object_id
                for end in ends
            )
        )

    return [each for each in found if not goes_on(each)]
