"""Which events are there, of every kind?"""

from closecall.answers import collisions, conflicts
from closecall.answers.marks import describe_mark, marks_of
from closecall.answers.records import AllEvents
from closecall.store import Sample, Store


def all_events(store: Store, sample: Sample) -> AllEvents:
    """Collisions, takeovers and marks, then the conflicts with the closest first."""
    found, summary = conflicts.conflicts(store, sample)
    answer = AllEvents(**collisions.events(sample), conflicts=summary, dismissed=[])
    answer["events"] += map(describe_mark, marks_of(store, sample))
    answer["dismissed"] += map(collisions.describe_takeover, sample.false_takeovers)
    for each in found:
        answer["events" if each.counts else "dismissed"].append(conflicts.describe(each))
    return answer
