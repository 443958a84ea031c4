"""How often does a perception err, over all the comparisons of one run?"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from typing import TypedDict, cast

import numpy as np

from closecall.core.frames import SECOND
from closecall.core.notes import Notes, by_name
from closecall.core.numbers import IntervalRecord
from closecall.estimates.mtbf import rate_interval
from closecall.perception import CAUSES, Comparison, Episode

WORST = 5
SKIPPED = {
    "without_truth": "perceived lists skipped: no true list near their stamp",
    "egos_apart": "frames skipped: the two inputs' egos lie apart",
    "speed_not_judged": "matched objects whose speed was not judged: one side does not report it",
    "within_tolerance": "frames not counted: the decision flips by an error within the tolerances",
}


class EpisodeRecord(TypedDict):
    """An ``Episode`` with its input, and with times in place of its stamp."""

    type: int
    cause: str
    duration: float
    frames: int
    severe_frames: int
    impact_speed: float
    ego_speed: float
    gap: float
    rss_distance: float
    object_id: str
    object_class: str
    dangerous: bool
    input: str
    time: float
    since_start: float


class ErrorCount(TypedDict):
    """How many errors there were, and for how long."""

    episodes: int
    frames: int
    seconds: float
    per_hour: IntervalRecord


class RelevantErrors(ErrorCount):
    """The same of errors that matter for safety."""

    longest: float


class ErrorsOfType(RelevantErrors):
    """The relevant errors of one type. ``all`` also counts the others, by cause."""

    causes: dict[str, int]
    severe: RelevantErrors
    all: dict[str, ErrorCount]


class _OfTheRun(TypedDict, total=False):
    replaced: int
    failed: list[dict[str, str]]
    warnings: list[str]


class PerceptionSummary(_OfTheRun):
    """``closecall perception``."""

    comparisons: int
    frames: int
    hours: float
    type1: ErrorsOfType
    type2: ErrorsOfType
    confidence: float
    worst: list[EpisodeRecord]
    sightings: dict[str, int]
    uncompared_hours: float
    skipped: dict[str, int]
    notes: dict[str, int]
    simulated: bool


def describe_episode(episode: Episode, source: str, first_stamp: int) -> EpisodeRecord:
    """An episode as JSON."""
    record = asdict(episode) | {"dangerous": bool(episode.dangerous), "input": source}
    stamp = episode.stamp
    del record["stamp"]
    record |= {"time": stamp / SECOND, "since_start": (stamp - first_stamp) / SECOND}
    return cast("EpisodeRecord", record)


def summarize(
    results: Sequence[tuple[str, Comparison]], confidence: float = 0.9, simulated: bool = False
) -> PerceptionSummary:
    """Add up comparisons, each with the name of its perceived input."""
    counts: Counter[str] = sum((result.counts for _, result in results), Counter())
    hours = sum(result.seconds for _, result in results) / 3600
    found = [(e, name, result.first_stamp) for name, result in results for e in result.episodes]
    found.sort(key=lambda each: each[0].rank, reverse=True)
    by_type = {type_: [each for each in found if each[0].type == type_] for type_ in (1, 2)}

    def errors(type_: int, impossible: str) -> ErrorsOfType:
        own, key = [each for each, *_ in by_type[type_]], f"type{type_}"
        severe = [each for each in own if each.severe_frames]
        return {
            **_count(own, sum(each.frames for each in own), hours, confidence),
            "causes": dict(Counter(each.cause for each in own)),
            "severe": _count(severe, sum(e.severe_frames for e in severe), hours, confidence),
            "all": {
                cause: {
                    "episodes": counts[f"{key}.{cause}.episodes"],
                    "frames": counts[f"{key}.{cause}.frames"],
                    "seconds": counts[f"{key}.{cause}.nanoseconds"] / SECOND,
                    "per_hour": rate_interval(counts[f"{key}.{cause}.episodes"], hours, confidence),
                }
                for cause in CAUSES
                if cause != impossible
            },
        }

    return {
        "comparisons": len(results),
        "frames": counts["frames"],
        "hours": hours,
        "type1": errors(1, "miss"),
        "type2": errors(2, "false_alarm"),
        "confidence": confidence,
        "worst": [describe_episode(*each) for own in by_type.values() for each in own[:WORST]],
        "sightings": {name: counts[name] for name in ("true", "perceived", "matched")},
        "uncompared_hours": counts["uncompared_nanoseconds"] / SECOND / 3600,
        "skipped": {name: counts[name] for name in SKIPPED if counts[name]},
        "notes": by_name(sum((result.notes for _, result in results), Notes())),
        "simulated": simulated,
    }


def _count(
    episodes: Sequence[Episode], frames: int, hours: float, confidence: float
) -> RelevantErrors:
    durations = [each.duration for each in episodes]
    return {
        "episodes": len(episodes),
        "frames": frames,
        "seconds": float(np.sum(durations)),
        "longest": max(durations, default=0.0),
        "per_hour": rate_interval(len(episodes), hours, confidence),
    }
