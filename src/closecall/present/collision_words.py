"""Collisions in words, the same in every output."""

import math
from collections.abc import Mapping
from typing import Any

from closecall.core.notes import counted
from closecall.core.numbers import at_least, bounds, number, one_sided, percent
from closecall.present.phrases import other, place, seconds

HEADER = ["Status", "Type", "With", "Impact", "Ego to blame", "At", "Recording"]


def _was(count: int) -> str:
    return "was" if count == 1 else "were"


def sentence(counts: Mapping[str, int], within: str = "") -> str:
    """How many there are in some driving, and what was never searched."""
    total, unsearched = (
        counts["confirmed"] + counts["suspected"],
        counts.get("unsearched_recordings"),
    )
    where = f" in {within}" * bool(within)
    where = " in the recordings that were searched" if unsearched else where
    parts = []
    if total:
        parts.append(
            f"{counted(total, 'collision')} {_was(total)} found{where}:"
            f" {counts['confirmed']:,} confirmed and {counts['suspected']:,} suspected."
        )
    elif counts.get("searched", True):
        parts.append(f"No collision was found{where}.")
    if false := counts["ruled_out"]:
        parts.append(f"{counted(false, 'apparent contact')} {_was(false)} ruled out.")
    if other := counts.get("other_driving"):
        parts.append(f"{other:,} more {_was(other)} in driving of the other mode.")
    if unsearched:
        parts.append(
            f"{counted(unsearched, 'recording')} from an older closecall"
            f" {_was(unsearched)} never searched for collisions, so their"
            " number is not known: run `closecall analyze` on the same input again."
        )
    if unmatched := counts.get("unmatched_decisions"):
        parts.append(f"Without effect, as it matches nothing: {counted(unmatched, 'decision')}.")
    return " ".join(parts) or "There is no recording to search for collisions."


def row(event: Mapping[str, Any]) -> list[str]:
    """The cells under ``HEADER``."""
    speed = event["impact_speed"]
    return [
        event["status"] + f" ({event['driving']})" * (event["driving"] not in ("", "automated")),
        event["type"],
        other(event) if event["object_id"] else "nothing seen",
        "-" if math.isnan(speed) else f"{speed * 3.6:.0f} km/h",
        {True: "yes", False: "no", None: "not known"}[event["ego_to_blame"]],
        f"{event['since_start']:+.1f} s",
        place(event),
    ]


def takeovers(rate: Mapping[str, Any]) -> str:
    """How often the automation gave up control."""
    between, words = (
        rate["km_between"],
        f"{counted(rate['count'], 'takeover')} in {number(rate['km'])} km",
    )
    if not rate["km"]:
        return f"{words}."
    if not rate["count"]:
        return (
            f"{words}: they are at least {at_least(between['lower'])} km apart, {one_sided(rate)}."
        )
    return f"{words}: one in {bounds(between)} km, with its {percent(rate['confidence'])} interval."


def takeover_row(event: Mapping[str, Any]) -> list[str]:
    """Its id, the ego's speed, the margin, the time and the recording."""
    return [
        event["id"],
        f"{event['ego_speed'] * 3.6:.0f} km/h",
        seconds(event["margin"]),
        f"{event['since_start']:+.1f} s",
        place(event),
    ]
