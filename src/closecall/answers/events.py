"""Which events are there, of every kind?"""

from closecall.answers import collisions, conflicts
from closecall.answers.marks import describe_mark, marks_of
from closecall.answers.records import AllEvents, Part
from closecall.core.frames import SECOND
from closecall.store import Sample, Store, StoredPeak
from closecall.store.events import KINDS, Stored, found_of, still_counting


def all_events(store: Store, sample: Sample) -> AllEvents:
    """Collisions, takeovers and marks, then the conflicts with the closest first."""
    found, summary = conflicts.conflicts(store, sample)
    answer = AllEvents(
        **collisions.events(sample),
        conflicts=summary,
        dismissed=[],
        still_counting=left_over(store, sample),
    )
    answer["events"] += map(describe_mark, marks_of(store, sample))
    answer["dismissed"] += map(collisions.describe_takeover, sample.false_takeovers)
    for each in found:
        answer["events" if each.counts else "dismissed"].append(conflicts.describe(each))
    return answer


def left_over(store: Store, sample: Sample) -> list[Part]:
    """What counts although a reviewer called the same object false in the same seconds."""
    return [
        outline(each)
        | {
            "measure": each.measure if isinstance(each, StoredPeak) else None,
            "object_id": found_of(each).object_id,
            "object_class": found_of(each).object_class,
            "related_to": false.id,
        }
        for each, false in still_counting(store, sample)
    ]


def outline(event: Stored) -> Part:
    """Which event it is, and where."""
    row, stamp = event.recording, found_of(event).stamp
    return {
        "id": event.id,
        "kind": KINDS[type(event)],
        "input": row["path"],
        "ego": row["ego"],
        "time": stamp / SECOND,
        "since_start": (stamp - row["first_stamp"]) / SECOND,
    }
