"""Which moments were marked during the drives?"""

from closecall.answers.collisions import moment
from closecall.answers.records import Part
from closecall.store import Sample, Store
from closecall.store.marks import read_mark_clip, read_marks


def marks(store: Store, sample: Sample, clips: int = 0) -> list[Part]:
    """Describe each with the keys that every event has, and the first few with their ``clip``."""
    with store.transaction() as db:
        found = [m for m in read_marks(db, sample.ledger) if sample.speeds.holds(m.found.ego_speed)]
    return [
        {"id": each.id, "kind": "mark", "type": "mark", "object_id": None}
        | moment(each.found, row["first_stamp"], input=row["path"], ego=row["ego"])
        | ({"clip": read_mark_clip(store, each) if place < clips else None} if clips else {})
        for place, each in enumerate(found)
        for row in [each.recording]
    ]
