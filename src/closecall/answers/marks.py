"""Which moments were marked during the drives?"""

from closecall.answers.collisions import moment
from closecall.answers.records import Part
from closecall.store import Sample, Store
from closecall.store.marks import StoredMark, read_marks


def marks_of(store: Store, sample: Sample) -> list[StoredMark]:
    """Those in a sample's driving."""
    with store.transaction() as db:
        return [m for m in read_marks(db, sample.ledger) if sample.speeds.holds(m.found.ego_speed)]


def describe_mark(stored: StoredMark) -> Part:
    """A mark, with the keys that every event has."""
    row = stored.recording
    found = moment(stored.found, row["first_stamp"], input=row["path"], ego=row["ego"])
    return {"id": stored.id, "kind": "mark", "type": "mark", "object_id": None} | found
