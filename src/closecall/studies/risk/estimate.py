"""From observed scenarios to a controller's risk per hour."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypedDict

import numpy as np
from scipy import special

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Floats
from closecall.studies.cases import CASES, Case, cases_of, injury_probability, setups, untraced
from closecall.studies.controllers import BUILT_IN, load_controller, name_of
from closecall.studies.humans import HUMANS
from closecall.studies.records import (
    AfterHours,
    AfterRuns,
    Doubling,
    Growth,
    HumanRisk,
    RiskEstimate,
    RiskStudy,
    only,
)
from closecall.studies.risk.categories import Category
from closecall.studies.risk.claims import projected, rests_on_tails, sigma_risk
from closecall.studies.risk.density import Density
from closecall.studies.risk.sampling import Crashes, Shares, data_exponent, find_crashes
from closecall.studies.simulator import SimulationRules, Simulator, inside, simulate

ENOUGH_HOURS, MOST_HOURS, LAGS = 10, 10**7, 3


class ScenarioRate(TypedDict):
    """How often the scenarios of a category come."""

    per_hour: float
    sigma: float
    method: str
    ljung_box_p: float


def ljung_box(counts: Floats) -> float:
    """The p-value of no autocorrelation up to ``LAGS`` hours."""
    size, centred = len(counts), counts - counts.mean()
    terms = ((centred[lag:] @ centred[:-lag]) ** 2 / (size - lag) for lag in range(1, LAGS + 1))
    return float(special.chdtrc(LAGS, size * (size + 2) * sum(terms) / (centred @ centred) ** 2))


def exposure(count: int, hours: float, starts: Floats | None) -> ScenarioRate:
    """Use the scatter of hourly counts, given each start in seconds of driving; else Poisson."""
    found = ScenarioRate(
        per_hour=count / hours,
        sigma=math.sqrt(count) / hours,
        method="poisson",
        ljung_box_p=math.nan,
    )
    whole = int(hours + 1e-9)
    if starts is not None and whole > MOST_HOURS:
        raise InputError(
            f"{hours:g} hours are too many to count one by one",
            "Check --hours, or remove the table's start times.",
            code=ErrorCode.TOO_LARGE,
        )
    if starts is not None and whole >= ENOUGH_HOURS:
        counts = np.bincount((starts // 3600).astype(np.int64), minlength=whole)[:whole]
        if counts.std() > 0:
            sigma = float(counts.std()) / math.sqrt(hours)
            check = ljung_box(counts.astype(np.float64))
            return found | {"sigma": sigma, "method": "hourly counts", "ljung_box_p": check}
    return found


DT, MIN_TIME, MAX_TIME = 0.01, 10.0, 100.0  # s
FEWEST, FEW = 20, 100
"""With fewer scenarios there is no answer, and then a warning."""
FEW_WEIGHTS, HEAVY_WEIGHT = 50, 0.1
CONFIDENCE = 0.9
_HUMAN_RUNS = 3000
_EIGHTHS = np.arange(1, 9) / 8
_NO_DOUBLING = Doubling(sigma_risk_doubling=None, buy_next="runs")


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
    confidence: float = CONFIDENCE
    humans: bool = False


def _check(category: Category, observed: Observed) -> None:
    count, valid = observed.data.shape[1], int(category.valid(observed.data).sum())
    if count < FEWEST:
        raise InputError(
            f"holds {count} scenarios of {category.name}, and a density needs {FEWEST} at the very"
            " least",
            "Add more driving.",
            code=ErrorCode.TOO_LITTLE,
            origin=observed.origin,
        )
    for name, values in zip(category.columns, observed.data, strict=True):
        if values.std() <= 1e-9 * np.abs(values).max():
            raise InputError(
                f"{'/'.join((name, *category.columns[name][:1]))} is constant ({values[0]:g}), so"
                " it has no density",
                "Give scenarios in which it varies.",
                code=ErrorCode.TOO_LITTLE,
                origin=observed.origin,
            )
    if 2 * valid < count:
        raise InputError(
            f"only {valid} of {count} scenarios have valid values of {', '.join(category.columns)}",
            "Check their signs and units against the manual.",
            code=ErrorCode.INVALID_VALUE,
            origin=observed.origin,
        )


def _rules(least: float) -> SimulationRules:
    return SimulationRules(DT, round(max(MAX_TIME, least) / DT), round(least / DT), de_gelder=True)


def estimate_risk(
    category: Category, observed: Observed, study: Study, outside: Simulator | None = None
) -> tuple[RiskStudy, list[Case]]:
    """Return all that ``closecall scenarios risk --json`` prints, and the likeliest crashes.

    With a simulator ``outside``, the study's controller is only a name.
    """
    _check(category, observed)
    random, controller = np.random.default_rng(study.seed), None
    if not outside:
        controller = load_controller(study.controller)
    simulator = inside(controller) if controller else outside
    assert simulator
    # The paper's one second for a cut-in suits its ACC, but another controller may close in again.
    rules = _rules(study.min_time or (category.min_time if study.controller == "acc" else MIN_TIME))
    natural, count = Density.fit(observed.data), observed.data.shape[1]
    rate = exposure(count, observed.hours, observed.starts)
    crashes = find_crashes(category, natural, simulator, rules, study.runs, random)
    weights, impact = crashes.weights, crashes.impact
    # Equal masses share the impact. The paper gives the curve m/s, but it was fitted to km/h.
    (chance, crash), (injured, injury) = (
        _risk(category, natural, crashes, harm, rate, study, random)
        for harm in (1.0, injury_probability(impact / 2 * 3.6))
    )
    bound = not weights.any()
    as_paper = math.nan if bound else float(weights @ injury_probability(impact / 2)) / crashes.runs
    answer: RiskStudy = {
        "category": category.name,
        "controller": name_of(study.controller),
        "input": observed.origin,
        "simulated": observed.simulated,
        "scenarios": count,
        "invalid_scenarios": int((~category.valid(observed.data)).sum()),
        "hours": observed.hours,
        "exposure_per_hour": rate["per_hour"],
        "sigma_exposure": rate["sigma"],
        "exposure_method": rate["method"],
        "ljung_box_p": rate["ljung_box_p"],
        "crash_probability": chance,
        **crash,
        "is_bound": bound,
        "confidence": study.confidence,
        "injury": {
            "probability": injured,
            **injury,
            "probability_as_paper": as_paper,
            **_NO_DOUBLING,
        },
        "runs": study.runs,
        "weighted_runs": crashes.runs,
        "bootstraps": study.bootstraps,
        "seed": study.seed,
        "crude_crashes": crashes.crude_crashes,
        "importance_crashes": len(weights),
        "effective_sample_size": 0.0 if bound else float(weights.sum() ** 2 / (weights @ weights)),
        "largest_weight_share": math.nan if bound else float(weights.max() / weights.sum()),
        "density": {
            "parameters": list(category.columns),
            "scales": natural.scales.tolist(),
            "bandwidth": natural.bandwidth,
            "valid_share": float(natural.valid_shares(category.valid, random).mean()),
        },
        "data_exponent": math.nan,
        "growth": None,
        **_NO_DOUBLING,  # type: ignore[typeddict-item]
        "humans": [_human(category, natural, rate, study, name) for name in HUMANS if study.humans],
        "may_be_low": False,
        "warnings": [],
    }
    if not bound:
        answer["data_exponent"] = data_exponent(category, natural, crashes, random)
        answer["growth"] = _growth(answer, category, observed, natural, crashes, random)
        answer = {**answer, **_doubling(answer)}
        harmed = _doubling({**answer, **injury, "crash_probability": injured})
        answer["injury"] = {**answer["injury"], **harmed}
    low = _too_low(answer)
    answer["may_be_low"] = bool(low)
    answer["warnings"] = observed.warnings + _warnings(answer, natural) + low

    likeliest = np.argsort(-crashes.log_natural, kind="stable")[:CASES]
    points = crashes.points[:, likeliest]
    start, facts = category.start(points), dict(zip(category.columns, points, strict=True))
    traced = simulate(start, controller, rules, True) if controller else untraced(impact[likeliest])
    facts["density"] = np.exp(crashes.log_natural[likeliest])
    return answer, cases_of(traced, DT, facts, setups(start, rules))


def _human(
    category: Category, natural: Density, rate: ScenarioRate, study: Study, name: str
) -> HumanRisk:
    """The same study of a reference driver with less effort, always in closecall's simulator."""
    random, rules = np.random.default_rng(study.seed), _rules(study.min_time or MIN_TIME)
    runs = min(study.runs, _HUMAN_RUNS)
    crashes = find_crashes(category, natural, inside(BUILT_IN[name]), rules, runs, random)
    chance, found = _risk(category, natural, crashes, 1.0, rate, study, random)
    bound = not crashes.weights.any()
    return HumanRisk(controller=name, is_bound=bound, runs=runs, crash_probability=chance, **found)


