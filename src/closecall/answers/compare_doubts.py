"""What may set two groups apart, other than their safety."""

import json
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from closecall.answers.compare_groups import (
    Group,
    KindContrast,
)
from closecall.core.frames import Floats
from closecall.core.notes import Note, counted
from closecall.store import Sample
from closecall.store.ledger import Row

_UNEVEN = 0.25  # of a group's driving; a mismatch of more is warned of


def poor_matches(kinds: dict[str, KindContrast]) -> Iterator[str]:
    """Warn where what is shown leaves out much of the driving."""
    for kind, found in kinds.items():
        share = max(found["baseline"]["unmatched_share"], found["group"]["unmatched_share"])
        if found["shown"] and share > _UNEVEN:
            yield (
                f"What is shown of {kind.replace('_', ' ')} leaves out {100 * share:.0f} % of one"
                " group's driving, which could not be matched."
            )


def dependence(sample: Sample, key: str, *groups: Group) -> Iterator[str]:
    """Why the two groups are not independent samples of driving."""
    ledger, value = sample.ledger, {row["id"]: each.value for each in groups for row in each.rows}

    def among(pairs: list[tuple[Row, Row]]) -> list[bool]:
        ids = ((one["id"], two["id"]) for one, two in pairs)
        return [value[a] != value[b] for a, b in ids if a in value and b in value]

    if undecided := among(ledger.undecided):
        yield (
            f"{counted(len(undecided), 'pair')} of these recordings may hold the same driving, so"
            " events may count twice. Decide with `closecall recordings STORE --same ID ID`, or"
            " --different."
        )
    replayed = among(ledger.replayed)
    if any(replayed):
        yield (
            "The groups hold replays of the same logs, so they are paired and not independent. The"
            " vehicle moved the same way in both: a difference lies in what each build saw, and"
            " one that misses objects has fewer events."
        )
    if not all(replayed):
        yield (
            "A group holds the same driving under several builds, so events count more than once."
            " Choose one with --where build=NAME."
        )
    if any(
        link.other["tags"].get(key) != own
        for each, own in value.items()
        for link in ledger.links.get(each, ())
    ):
        yield (
            f"Copies of the same driving differ in the tag {key}, and it counts for only one of"
            " them. Tag them alike, or remove one."
        )


def other_sensing(*groups: Group) -> Iterator[str]:
    """Peaks come from what was sensed, so other sensing moves them with no change in safety."""

    def estimated(row: Row) -> int:
        return int(json.loads(row["notes"]).get(Note.SPEED_ESTIMATED.name.lower(), 0))

    def set_aside(row: Row) -> int:
        return sum(json.loads(row["set_aside"]).values())

    for count, what in (
        (estimated, "had their speed estimated from positions, which raises peaks"),
        (set_aside, "were set aside, which hides peaks"),
    ):
        first, other = (
            min(sum(map(count, each.rows)) / (sum(row["sightings"] for row in each.rows) or 1), 1)
            for each in groups
        )
        if abs(first - other) > _UNEVEN:
            yield (
                f"{100 * other:.0f} % of the sightings of {groups[1].value} and {100 * first:.0f} %"
                f" of those of {groups[0].value} {what}. Compare inputs of the same kind."
            )


def differences(key: str, *groups: Group) -> Iterator[str]:
    """What else sets the two groups apart."""
    shares: defaultdict[str, defaultdict[str, Floats]] = defaultdict(
        lambda: defaultdict(lambda: np.zeros(2))
    )
    for side, group in enumerate(groups):
        km = group.amounts[..., 0].sum(axis=1)
        for row, share in zip(group.rows, km / (km.sum() or 1), strict=True):
            for name in row["tags"].keys() - {key}:
                shares[name][row["tags"][name]][side] += share
    first, other = (each.value for each in groups)
    for name, values in sorted(shares.items()):
        value, (theirs, own) = max(values.items(), key=lambda item: np.ptp(item[1]))
        if abs(own - theirs) > _UNEVEN:
            yield (
                f"{name}={value} is {100 * own:.0f} % of the driving of {other} and"
                f" {100 * theirs:.0f} % of that of {first}. That may make or hide a difference;"
                " compare like with like by --where."
            )
    settings = {frozenset(row["settings"] for row in each.rows) for each in groups}
    simulated = {frozenset(row["simulated"] for row in each.rows) for each in groups}
    for what, sets in (("settings", len(settings)), ("being simulated", len(simulated))):
        if sets > 1:
            yield f"{other} and {first} differ in {what}. That may make or hide a difference."
