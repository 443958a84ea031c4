"""Run the tree forwards to the MTBF and backwards to the error rate that a target allows."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, TypedDict

from scipy import special

from closecall.core.numbers import IntervalRecord, interval
from closecall.estimates.mtbf.model import TYPES, ErrorRate, ErrorRates, ProbabilityTree, SpeedRange

TARGETS = (1e4, 1e5, 1e6, 1e7)
"""In hours, as in the paper's Table II."""


class Leaf(TypedDict):
    """A refinement of a branch, and the chance that it ends in a collision."""

    duration: str
    lead_speed: str
    probability: float
    collision: float


class Branch(TypedDict):
    """One source of one type of error, in a profile's range of speed."""

    profile: str
    speeds: str
    type: str
    source: str
    probability: float
    situation: IntervalRecord
    errors_per_hour: IntervalRecord
    collision: float
    failures_per_hour: float
    leaves: list[Leaf]
    share: float


class Requirement(TypedDict):
    """The errors per hour of each type that a target allows."""

    mtbf_hours: float
    human: bool
    type1: IntervalRecord
    type2: IntervalRecord


class Mtbf(TypedDict):
    """``closecall mtbf`` on a model."""

    kappa: float
    kappas: dict[str, IntervalRecord]
    mtbf_hours: float
    is_bound: bool
    lower_hours: float
    upper_hours: float
    confidence: float
    human_mtbf_hours: float
    dominant: Branch | None
    branches: list[Branch]
    requirements: list[Requirement]
    warnings: list[str]


def rate_interval(count: float, hours: float, confidence: float) -> IntervalRecord:
    """The exact Poisson interval of a rate per hour."""
    if not hours:
        return interval()
    lower, upper = _poisson_sum([(count, 1 / hours)], confidence)
    return {"estimate": count / hours, "lower": lower, "upper": upper}


def _poisson_sum(terms: Sequence[tuple[float, float]], confidence: float) -> tuple[float, float]:
    """Bound a weighted sum of counts, by Fay and Feuer's gamma method. For one, it is exact."""

    def quantile(mean: float, variance: float, level: float) -> float:
        if not mean:
            return 0.0
        return float(special.gammaincinv(mean**2 / variance, level) * variance / mean)

    largest, tail = max((weight for _, weight in terms), default=0.0), (1 - confidence) / 2
    if not largest:
        return 0.0, 0.0
    mean = math.fsum(count * weight / largest for count, weight in terms)
    variance = math.fsum(count * (weight / largest) ** 2 for count, weight in terms)
    lower, upper = quantile(mean, variance, tail), quantile(mean + 1, variance + 1, 1 - tail)
    return lower * largest, upper * largest


def share_interval(share: float, samples: float | None, confidence: float) -> tuple[float, float]:
    """Clopper and Pearson's interval. A share without a number of samples is taken as exact."""
    if not samples:
        return share, share
    share = min(share, 1.0)
    hits, misses, tail = share * samples, (1 - share) * samples, (1 - confidence) / 2
    lower = special.betaincinv(hits, misses + 1, tail) if hits else 0.0
    upper = special.betaincinv(hits + 1, misses, 1 - tail) if misses else 1.0
    return float(lower), float(upper)


def _per_hour(rate: ErrorRate) -> float:
    return rate.per_hour or (rate.count or 0.0) / rate.time


def _describe(rate: ErrorRate, confidence: float) -> IntervalRecord:
    if rate.per_hour:
        return {"estimate": rate.per_hour, "lower": math.nan, "upper": math.nan}
    lower, upper = _poisson_sum([_term(rate, 1.0)], confidence)
    return {"estimate": _per_hour(rate), "lower": lower, "upper": upper}


def _term(rate: ErrorRate, weight: float) -> tuple[float, float]:
    """Independent events, and what each adds. Frames come in episodes, so those are the events."""
    count = rate.count or 0.0
    events = rate.episodes or count
    return events, weight * (count / events if events else 1.0) / rate.time


def _leaves(
    model: ProbabilityTree,
    error_type: str,
    speeds: str,
    each: SpeedRange,
    errors: ErrorRates | None,
) -> Iterator[Leaf]:
    durations = (errors.durations if errors else None) or {"": 1.0}
    leads = (each.lead_speeds if error_type == "type2" else None) or {"": 1.0}
    for (duration, first), (lead, second) in product(durations.items(), leads.items()):
        names = {"type": error_type, "speed": speeds, "duration": duration, "lead_speed": lead}
        fitting = (
            outcome.collision
            for outcome in model.outcomes
            if all(getattr(outcome, field) in ("", name) for field, name in names.items())
        )
        chance = next(fitting, 1.0)
        yield Leaf(duration=duration, lead_speed=lead, probability=first * second, collision=chance)


