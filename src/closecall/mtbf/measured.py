"""Fill the tree from measured situations and errors, and say how far they can be trusted."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from closecall.events import BAND_KMH
from closecall.events.situations import DRIVING, FOLLOWER, LEADS
from closecall.mtbf.tree import rate_interval, share_interval
from closecall.perception import Episode
from closecall.scene import Bools, Floats, Ints
from closecall.support.errors import InputError

RANGES = (0, 30, 60, 80, 100, 130, 180, math.inf)
"""In km/h. The paper's three are among them."""
DURATIONS = (0, 0.5, 1, 2, math.inf)
ENOUGH_BLOCKS, PRECISION, DRIFT, ENOUGH_ERRORS = 10, 0.2, 0.1, 5
"""A probability has converged with this many blocks and this relative half-width; the speeds when
their halves differ by no more than this. A rate from fewer errors is rough."""
_SITUATIONS = (*LEADS, FOLLOWER, DRIVING)
_TOTAL = _SITUATIONS.index(DRIVING)
_DANGEROUS = {"type1": [_SITUATIONS.index(FOLLOWER)], "type2": list(range(len(LEADS)))}


def parse_ranges(text: str) -> Sequence[float]:
    """Read the edges of speed ranges, as in ``80,100,130``."""
    parts = text.replace(",", " ").split()
    edges = [int(part) for part in parts if part.isascii() and part.isdigit()]
    rising = all(a < b for a, b in pairwise(edges)) and not any(e % BAND_KMH for e in edges)
    if parts and not (len(edges) == len(parts) > 1 and rising):
        raise InputError(
            f"--ranges cannot be {text}. Give rising km/h in steps of {BAND_KMH}, as in 80,100,130."
        )
    return edges or RANGES


def _name(edges: Sequence[float], index: int) -> str:
    return f"{edges[index]:g}-{edges[index + 1]:g}".removesuffix("inf")


def _which(values: Any, edges: Sequence[float]) -> Ints:
    """The range of each value, or -1."""
    index = np.searchsorted(edges, values, "right") - 1
    return np.where(index < len(edges) - 1, index, -1)