def _risk(
    category: Category,
    natural: Density,
    crashes: Crashes,
    harm: Floats | float,
    rate: ScenarioRate,
    study: Study,
    random: np.random.Generator,
) -> tuple[float, RiskEstimate]:
    """The probability of harm in one scenario, and the risk."""
    if not crashes.weights.any():
        return _bound(crashes, rate, study.confidence)
    chance, simulation = _mean(crashes.weights * harm, crashes.runs)
    shares = Shares.of(category, natural, crashes, harm, random)
    sigmas, risk = (
        (rate["sigma"], shares.sigma(natural.count), simulation),
        rate["per_hour"] * chance,
    )
    # The sigma often rivals the risk, so the interval takes the bootstrap's skewed shape.
    resampled = shares.bootstrap(study.bootstraps, random)
    noise = random.standard_normal((2, 20, len(resampled)))
    chances = resampled - resampled.mean() + chance + simulation * noise[0]
    risks = np.maximum(chances, 0) * np.maximum(rate["per_hour"] + rate["sigma"] * noise[1], 0)
    lower, upper = np.quantile(risks, [(1 - study.confidence) / 2, (1 + study.confidence) / 2])
    return chance, {
        "sigma_data": sigmas[1],
        "sigma_simulation": simulation,
        "risk_per_hour": risk,
        "sigma_risk": sigma_risk(rate["per_hour"], chance, *sigmas),
        "risk_lower": min(float(lower), risk),
        "risk_upper": max(float(upper), risk),
    }


