"""Fill the tree from measured situations and errors, and say how far they can be trusted."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import Any, TypedDict

import numpy as np
from scipy import special

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Bools, Floats, Ints
from closecall.core.numbers import IntervalRecord
from closecall.core.spool import Spool
from closecall.detectors.exposure import BAND_KMH, BANDS
from closecall.detectors.situations import DRIVING, FOLLOWER, LEADS
from closecall.estimates.mtbf.tree import rate_interval, share_interval
from closecall.perception import Episode

SITUATIONS = (*LEADS, FOLLOWER, DRIVING)
TOTAL = SITUATIONS.index(DRIVING)
DANGEROUS = {"type1": [SITUATIONS.index(FOLLOWER)], "type2": list(range(len(LEADS)))}
_SPEED = np.dtype([("block", "i4"), ("band", "i4"), ("seconds", "f8")])
_AT_ONCE = 10_000
ModelFile = dict[str, Any]
"""A model as YAML holds it. ``parse_model`` checks it."""


class SevereErrors(TypedDict):
    """Those of one type, in the ranges that are used."""

    episodes: int
    frames: int
    per_hour: IntervalRecord


class _RangeData(TypedDict):
    hours: float
    compared_hours: float
    blocks: int
    severe_episodes: int
    converged: bool
    situations: dict[str, float]
    lacks: list[str]


class RangeEvidence(_RangeData):
    """What one range of speed rests on."""

    speeds: str
    used: bool


class Convergence(TypedDict):
    """Whether the situations have settled. ``course`` holds pairs of hours and κ."""

    converged: bool
    speed_drift: float
    course: list[list[float]]


class _Consequence(TypedDict, total=False):
    holds: bool
    lower_hours_without: float


class IndependenceTest(_Consequence):
    """Do errors fall into dangerous situations more often than the model takes them to?"""

    episodes: int
    dangerous: int
    expected: float
    p: float


class ModelEvidence(TypedDict):
    """What a measured model rests on."""

    hours: float
    compared_hours: float
    covered: float
    counted: str
    severe: dict[str, SevereErrors]
    severe_left_out: int
    ranges: list[RangeEvidence]
    convergence: Convergence
    independence: IndependenceTest


def range_name(edges: Sequence[float], index: int) -> str:
    """Such as 80-100."""
    return f"{edges[index]:g}-{edges[index + 1]:g}".removesuffix("inf")


def range_of(values: Any, edges: Sequence[float]) -> Ints:
    """The range of each value, or -1."""
    index = np.searchsorted(edges, values, "right") - 1
    return np.where(index < len(edges) - 1, index, -1)


def _tables(rows: Iterable[tuple[Any, ...]]) -> Iterator[Floats]:
    """Whole blocks as numbers. Rows that are not a list have to come block by block."""
    code = {name: index for index, name in enumerate(SITUATIONS)}
    table: list[tuple[Any, ...]] = []
    given = sorted(rows, key=lambda row: row[:2]) if isinstance(rows, list) else rows
    for block, (_, own) in enumerate(groupby(given, lambda row: row[:2])):
        table += [(block, kmh, code[name], lead, time) for _, _, kmh, name, lead, time in own]
        if len(table) >= _AT_ONCE:
            yield np.array(table, np.float64)
            table = []
    if table:
        yield np.array(table, np.float64)


class Times:
    """Of rows of a recording's place, block, ego's km/h, situation, lead's km/h and seconds."""

    def __init__(self, rows: Iterable[tuple[Any, ...]], edges: Sequence[float]) -> None:
        shape = len(edges) - 1, len(SITUATIONS)
        self._record = np.dtype([("seconds", "f8", shape)])
        self._cubes, self._speeds = Spool(self._record), Spool(_SPEED)
        self._sums, self._leads = np.zeros(shape), np.zeros((shape[0], BANDS * BAND_KMH * 2))
        self.blocks, self.hours = np.zeros(shape[0], np.int64), 0.0
        for table in _tables(rows):
            self._add(table, edges)
        self.driven = self._sums[:, TOTAL]

    def _add(self, table: Floats, edges: Sequence[float]) -> None:
        self.hours += float(table[table[:, 2] == TOTAL, 4].sum()) / 3600
        first, cubes = int(table[0, 0]), np.zeros(int(table[-1, 0] - table[0, 0]) + 1, self._record)
        ranges = range_of(table[:, 1], edges)
        table, ranges = table[ranges >= 0], ranges[ranges >= 0]
        (block, kmh, situation, lead), seconds = table[:, :4].astype(np.int64).T, table[:, 4]
        np.add.at(cubes["seconds"], (block - first, ranges, situation), seconds)
        self._cubes.add(cubes)
        self._sums += cubes["seconds"].sum(axis=0)
        self.blocks += (cubes["seconds"][:, :, TOTAL] > 0).sum(axis=0)
        led, every = situation < len(LEADS), situation == TOTAL
        np.add.at(self._leads, (ranges[led], lead[led]), seconds[led])
        columns = [block[every], kmh[every] // BAND_KMH, seconds[every]]
        self._speeds.add(np.rec.fromarrays(columns, _SPEED))

    def _by_block(self) -> Iterator[Floats]:
        """Seconds by block, range and situation."""
        return (part["seconds"] for part in self._cubes)

    def share(self, index: int, situations: list[int]) -> float:
        """Of a range's time, that in some situations."""
        return min(float(self._sums[index, situations].sum() / self.driven[index]), 1.0)

    def samples(self, index: int, situations: list[int], confidence: float) -> float:
        """The effective number of samples, from the blocks' scatter, after Korn and Graubard."""
        share, total, squares, scatter = self.share(index, situations), self.driven[index], 0.0, 0.0
        for cube in self._by_block():
            time, hits = cube[:, index, TOTAL], cube[:, index, situations].sum(axis=1)
            squares, scatter = (
                squares + (time**2).sum(),
                scatter + ((hits - share * time) ** 2).sum(),
            )
        blocks, variance = float(total**2 / squares), float(scatter / total**2)
        if blocks < 2 or variance < 1e-18:
            return blocks
        level = (1 + confidence) / 2
        widening = (special.stdtrit(blocks - 1, level) / special.ndtri(level)) ** 2
        variance *= blocks / (blocks - 1) * widening
        return float(np.clip(share * (1 - share) / variance, 1, max(total, 1)))

    def lead_speeds(self, index: int, edges: Sequence[float]) -> dict[str, float]:
        """The shares of the leads' ranges of speed."""
        time = np.bincount(range_of(np.arange(self._leads.shape[1]), edges), self._leads[index])
        return {range_name(edges, i): float(t / time.sum()) for i, t in enumerate(time) if t}

    def speed_drift(self) -> float:
        """The Kolmogorov-Smirnov distance between the speeds of the first and the second half."""
        count = len(self._speeds)
        ends = [self._speeds.between(at, at + 1)["block"] for at in (0, max(count - 1, 0))]
        if not count or ends[0] == ends[1]:
            return math.nan
        middle, left = int(ends[1][0]) - 1, sum(part["seconds"].sum() for part in self._speeds) / 2
        for part in self._speeds:
            time = part["seconds"].cumsum()
            if time[-1] >= left:
                middle = min(middle, part["block"][time.searchsorted(left)])
                break
            left -= time[-1]
        halves = np.zeros((2, BANDS))
        for part in self._speeds:
            np.add.at(halves, (1 * (part["block"] > middle), part["band"]), part["seconds"])
        early, late = halves.cumsum(axis=1)
        return float(np.abs(early / early[-1] - late / late[-1]).max())

    def course(self, used: Bools) -> list[list[float]]:
        """Hours, and the κ of Type II up to then."""

        def parts() -> Iterator[Floats]:
            last = np.zeros(len(SITUATIONS))
            for cube in self._by_block():
                sums = last + cube[:, used].sum(axis=1).cumsum(axis=0)
                last = sums[-1]
                yield sums[sums[:, TOTAL] > 0]

        wanted, found = np.unique(np.linspace(0, sum(map(len, parts())) - 1, 200).astype(int)), []
        for part in parts():
            found.append(part[wanted[(wanted >= 0) & (wanted < len(part))]])
            wanted -= len(part)
        sums = np.concatenate(found)
        kappa = sums[:, DANGEROUS["type2"]].sum(axis=1) / sums[:, TOTAL]
        return [list(each) for each in zip(sums[:, TOTAL] / 3600, kappa, strict=True)]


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
) -> tuple[ModelFile, ModelEvidence] | None:
    """Return a model and the evidence for it, or None if no range has data.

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

    speeds, ranges = {}, list[RangeEvidence]()
    for index in np.flatnonzero((times.driven > 0) | (tested.driven > 0)).tolist():
        own = [each for each, place in zip(severe, places, strict=True) if place == index]
        entry, facts = _range(times, tested, index, own, frames, confidence)
        ranges.append({"speeds": range_name(edges, index), "used": bool(used[index]), **facts})
        if used[index]:
            share = float(times.driven[index] / times.driven[used].sum())
            speeds[range_name(edges, index)] = {"probability": share} | entry
    if not speeds:
        return None
    counted = [e for e, place in zip(severe, places, strict=True) if place >= 0 and used[place]]
    drift = times.speed_drift()
    evidence: ModelEvidence = {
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
) -> tuple[ModelFile, _RangeData]:
    """One range's part of the model, and what it rests on."""
    hours, compared = (float(each.driven[index]) / 3600 for each in (times, tested))
    blocks = int(times.blocks[index])
    facts = _RangeData(
        hours=hours, compared_hours=compared, blocks=blocks, severe_episodes=len(severe),
        converged=False, situations={}, lacks=["no driving"],
    )  # fmt: skip
    if not hours:
        return {}, facts
    shares = {name: times.share(index, [i]) for i, name in enumerate(SITUATIONS[:TOTAL])}
    samples = {t: times.samples(index, columns, confidence) for t, columns in DANGEROUS.items()}
    entry: ModelFile = shares | {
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


def _errors(severe: Sequence[Episode], hours: float, frames: bool) -> ModelFile:
    counts = [each.severe_frames if frames else 1 for each in severe]
    durations: Counter[int] = Counter()
    for each, count in zip(severe, counts, strict=True):
        durations[int(range_of(each.duration, DURATIONS))] += count
    shares = {
        range_name(DURATIONS, i): count / sum(counts) for i, count in sorted(durations.items())
    }
    return {"count": sum(counts), "episodes": len(severe), "hours": hours, "durations": shares}


def _totals(severe: Sequence[Episode], hours: float, confidence: float) -> dict[str, SevereErrors]:
    totals: dict[str, SevereErrors] = {}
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
) -> IndependenceTest:
    pairs = [(e, i) for e, i in zip(severe, places.tolist(), strict=True) if i >= 0 and used[i]]
    expected = math.fsum(times.share(i, DANGEROUS[f"type{e.type}"]) for e, i in pairs)
    seen = sum(bool(each.dangerous) for each, _ in pairs)
    chance = special.bdtrc(seen - 1, len(pairs), expected / len(pairs)) if seen else 1.0
    return {"episodes": len(pairs), "dangerous": seen, "expected": expected, "p": float(chance)}