class _Times:
    """Rows of a recording's place, block, ego's km/h, situation, lead's km/h and seconds."""

    def __init__(self, rows: Sequence[tuple[Any, ...]], edges: Sequence[float]) -> None:
        code = {name: index for index, name in enumerate(_SITUATIONS)}
        table = np.array([(p << 24 | b, k, code[s], v, t) for p, b, k, s, v, t in rows], np.float64)
        block, self.kmh, situation, self.lead_kmh, self.seconds = table.reshape(-1, 5).T
        self.block = np.unique(block, return_inverse=True)[1]
        self.situation, self.range = situation.astype(np.int64), _which(self.kmh, edges)
        inside = self.range >= 0
        self.cube = np.zeros((self.block.max(initial=-1) + 1, len(edges) - 1, len(_SITUATIONS)))
        """Seconds by block, range and situation."""
        where = self.block[inside], self.range[inside], self.situation[inside]
        np.add.at(self.cube, where, self.seconds[inside])
        self.driven = self.cube[:, :, _TOTAL].sum(axis=0)
        self.hours = float(self.seconds[self.situation == _TOTAL].sum()) / 3600

    def share(self, index: int, situations: list[int]) -> float:
        return min(float(self.cube[:, index, situations].sum() / self.driven[index]), 1.0)

    def samples(self, index: int, situations: list[int], confidence: float) -> float:
        """The effective number of samples, from the blocks' scatter, after Korn and Graubard."""
        time, hits = self.cube[:, index, _TOTAL], self.cube[:, index, situations].sum(axis=1)
        share = self.share(index, situations)
        blocks = float(time.sum() ** 2 / (time**2).sum())
        variance = float(((hits - share * time) ** 2).sum() / time.sum() ** 2)
        if blocks < 2 or variance < 1e-18:
            return blocks
        level = (1 + confidence) / 2
        widening = (special.stdtrit(blocks - 1, level) / special.ndtri(level)) ** 2
        variance *= blocks / (blocks - 1) * widening
        return float(np.clip(share * (1 - share) / variance, 1, max(time.sum(), 1)))

    def lead_speeds(self, index: int, edges: Sequence[float]) -> dict[str, float]:
        rows = (self.range == index) & (self.situation < len(LEADS))
        time = np.bincount(_which(self.lead_kmh[rows], edges), self.seconds[rows])
        return {_name(edges, i): float(t / time.sum()) for i, t in enumerate(time) if t}

    def speed_drift(self) -> float:
        """The Kolmogorov-Smirnov distance between the speeds of the first and the second half."""
        rows = (self.situation == _TOTAL) & (self.range >= 0)
        if len(np.unique(self.block[rows])) < 2:
            return math.nan
        time = np.cumsum(np.bincount(self.block[rows], self.seconds[rows]))
        late = self.block > min(np.searchsorted(time, time[-1] / 2), self.block[rows].max() - 1)
        bands = (self.kmh // BAND_KMH).astype(np.int64)
        halves = [
            np.bincount(bands[rows & half], self.seconds[rows & half], bands.max() + 1).cumsum()
            for half in (~late, late)
        ]
        return float(np.abs(halves[0] / halves[0][-1] - halves[1] / halves[1][-1]).max())

    def course(self, used: Bools) -> list[list[float]]:
        """Hours, and the κ of Type II up to then."""
        sums: Floats = self.cube[:, used].sum(axis=1).cumsum(axis=0)
        sums = sums[sums[:, _TOTAL] > 0]
        sums = sums[np.unique(np.linspace(0, len(sums) - 1, 200).astype(int))]
        kappa = sums[:, _DANGEROUS["type2"]].sum(axis=1) / sums[:, _TOTAL]
        return [list(each) for each in zip(sums[:, _TOTAL] / 3600, kappa, strict=True)]


def measure(
    driving: Sequence[tuple[Any, ...]],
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
    times, tested = _Times(driving, edges), _Times(compared, edges)
    # No rate is known where nothing was compared, so the profile ends there.
    used = (times.driven > 0) & ((tested.driven > 0) | (not compared))
    severe = [each for each in episodes if each.severe_frames]
    # The same allowance for rounding as in the exposure's bands.
    places = _which([each.ego_speed * 3.6 + 1e-6 * BAND_KMH for each in severe], edges)
    if compared and (seen := np.flatnonzero(tested.driven > 0)).size:
        # An error's frame may lie just past the edge of the range that has its time.
        nearest = seen[np.abs(places[:, None] - seen).argmin(axis=1)]
        places = np.where(places < 0, -1, nearest)

    speeds, ranges = {}, []
    for index in np.flatnonzero((times.driven > 0) | (tested.driven > 0)).tolist():
        own = [each for each, place in zip(severe, places, strict=True) if place == index]
        entry, facts = _range(times, tested, index, own, frames, confidence)
        ranges.append({"speeds": _name(edges, index), "used": bool(used[index])} | facts)
        if used[index]:
            share = float(times.driven[index] / times.driven[used].sum())
            speeds[_name(edges, index)] = {"probability": share} | entry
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
    times: _Times,
    tested: _Times,
    index: int,
    severe: Sequence[Episode],
    frames: bool,
    confidence: float,
) -> tuple[dict[str, Any], dict[str, Any]]:
    """One range's part of the model, and what it rests on."""
    hours, compared = (float(each.driven[index]) / 3600 for each in (times, tested))
    blocks = int((times.cube[:, index, _TOTAL] > 0).sum())
    facts: dict[str, Any] = {"hours": hours, "compared_hours": compared, "blocks": blocks}
    facts["severe_episodes"] = len(severe)
    if not hours:
        return {}, facts | {"converged": False, "situations": {}, "lacks": ["no driving"]}
    shares = {name: times.share(index, [i]) for i, name in enumerate(_SITUATIONS[:_TOTAL])}
    samples = {t: times.samples(index, columns, confidence) for t, columns in _DANGEROUS.items()}
    entry: dict[str, Any] = shares | {
        "lead_speeds": times.lead_speeds(index, RANGES),
        "samples": samples,
    }
    if compared:
        entry["errors"] = {
            f"type{t}": _errors([each for each in severe if each.type == t], compared, frames)
            for t in (1, 2)
        }
    share = times.share(index, _DANGEROUS["type2"])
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
        durations[int(_which(each.duration, DURATIONS))] += count
    shares = {_name(DURATIONS, i): count / sum(counts) for i, count in sorted(durations.items())}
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
    times: _Times, severe: Sequence[Episode], places: Ints, used: Bools
) -> dict[str, Any]:
    """Do errors fall into dangerous situations more often than the model takes them to?"""
    pairs = [(e, i) for e, i in zip(severe, places.tolist(), strict=True) if i >= 0 and used[i]]
    expected = math.fsum(times.share(i, _DANGEROUS[f"type{e.type}"]) for e, i in pairs)
    seen = sum(bool(each.dangerous) for each, _ in pairs)
    chance = special.bdtrc(seen - 1, len(pairs), expected / len(pairs)) if seen else 1.0
    return {"episodes": len(pairs), "dangerous": seen, "expected": expected, "p": float(chance)}