def _mean(terms: Floats, runs: int) -> tuple[float, float]:
    """Of runs whose other terms are 0, with its sigma."""
    mean = float(terms.sum()) / runs
    return mean, math.sqrt(max(float(terms @ terms) - runs * mean**2, 0.0)) / runs


def _bound(crashes: Crashes, rate: ScenarioRate, confidence: float) -> tuple[float, RiskEstimate]:
    """What the crude runs alone show. The weighted ones bound nothing without a crash."""
    level, seen, runs = (1 + confidence) / 2, crashes.crude_crashes, crashes.crude_runs
    chance = float(special.betaincinv(seen + 1, runs - seen, level)) if seen < runs else 1.0
    risk = chance * (rate["per_hour"] + float(special.ndtri(level)) * rate["sigma"])
    return chance, {
        "sigma_data": math.nan,
        "sigma_simulation": math.nan,
        "sigma_risk": math.nan,
        "risk_per_hour": risk,
        "risk_lower": 0.0,
        "risk_upper": risk,
    }


def _doubling(answer: RiskStudy) -> Doubling:
    doubled = {"hours": projected(answer, 2, 1), "runs": projected(answer, 1, 2)}
    return {"sigma_risk_doubling": doubled, "buy_next": min(doubled, key=doubled.__getitem__)}


def _growth(
    answer: RiskStudy,
    category: Category,
    observed: Observed,
    natural: Density,
    crashes: Crashes,
    random: np.random.Generator,
) -> Growth:
    """The estimate as it would have been after each eighth of the hours, and of the runs."""
    count, starts, by_hours = answer["scenarios"], observed.starts, []
    # Without times, the rows are taken to have come evenly and in order.
    times = (np.arange(count) + 0.5) / count * observed.hours if starts is None else starts / 3600
    for hours in (observed.hours * _EIGHTHS[:-1]).tolist():
        rows = np.flatnonzero(times < hours)
        if len(rows) < FEWEST:
            continue
        rate = exposure(len(rows), hours, None if starts is None else starts[rows])
        density = Density.fit(observed.data[:, rows], natural)
        shares = Shares.of(category, density, crashes, 1.0, random)
        chance, data = shares.mean, shares.sigma(len(rows))
        weights = np.exp(density.log_at(crashes.points) - crashes.log_drawn) / shares.valid.mean()
        sigma = sigma_risk(
            rate["per_hour"], chance, rate["sigma"], data, _mean(weights, crashes.runs)[1]
        )
        by_hours.append(
            AfterHours(
                hours=hours, scenarios=len(rows), exposure_per_hour=rate["per_hour"],
                sigma_exposure=rate["sigma"], crash_probability=chance, sigma_data=data,
                risk_per_hour=rate["per_hour"] * chance, sigma_risk=sigma,
            )
        )  # fmt: skip
    by_runs = [
        AfterRuns(runs=runs, crash_probability=chance, sigma_simulation=sigma)
        for runs in np.rint(crashes.runs * _EIGHTHS).astype(int).tolist()
        for chance, sigma in [_mean(crashes.weights[crashes.number < runs], runs)]
    ]
    whole = only(AfterHours, answer)
    return {"hours": [*by_hours, whole], "runs": by_runs, "timed": starts is not None}


def _warnings(answer: RiskStudy, natural: Density) -> list[str]:
    found = []
    if answer["scenarios"] < FEW:
        found.append(
            f"{answer['scenarios']} scenarios say little about the rare ones that crash, and a"
            " bootstrap cannot show what is missing from them."
        )
    if not answer["is_bound"] and rests_on_tails(answer):
        found.append(
            "No scenario seen comes near to a crash, so the answer rests on the density's tails"
            " alone. One bad scenario more could raise it far beyond its interval."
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
    return found


def _too_low(answer: RiskStudy) -> list[str]:
    found: list[str] = []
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
