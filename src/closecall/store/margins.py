"""A store's demands, each once and as reviewed."""

import hashlib
import json
from collections.abc import Iterator
from typing import NamedTuple

from closecall.events import Clip
from closecall.events.margins import Demand
from closecall.events.margins.demand import TAKEOVER
from closecall.scene import SECOND
from closecall.store.database import Store
from closecall.store.ledger import ALL, MANUAL, Row
from closecall.store.reviews import DRIFT, Review
from closecall.store.sample import Sample

_DEMANDS = f"SELECT {', '.join(Demand._fields)} FROM demands WHERE recording = ? AND"
HINDSIGHT = 3 * SECOND
"""A copy that ends sooner after a demand may not have seen it."""


class StoredDemand(NamedTuple):
    """A demand with its recording's row, and the decision in force."""

    found: Demand
    recording: Row
    review: Review | None = None

    @property
    def key(self) -> tuple[str, str, int, str]:
        """What tells it in any store."""
        return self.recording["content"], self.found.measure, self.found.stamp, self.found.object_id

    @property
    def id(self) -> str:
        """A short name for it."""
        return hashlib.sha256(json.dumps(self.key).encode()).hexdigest()[:10]

    @property
    def counts(self) -> bool:
        """Whether it goes into the estimate."""
        return not self.review or bool(self.review.counts)


def stream_demands(store: Store, sample: Sample) -> Iterator[StoredDemand]:
    """Those of a sample's driving. A decision holds for all roles of its object at that time."""
    with store.transaction() as db:
        query = "SELECT * FROM reviews WHERE measure GLOB 'margin *' ORDER BY decided, counts"
        reviews = list(map(Review._make, db.execute(query)))
        for recording in sample.recordings:
            rows = db.execute(f"{_DEMANDS} role != ?", (recording["id"], TAKEOVER))
            yield from _chosen(sample, recording, map(Demand._make, rows), reviews)


def read_demands(store: Store, sample: Sample) -> list[StoredDemand]:
    """The same, all in memory."""
    return list(stream_demands(store, sample))


def _chosen(
    sample: Sample, recording: Row, demands: Iterator[Demand], reviews: list[Review]
) -> Iterator[StoredDemand]:
    ledger, driving = sample.ledger, sample.ledger.selection.driving
    # A decision on a copy holds here too.
    offsets = {recording["content"]: 0} | {
        link.other["content"]: link.stamp_offset for link in ledger.links.get(recording["id"], ())
    }
    decisions = [each for each in reviews if each.content in offsets]
    for demand in demands:
        if driving != ALL and demand.manual != (driving == MANUAL):
            continue
        after = HINDSIGHT if demand.delay is None else 0
        if len(offsets) > 1 and ledger.is_shared(recording, demand.stamp, 0, after):
            continue
        about = decisions and [
            each
            for each in decisions
            if each.object_id == demand.object_id
            and abs(each.stamp - offsets[each.content] - demand.stamp) <= DRIFT
        ]
        if sample.speeds.holds(demand.ego_speed):
            yield StoredDemand(demand, recording, about[-1] if about else None)


def read_demand_clip(store: Store, demand: StoredDemand) -> Clip | None:
    """The scene around a demand, if it is among the tightest that the store keeps."""
    with store.transaction() as db:
        query = "SELECT data FROM clips WHERE (recording, measure, stamp) = (?, ?, ?)"
        row = db.execute(query, (demand.recording["id"], *demand.key[1:3])).fetchone()
    return Clip.from_bytes(row[0]) if row else None
