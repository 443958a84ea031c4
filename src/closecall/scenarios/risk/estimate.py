"""From observed scenarios to a controller's risk per hour."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from closecall.scenarios.cases import CASES, Case, cases_of, injury_probability
from closecall.scenarios.controllers import load_controller, name_of
from closecall.scenarios.risk.categories import Category
from closecall.scenarios.risk.density import Density
from closecall.scenarios.risk.exposure import exposure
from closecall.scenarios.simulator import Controller, Outcome, Rules, simulate
from closecall.scene import Floats
from closecall.support.errors import InputError

DT, MIN_TIME, MAX_TIME = 0.01, 10.0, 100.0  # s
FEWEST, FEW = 20, 100
"""With fewer scenarios there is no answer, and then a warning."""
CRITICAL_SHARE = 0.02
FEW_WEIGHTS, HEAVY_WEIGHT = 50, 0.1
CONFIDENCE = 0.9
_BATCH = 10_000


@dataclass(frozen=True)
class Observed:
    """The scenarios of one category, with one row for each parameter."""

    origin: str
    data: Floats
    hours: float
    starts: Floats | None = None
    """In seconds of driving."""
    simulated: bool = False
    warnings: list[str] = field(default_factory=list)
    km: float | None = None


class Study(NamedTuple):
    """What is tested, and with how much effort."""

    controller: str | Callable[..., Any] = "acc"
    runs: int = 10_000
    """In each of the two stages."""
    bootstraps: int = 1000
    seed: int = 0
    min_time: float | None = None


def _check(category: Category, observed: Observed) -> None:
    count, valid = observed.data.shape[1], int(category.valid(observed.data).sum())
    if count < FEWEST:
        raise InputError(
            f"{observed.origin}: holds {count} scenarios of {category.name}, and a density needs"
            f" {FEWEST} at the very least. Add more driving."
        )
    for name, values in zip(category.columns, observed.data, strict=True):
        if values.std() <= 1e-9 * np.abs(values).max():
            raise InputError(
                f"{observed.origin}: {'/'.join((name, *category.columns[name][:1]))} is constant"
                f" ({values[0]:g}), so it has no density. Give scenarios in which it varies."
            )
    if 2 * valid < count:
        raise InputError(
            f"{observed.origin}: only {valid} of {count} scenarios have valid values of"
            f" {', '.join(category.columns)}. Check their signs and units against the manual."
        )


def _run(category: Category, points: Floats, controller: Controller, rules: Rules) -> Outcome:
    parts = [
        simulate(category.start(points[:, first : first + _BATCH]), controller, rules)
        for first in range(0, points.shape[1], _BATCH)
    ]
    return Outcome._make([*map(np.concatenate, zip(*(p[:-1] for p in parts), strict=True)), None])


def _noise(density: Density, draws: int, random: np.random.Generator) -> Floats:
    size, count = density.data.shape
    half = random.standard_normal((size, math.ceil(draws / count / 2), count))
    return np.append(half, -half, axis=1)


def estimate_risk(
    category: Category, observed: Observed, study: Study
) -> tuple[dict[str, Any], list[Case]]:
    """Return all that ``closecall scenarios risk --json`` prints, and the likeliest crashes."""
    _check(category, observed)
    random, valid, runs = np.random.default_rng(study.seed), category.valid, study.runs
    controller = load_controller(study.controller)
    # The paper's one second for a cut-in suits its ACC, but another controller may close in again.
    least = study.min_time or (category.min_time if study.controller == "acc" else MIN_TIME)
    rules = Rules(DT, round(max(MAX_TIME, least) / DT), round(least / DT), de_gelder=True)
    natural = Density.fit(observed.data)
    first = natural.draw(runs, valid, random)
    crude = _run(category, first, controller, rules)

    # The paper takes a fixed number, which leaves out the mild crashes of a poor controller.
    critical = max(round(CRITICAL_SHARE * runs), int(crude.hit.sum()), FEWEST)
    order = np.argsort(np.where(crude.hit, -crude.impact, crude.least_ttc), kind="stable")
    biased = Density.fit(first[:, order[:critical]])
    second = biased.draw(runs, valid, random)
    outcome = _run(category, second, controller, rules)

    crashes, impact = second.compress(outcome.hit, axis=1), outcome.impact[outcome.hit]
    shares = [each.valid_share(valid, _noise(each, 200_000, random)) for each in (natural, biased)]
    log_biased = biased.log_at(crashes) - math.log(shares[1])
    log_natural = natural.log_at(crashes) - math.log(shares[0])
    weights = np.exp(log_natural - log_biased)
    # Equal masses share the impact. The paper gives the curve m/s, but it was fitted to km/h.
    harms = np.array([np.ones(len(impact)), injury_probability(impact / 2 * 3.6)])
    resampled = np.zeros((study.bootstraps, 2))
    noise, like = _noise(natural, 1000, random), natural
    factors = harms * np.exp(-log_biased) / runs
    for sample in resampled if len(weights) else ():
        picks = random.integers(len(natural.counts), size=len(natural.counts))
        counts = np.bincount(picks, minlength=len(picks)).astype(np.float64)
        like = Density.fit(observed.data, counts, like)
        sample[:] = factors @ like.at(crashes) / like.valid_share(valid, noise)

    count, seen = observed.data.shape[1], int(crude.hit.sum())
    rate = exposure(count, observed.hours, observed.starts)
    crash, injury = (
        _combine(weights * harm, runs, samples, rate, random)
        for harm, samples in zip(harms, resampled.T, strict=True)
    )
    bound = not crash["probability"]
    if bound:
        crash = injury = _bound(seen, runs, rate)
    as_paper = math.nan if bound else float(weights @ injury_probability(impact / 2)) / runs
    answer = {
        "category": category.name,
        "controller": name_of(study.controller),
        "input": observed.origin,
        "simulated": observed.simulated,
        "scenarios": count,
        "invalid_scenarios": int((~valid(observed.data)).sum()),
        "hours": observed.hours,
        "exposure_per_hour": rate["per_hour"],
        "sigma_exposure": rate["sigma"],
        "exposure_method": rate["method"],
        "ljung_box_p": rate["ljung_box_p"],
        "crash_probability": crash["probability"],
        **{key: value for key, value in crash.items() if key != "probability"},
        "is_bound": bound,
        "confidence": CONFIDENCE,
        "injury": injury | {"probability_as_paper": as_paper},
        "runs": runs,
        "bootstraps": study.bootstraps,
        "seed": study.seed,
        "crude_crashes": seen,
        "importance_crashes": len(weights),
        "effective_sample_size": 0.0 if bound else float(weights.sum() ** 2 / (weights @ weights)),
        "largest_weight_share": math.nan if bound else float(weights.max() / weights.sum()),
        "density": {
            "parameters": list(category.columns),
            "scales": natural.scales.tolist(),
            "bandwidth": natural.bandwidth,
            "valid_share": shares[0],
        },
    }
    answer["warnings"] = observed.warnings + _warnings(answer, natural)
    likeliest = np.argsort(-log_natural, kind="stable")[:CASES]
    traced = simulate(category.start(crashes[:, likeliest]), controller, rules, trace=True)
    facts = dict(zip(category.columns, crashes[:, likeliest], strict=True))
    return answer, cases_of(traced, DT, facts | {"density": np.exp(log_natural[likeliest])})


def sigma_risk(
    rate: float, chance: float, exposure: float, data: float, simulation: float
) -> float:
    """Of the product of two independent estimates, from the three standard deviations."""
    variance = data**2 + simulation**2
    return math.sqrt(rate**2 * variance + chance**2 * exposure**2 + exposure**2 * variance)


def _combine(
    terms: Floats, runs: int, resampled: Floats, rate: dict[str, Any], random: np.random.Generator
) -> dict[str, Any]:
    chance, data = float(terms.sum()) / runs, float(resampled.std(ddof=1))
    simulation = math.sqrt(max(float(terms @ terms) - runs * chance**2, 0.0)) / runs
    sigmas = rate["sigma"], data, simulation
    # The sigma often rivals the risk, so the interval takes the bootstrap's skewed shape.
    noise = random.standard_normal((2, 20, len(resampled)))
    chances = resampled - resampled.mean() + chance + simulation * noise[0]
    risks = np.maximum(chances, 0) * np.maximum(rate["per_hour"] + rate["sigma"] * noise[1], 0)
    lower, upper = np.quantile(risks, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2]).tolist()
    more_hours = sigmas[0] / math.sqrt(2), data / math.sqrt(2), simulation
    more_runs = sigmas[0], data, simulation / math.sqrt(2)
    doubled = {
        "hours": sigma_risk(rate["per_hour"], chance, *more_hours),
        "runs": sigma_risk(rate["per_hour"], chance, *more_runs),
    }
    return {
        "probability": chance,
        "sigma_data": data,
        "sigma_simulation": simulation,
        "risk_per_hour": rate["per_hour"] * chance,
        "sigma_risk": sigma_risk(rate["per_hour"], chance, *sigmas),
        "risk_lower": lower,
        "risk_upper": upper,
        "sigma_risk_doubling": doubled,
        "buy_next": min(doubled, key=doubled.__getitem__),
    }


def _bound(seen: int, runs: int, rate: dict[str, Any]) -> dict[str, Any]:
    """What the crude runs alone show. The weighted ones bound nothing without a crash."""
    level = (1 + CONFIDENCE) / 2
    chance = float(special.betaincinv(seen + 1, runs - seen, level))
    risk = chance * (rate["per_hour"] + float(special.ndtri(level)) * rate["sigma"])
    return dict.fromkeys(("sigma_data", "sigma_simulation", "sigma_risk"), math.nan) | {
        "probability": chance,
        "risk_per_hour": risk,
        "risk_lower": 0.0,
        "risk_upper": risk,
        "sigma_risk_doubling": None,
        "buy_next": "runs",
    }


def _warnings(answer: dict[str, Any], natural: Density) -> list[str]:
    found = []
    if answer["scenarios"] < FEW:
        found.append(
            f"{answer['scenarios']} scenarios say little about the rare ones that crash, and a"
            " bootstrap cannot show what is missing from them."
        )
    if natural.bandwidth < 1.001 * natural.limits[0]:
        found.append(
            "The bandwidth is at its lower limit, so the density has hardly any tails. Are rows"
            " repeated, or values rounded?"
        )
    if answer["ljung_box_p"] < 0.05:
        found.append(
            f"The hourly counts are correlated (Ljung-Box p = {answer['ljung_box_p']:.2g}), so the"
            " exposure is less sure than its sigma says."
        )
    if answer["is_bound"]:
        return found
    size, largest = answer["effective_sample_size"], answer["largest_weight_share"]
    if size < FEW_WEIGHTS or largest > HEAVY_WEIGHT:
        found.append(
            f"A few weights carry the answer (effective sample size {size:.0f}, the largest"
            f" {largest:.0%}), so it may be too low and its sigma too small. Raise --runs."
        )
    chance = min(answer["crash_probability"] + 2 * answer["sigma_simulation"], 1.0)
    seen = answer["crude_crashes"]
    if seen and special.bdtrc(seen - 1, answer["runs"], chance) < 0.001:
        found.append(
            f"{seen} of the crude runs crashed, more than the weighted estimate allows. It misses"
            " some kind of crash and is too low. Raise --runs."
        )
    return found