def evaluate(
    model: ProbabilityTree, confidence: float = 0.9, targets: Sequence[float] = TARGETS
) -> Mtbf:
    """All that ``closecall mtbf --json`` prints of a model."""
    branches: list[Branch] = []
    kappas: dict[str, list[float]] = {}
    # A rate that several ranges share is one measurement: its weights add before its variance.
    rates: dict[object, ErrorRate] = {}
    weights: defaultdict[object, list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
    for (profile, speeds, share, each, given), error_type in product(model.ranges(), TYPES):
        situation, errors = each.situation(error_type), given.get(error_type)
        if math.isnan(situation):
            continue
        samples: dict[Any, float] = each.samples
        ends = share_interval(situation, samples.get(error_type), confidence)
        leaves = list(_leaves(model, error_type, speeds, each, errors))
        harm = math.fsum(leaf["probability"] * leaf["collision"] for leaf in leaves)
        parts = [share * harm * probability for probability in (situation, *ends)]
        kappas[error_type] = _added(kappas.get(error_type, [0.0] * 3), parts)
        for source, rate in errors.sources().items() if errors else ():
            key = (rate.measurement, _per_hour(rate)) if rate.measurement else id(rate)
            rates[key], weights[key] = rate, _added(weights[key], parts)
            branches.append(
                {
                    "profile": profile,
                    "speeds": speeds,
                    "type": error_type,
                    "source": source,
                    "probability": share,
                    "situation": interval(situation, *ends),
                    "errors_per_hour": _describe(rate, confidence),
                    "collision": harm,
                    "failures_per_hour": parts[0] * _per_hour(rate),
                    "leaves": leaves,
                    "share": math.nan,
                }
            )

    total = math.fsum(branch["failures_per_hour"] for branch in branches)
    for branch in branches:
        branch["share"] = branch["failures_per_hour"] / total if total else math.nan
    fewest, most = (
        _bound([(rates[key], weights[key][1 + end]) for key in rates], confidence, end)
        for end in (0, 1)
    )
    uncertain = any(not rate.per_hour for rate in rates.values()) or fewest != most
    lower, upper = (_inverse(end) if uncertain else math.nan for end in (most, fewest))
    hours = 1 / total if total else lower if most else math.nan
    unknown = [math.nan] * 3
    return {
        "kappa": kappas.get("type2", unknown)[0],
        "kappas": {t: interval(*kappas.get(t, unknown)) for t in TYPES},
        "mtbf_hours": hours,
        "is_bound": not total and not math.isnan(hours),
        "lower_hours": lower if most else math.nan,
        "upper_hours": upper if most else math.nan,
        "confidence": confidence,
        "human_mtbf_hours": model.human_mtbf_hours,
        "dominant": max(branches, key=lambda b: b["failures_per_hour"]) if total else None,
        "branches": branches,
        "requirements": [
            {
                "mtbf_hours": target,
                "human": target == model.human_mtbf_hours,
                "type1": _allowed(target, kappas.get("type1", unknown)),
                "type2": _allowed(target, kappas.get("type2", unknown)),
            }
            for target in sorted({*targets, model.human_mtbf_hours})
        ],
        "warnings": [],
    }


def _added(first: Sequence[float], second: Sequence[float]) -> list[float]:
    return [a + b for a, b in zip(first, second, strict=True)]


def _inverse(rate: float) -> float:
    return 1 / rate if rate else math.inf


def _bound(weighted: Sequence[tuple[ErrorRate, float]], confidence: float, end: int) -> float:
    known = math.fsum(weight * rate.per_hour for rate, weight in weighted if rate.per_hour)
    counted = [_term(rate, weight) for rate, weight in weighted if not rate.per_hour]
    return known + _poisson_sum(counted, confidence)[end]


def _allowed(target: float, kappa: Sequence[float]) -> IntervalRecord:
    """The errors per hour at which one type alone uses up the target."""
    return interval(*(_inverse(target * each) for each in (kappa[0], kappa[2], kappa[1])))
