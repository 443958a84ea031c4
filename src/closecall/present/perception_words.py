"""Perception errors in words."""

from collections.abc import Mapping
from typing import Any

from closecall.answers.perception import PerceptionSummary
from closecall.core.notes import counted
from closecall.core.numbers import bounds, number
from closecall.present.mtbf_words import TYPE_NAMES
from closecall.present.phrases import other


def headline(answer: PerceptionSummary) -> str:
    """How many errors matter."""
    relevant = answer["type1"]["episodes"] + answer["type2"]["episodes"]
    severe = answer["type1"]["severe"]["episodes"] + answer["type2"]["severe"]["episodes"]
    return (
        f"In {number(answer['hours'])} h of{' SIMULATED' * answer['simulated']} driving, the"
        f" perception made {counted(relevant, 'error')} that mattered for safety. {severe:,} could"
        " have caused a severe collision."
    )


def count_rows(answer: PerceptionSummary, whole: bool) -> list[list[str]]:
    """The errors that matter and the severe ones; with ``whole``, all others first."""
    rows = [["", "Episodes", "Frames", "Seconds", "Episodes per hour"]]
    for own, name in zip(
        (answer["type2"], answer["type1"]), reversed(TYPE_NAMES.values()), strict=True
    ):
        parts = {f"{cause.replace('_', ' ')}, anywhere": c for cause, c in own["all"].items()}
        parts = parts if whole else {}
        for label, each in (parts | {"safety-relevant": own, "severe": own["severe"]}).items():
            counts = f"{each['episodes']:,}", f"{each['frames']:,}", number(each["seconds"])
            rows.append([f"{name} {label}", *counts, bounds(each["per_hour"])])
    return rows


def episode_row(episode: Mapping[str, Any]) -> list[str]:
    """One episode on a line."""
    return [
        f"{TYPE_NAMES['type' + str(episode['type'])]} {episode['cause'].replace('_', ' ')}",
        f"{episode['duration']:.2f} s",
        f"{other(episode)} at {episode['gap']:.1f} m",
        f"ego {episode['ego_speed'] * 3.6:.0f} km/h",
        f"impact {episode['impact_speed'] * 3.6:.0f} km/h"
        + ", severe" * bool(episode["severe_frames"]),
        f"{episode['input']} at +{episode['since_start']:.1f} s",
    ]
