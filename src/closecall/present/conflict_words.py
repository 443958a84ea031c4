"""Conflicts in words, the same in every output."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from closecall.core.notes import counted
from closecall.present.phrases import label, other, place

HEADER = ["Type", "With", "TTC", "2-D TTC", "PET", "DRAC", "Ego", "Other", "At", "Recording"]
BRIEF = ["Type", "With", "Closest", "Ego", "At", "Recording"]


def by_type(types: Mapping[str, int]) -> str:
    """How many there are."""
    commonest = sorted(types.items(), key=lambda item: (-item[1], item[0]))
    each = ", ".join(f"{count:,} {name}" for name, count in commonest)
    count = sum(types.values())
    found = f"{counted(count, 'conflict')} came close to a collision: {each}."
    return found if count else "No conflict came close to a collision."


def sentence(summary: Mapping[str, Any]) -> str:
    """How many a store has, by which thresholds, and what was never searched."""
    rules = [
        f"a TTC under {each['ttc']:g} s, a DRAC over {each['drac']:g} m/s² or a PET under"
        f" {each['pet']:g} s"
        for each in summary["thresholds"]
    ]
    parts = [by_type(summary["types"])] * bool(rules)
    if len(rules) > 1:
        parts.append(f"The recordings differ in what makes one: {'; '.join(rules)}.")
    elif rules:
        parts.append(f"A conflict is an encounter with {rules[0]}, but no contact.")
    if false := summary["dismissed"]:
        parts.append(f"Left out as false on review: {counted(false, 'conflict')}.")
    if old := summary["unsearched_recordings"]:
        parts.append(f"Never searched for conflicts: {counted(old, 'recording')}.")
    return " ".join(parts)


def still_counting(events: Sequence[Mapping[str, Any]]) -> str:
    """That a decision has left related events in the figures."""
    verb = "counts, and shares its" if len(events) == 1 else "count, and share their"
    return (
        f"A decision covers only its own event. {counted(len(events), 'related event')} still"
        f" {verb} object and moment with one that was called false."
    ) * bool(events)


def row(event: Mapping[str, Any]) -> list[str]:
    """The cells under ``HEADER``."""
    times = (event[name] for name in ("ttc", "ttc_2d", "pet"))
    return [
        event["type"],
        other(event),
        *("-" if math.isinf(time) else f"{time:.2f} s" for time in times),
        f"{event['drac']:.1f}" if event["drac"] else "-",
        *(f"{event[name] * 3.6:.0f} km/h" for name in ("ego_speed", "object_speed")),
        f"{event['since_start']:+.1f} s",
        place(event),
    ]


def closest(event: Mapping[str, Any]) -> str:
    """The least of its times."""
    name = min(("ttc", "ttc_2d", "pet"), key=event.__getitem__)
    return f"{label(name)} {event[name]:.2f} s"


def brief_row(event: Mapping[str, Any]) -> list[str]:
    """The cells under ``BRIEF``."""
    cells = row(event)
    return [*cells[:2], closest(event), cells[-4], *cells[-2:]]
