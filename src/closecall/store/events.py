"""A store's events of every kind: by their ids, and by the moment that they share."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from closecall.core.measures import CRITICAL, DEFAULT
from closecall.detectors import Clip
from closecall.detectors.peaks import SAME_EVENT
from closecall.store.collisions import StoredCollision, decide_collision, read_event_clip
from closecall.store.conflicts import StoredConflict, stream_conflicts
from closecall.store.database import Store
from closecall.store.ledger import ALL, Row, Selection
from closecall.store.margins import StoredDemand, read_demand_clip, stream_demands
from closecall.store.marks import StoredMark, read_mark_clip, read_marks
from closecall.store.peaks import PeakReader, StoredPeak, read_clip
from closecall.store.reviews import decide, read_reviews
from closecall.store.sample import Sample, read_sample
from closecall.store.takeovers import StoredTakeover

Reviewable = StoredCollision | StoredTakeover | StoredConflict | StoredDemand | StoredPeak
Stored = Reviewable | StoredMark
KINDS = {
    StoredCollision: "collision", StoredTakeover: "takeover", StoredMark: "mark",
    StoredConflict: "conflict", StoredDemand: "demand", StoredPeak: "peak",
}  # fmt: skip
_OF_OBJECTS = "collision", "conflict", "demand", "peak"


class Named(NamedTuple):
    """An event that was looked up, and all of the driving in which it was found."""

    stored: Any
    sample: Sample


def found_of(stored: Stored) -> Any:
    """What the analysis found: something with a stamp, an object's id and the ego's place."""
    return stored if isinstance(stored, StoredPeak) else stored.found


def stream_events(
    store: Store, sample: Sample, kinds: Collection[str], only: Sequence[Row] | None = None
) -> Iterator[Any]:
    """Those of some ``KINDS``, whether they count or not. The peaks are of every measure."""
    rows = sample.recordings if only is None else only
    keys, hits = {each["id"] for each in rows}, sample.collisions
    with store.transaction() as db:
        few: list[Stored] = [*hits.counted, *hits.ruled_out]
        few += [*sample.takeovers, *sample.false_takeovers]
        few += read_marks(db, sample.ledger) if "mark" in kinds else []
        yield from (e for e in few if KINDS[type(e)] in kinds and e.recording["id"] in keys)
        if "conflict" in kinds:
            yield from (each for own, _ in stream_conflicts(store, sample, rows) for each in own)
        if "demand" in kinds:
            yield from stream_demands(store, sample, rows)
        for measure in CRITICAL if "peak" in kinds else ():
            reader = PeakReader(store, replace(sample, measure=measure), read_reviews(db, measure))
            yield from (each for row in rows for own in reader.split(db, row, []) for each in own)


def find_events(
    store: Store, names: Iterable[str], settings: Sequence[str], kinds: Collection[str]
) -> dict[str, Named]:
    """Those of some ids that the store holds."""
    wanted, found = set(names), {}
    # A question about a tag may have listed an event that here counts in a copy of its recording.
    for once in (True, False):
        sample = read_sample(store, DEFAULT, Selection(settings, driving=ALL, once=once))
        for each in stream_events(store, sample, kinds):
            if (name := each.id) in wanted:
                found[name] = Named(each, sample)
                wanted.remove(name)
            if not wanted:
                return found
        if not sample.ledger.links:
            break
    return found


class Moments:
    """The events of some recordings and of their copies, by object."""

    def __init__(self, store: Store, sample: Sample, recordings: Iterable[Row]) -> None:
        self._links, rows = sample.ledger.links, {each["id"]: each for each in recordings}
        rows |= {link.other["id"]: link.other for k in rows for link in self._links.get(k, ())}
        self._events: defaultdict[tuple[int, str], list[Reviewable]] = defaultdict(list)
        for each in stream_events(store, sample, _OF_OBJECTS, [*rows.values()]):
            if name := found_of(each).object_id:
                self._events[each.recording["id"], name].append(each)

    def __iter__(self) -> Iterator[Reviewable]:
        return (each for own in self._events.values() for each in own)

    def related(self, event: Reviewable) -> Iterator[Reviewable]:
        """The other events of its object in the same seconds."""
        key, found, name = event.recording["id"], found_of(event), event.id
        copies = [(link.other["id"], link.stamp_offset) for link in self._links.get(key, ())]
        for own, offset in ((key, 0), *copies):
            for each in self._events.get((own, found.object_id), ()):
                near = abs(found_of(each).stamp - offset - found.stamp) <= SAME_EVENT
                if near and each.id != name:
                    yield each


def still_counting(store: Store, sample: Sample) -> Iterator[tuple[Reviewable, Reviewable]]:
    """Each undecided event that counts although a related one was called false, with that one."""
    query = "SELECT content FROM reviews WHERE NOT counts"
    with store.transaction() as db:
        contents = {content for (content,) in db.execute(query)}
    keys = {each.recording["id"] for each in sample.collisions.ruled_out if each.decision}
    seen = set()
    for row in (r for r in sample.recordings if r["content"] in contents or r["id"] in keys):
        moments = Moments(store, sample, [row])
        for false in (each for each in moments if each.review and not each.review.counts):
            for each in moments.related(false):
                if each.counts and not each.review and each.id not in seen:
                    seen.add(each.id)
                    yield each, false


def decide_event(store: Store, event: Reviewable, real: bool, reason: str) -> None:
    """Keep a reviewer's word on it."""
    if isinstance(event, StoredCollision):
        about = event.found.stamp, event.found.object_id, event.found.type
        decide_collision(store, event.recording, about, real, reason)
    else:
        decide(store, event.key, real, reason)


def clip_of(store: Store, event: Stored) -> Clip | None:
    """The scene around it, if the store keeps that."""
    if isinstance(event, StoredPeak):
        return read_clip(store, event)
    if isinstance(event, StoredDemand):
        return read_demand_clip(store, event)
    if isinstance(event, StoredMark):
        return read_mark_clip(store, event)
    return read_event_clip(store, event.recording, event.found)
