"""How often does a perception err, over all the comparisons of one run?"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from closecall.answers.records import Part
from closecall.core.frames import SECOND
from closecall.core.notes import Notes, by_name
from closecall.estimates.mtbf import rate_interval
from closecall.estimates.mtbf.model import TYPES
from closecall.perception import CAUSES, Comparison, Episode

WORST = 5
SKIPPED = {
    "without_truth": "perceived lists skipped: no true list near their stamp",
    "egos_apart": "frames skipped: the two inputs' egos lie apart",
    "speed_not_judged": "matched objects whose speed was not judged: one side does not report it",
    "within_tolerance": "frames not counted: the decision flips by an error within the tolerances",
}


def describe_episode(episode: Episode, source: str, first_stamp: int) -> Part:
    """An episode as JSON."""
    record: Part = asdict(episode) | {"dangerous": bool(episode.dangerous), "input": source}
    stamp = record.pop("stamp")
    return record | {"time": stamp / SECOND, "since_start": (stamp - first_stamp) / SECOND}


def summarize(results: Sequence[tuple[str, Comparison]], confidence: float = 0.9) -> Part:
    """Add up comparisons, each with the name of its perceived input."""
    counts: Counter[str] = sum((result.counts for _, result in results), Counter())
    hours = sum(result.seconds for _, result in results) / 3600
    found = [(e, name, result.first_stamp) for name, result in results for e in result.episodes]
    found.sort(key=lambda each: each[0].rank, reverse=True)
    answer: Part = {"comparisons": len(results), "frames": counts["frames"], "hours": hours}
    worst = []
    for number_, key in enumerate(TYPES, 1):
        own = [each for each, *_ in found if each.type == number_]
        severe = [each for each in own if each.severe_frames]
        answer[key] = _count(own, sum(each.frames for each in own), hours, confidence) | {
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
                if cause != ("miss", "false_alarm")[number_ - 1]
            },
        }
        worst += [describe_episode(*each) for each in found if each[0].type == number_][:WORST]
    return answer | {
        "confidence": confidence,
        "worst": worst,
        "sightings": {name: counts[name] for name in ("true", "perceived", "matched")},
        "uncompared_hours": counts["uncompared_nanoseconds"] / SECOND / 3600,
        "skipped": {name: counts[name] for name in SKIPPED if counts[name]},
        "notes": by_name(sum((result.notes for _, result in results), Notes())),
    }


def _count(episodes: Sequence[Episode], frames: int, hours: float, confidence: float) -> Part:
    durations = [each.duration for each in episodes]
    return {
        "episodes": len(episodes),
        "frames": frames,
        "seconds": float(np.sum(durations)),
        "longest": max(durations, default=0.0),
        "per_hour": rate_interval(len(episodes), hours, confidence),
    }
