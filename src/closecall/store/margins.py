"""A store's demands, each once and as reviewed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from closecall.core.frames import SECOND
from closecall.detectors import Clip
from closecall.detectors.margins import Demand
from closecall.detectors.margins.demand import TAKEOVER
from closecall.store.database import Store
from closecall.store.ledger import ALL, MANUAL, Row
from closecall.store.reviews import Key, Review, decisions_on, event_id, in_force, read_reviews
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
    def key(self) -> Key:
        """What tells it in any store."""
        return self.recording["content"], self.found.measure, self.found.stamp, self.found.object_id

    @property
    def id(self) -> str:
        """A short name for it."""
        return event_id(self.key)

    @property
    def counts(self) -> bool:
        """Whether it goes into the estimate."""
        return not self.review or bool(self.review.counts)


def stream_demands(
    store: Store, sample: Sample, only: Sequence[Row] | None = None
) -> Iterator[StoredDemand]:
    """Those of a sample's driving. A decision holds for all roles of its object at that time."""
    ledger, driving = sample.ledger, sample.ledger.selection.driving
    with store.transaction() as db:
        reviews = read_reviews(db, "margin *")
        for recording in sample.recordings if only is None else only:
            decisions = decisions_on(reviews, ledger, recording)
            copied = bool(ledger.links.get(recording["id"]))
            rows = db.execute(f"{_DEMANDS} role != ?", (recording["id"], TAKEOVER))
            for demand in map(Demand._make, rows):
                if driving != ALL and demand.manual != (driving == MANUAL):
                    continue
                after = HINDSIGHT if demand.delay is None else 0
                if copied and ledger.is_shared(recording, demand.stamp, 0, after):
                    continue
                if sample.speeds.holds(demand.ego_speed):
                    review = in_force(decisions, demand.stamp, demand.object_id)
                    yield StoredDemand(demand, recording, review)


def read_demand_clip(store: Store, demand: StoredDemand) -> Clip | None:
    """The scene around a demand, if it is among the tightest that the store keeps."""
    with store.transaction() as db:
        query = "SELECT data FROM clips WHERE (recording, measure, stamp) = (?, ?, ?)"
        row = db.execute(query, (demand.recording["id"], *demand.key[1:3])).fetchone()
    return Clip.from_bytes(row[0]) if row else None
