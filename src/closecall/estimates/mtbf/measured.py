"""Fill the tree from measured situations and errors, and say how far they can be trusted."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Bools, Ints
from closecall.detectors import BAND_KMH
from closecall.estimates.mtbf.times import DANGEROUS, SITUATIONS, TOTAL, Times, range_name, range_of
from closecall.estimates.mtbf.tree import rate_interval, share_interval
from closecall.perception import Episode

RANGES = (0, 30, 60, 80, 100, 130, 180, math.inf)
"""In km/h. The paper's three are among them."""
DURATIONS = (0, 0.5, 1, 2, math.inf)
ENOUGH_BLOCKS, PRECISION, DRIFT, ENOUGH_ERRORS = 10, 0.2, 0.1, 5
"""A probability has converged with this many blocks and this relative half-width; the speeds when
their halves differ by no more than this. A rate from fewer errors is rough."""


def parse_ranges(text: str) -> Sequence[float]:
    """Read the edges of speed ranges, as in ``80,100,130``."""
    parts = text.replace(",", " ").split()
    edges = [int(part) for part in parts if part.isascii() and part.isdigit()]
    rising = all(a < b for a, b in pairwise(edges)) and not any(e % BAND_KMH for e in edges)
    if parts and not (len(edges) == len(parts) > 1 and rising):
        raise InputError(
            f"--ranges cannot be {text}",
            f"Give rising km/h in steps of {BAND_KMH}, as in 80,100,130.",
            code=ErrorCode.INVALID_SETTING,
        )
    return edges or RANGES


def measure(
    driving: Iterable[tuple[Any, ...]],
    compared: Sequence[tuple[Any, ...]],
    episodes: Sequence[Episode],
    edges: Sequence[float] = RANGES,
    frames: bool = False,
    confidence: float = 0.9,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return a model, and the evidence for it. The model is empty if no range has data.

    Args:
        driving: The situation time that makes the mission profile.
        compared: That of the driving in which errors were looked for.
        episodes: The errors found there.
        edges: Of the speed ranges.
        frames: Count frames as the paper does, not episodes.
        confidence: Of the intervals.
    """
    times, tested = Times(driving, edges), Times(compared, edges)
    # No rate is known where nothing was compared, so the profile ends there.
    used = (times.driven > 0) & ((tested.driven > 0) | (not compared))
    severe = [each for each in episodes if each.severe_frames]
    # The same allowance for rounding as in the exposure's bands.
    places = range_of([each.ego_speed * 3.6 + 1e-6 * BAND_KMH for each in severe], edges)
    if compared and (seen := np.flatnonzero(tested.driven > 0)).size:
        # An error's frame may lie just past the edge of the range that has its time.
        nearest = seen[np.abs(places[:, None] - seen).argmin(axis=1)]
        places = np.where(places < 0, -1, nearest)

    speeds, ranges = {}, []
    for index in np.flatnonzero((times.driven > 0) | (tested.driven > 0)).tolist():
        own = [each for each, place in zip(severe, places, strict=True) if place == index]
        entry, facts = _range(times, tested, index, own, frames, confidence)
        ranges.append({"speeds": range_name(edges, index), "used": bool(used[index])} | facts)
        if used[index]:
            share = float(times.driven[index] / times.driven[used].sum())
            speeds[range_name(edges, index)] = {"probability": share} | entry
    if not speeds:
        return {}, {}
    counted = [e for e, place in zip(severe, places, strict=True) if place >= 0 and used[place]]
    drift = times.speed_drift()
    evidence = {
        "hours": times.hours,
        "compared_hours": tested.hours,
        "covered": float(times.driven[used].sum() / 3600 / times.hours),
        "counted": "frames" if frames else "episodes",
        "severe": _totals(counted, float(tested.driven[used].sum()) / 3600, confidence),
        "severe_left_out": len(severe) - len(counted),
        "ranges": ranges,
        "convergence": {
            "converged": drift <= DRIFT and all(r["converged"] for r in ranges if r["used"]),
            "speed_drift": drift,
            "course": times.course(used),
        },
        "independence": _independence(times, severe, places, used),
    }
    return {"profiles": {"recorded": {"probability": 1.0, "speeds": speeds}}}, evidence


def _range(
    times: Times,
    tested: Times,
    index: int,
    severe: Sequence[Episode],
    frames: bool,
    confidence: float,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """One range's part of the model, and what it rests on."""
    hours, compared = (float(each.driven[index]) / 3600 for each in (times, tested))
    blocks = int(times.blocks[index])
    facts: dict[str, Any] = {"hours": hours, "compared_hours": compared, "blocks": blocks}
    facts["severe_episodes"] = len(severe)
    if not hours:
        return {}, facts | {"converged": False, "situations": {}, "lacks": ["no driving"]}
    shares = {name: times.share(index, [i]) for i, name in enumerate(SITUATIONS[:TOTAL])}
    samples = {t: times.samples(index, columns, confidence) for t, columns in DANGEROUS.items()}
    entry: dict[str, Any] = shares | {
        "lead_speeds": times.lead_speeds(index, RANGES),
        "samples": samples,
    }
    if compared:
        entry["errors"] = {
            f"type{t}": _errors([each for each in severe if each.type == t], compared, frames)
            for t in (1, 2)
        }
    share = times.share(index, DANGEROUS["type2"])
    lower, upper = share_interval(share, samples["type2"], confidence)
    converged = blocks >= ENOUGH_BLOCKS and upper - lower <= 2 * PRECISION * share
    lacks = ["situations not converged"] * (not converged)
    if tested.hours and len(severe) < ENOUGH_ERRORS:
        lacks.append(f"under {ENOUGH_ERRORS} severe errors" if compared else "nothing compared")
    return entry, facts | {"converged": converged, "situations": shares, "lacks": lacks}


def _errors(severe: Sequence[Episode], hours: float, frames: bool) -> dict[str, Any]:
    counts = [each.severe_frames if frames else 1 for each in severe]
    durations: Counter[int] = Counter()
    for each, count in zip(severe, counts, strict=True):
        durations[int(range_of(each.duration, DURATIONS))] += count
    shares = {
        range_name(DURATIONS, i): count / sum(counts) for i, count in sorted(durations.items())
    }
    return {"count": sum(counts), "episodes": len(severe), "hours": hours, "durations": shares}


def _totals(severe: Sequence[Episode], hours: float, confidence: float) -> dict[str, Any]:
    totals = {}
    for error_type in (1, 2):
        own = [each for each in severe if each.type == error_type]
        totals[f"type{error_type}"] = {
            "episodes": len(own),
            "frames": sum(each.severe_frames for each in own),
            "per_hour": rate_interval(len(own), hours, confidence),
        }
    return totals


def _independence(
    times: Times, severe: Sequence[Episode], places: Ints, used: Bools
) -> dict[str, Any]:
    """Do errors fall into dangerous situations more often than the model takes them to?"""
    pairs = [(e, i) for e, i in zip(severe, places.tolist(), strict=True) if i >= 0 and used[i]]
    expected = math.fsum(times.share(i, DANGEROUS[f"type{e.type}"]) for e, i in pairs)
    seen = sum(bool(each.dangerous) for each, _ in pairs)
    chance = special.bdtrc(seen - 1, len(pairs), expected / len(pairs)) if seen else 1.0
    return {"episodes": len(pairs), "dangerous": seen, "expected": expected, "p": float(chance)}
