"""The answers of the scenario studies. One that an earlier release stored lacks the newer keys.

Mypy refuses ``**`` in a record with optional keys, so some lines that build one are exempt.
"""

from collections.abc import Mapping
from typing import Any, TypedDict, TypeVar, cast

from closecall.core.numbers import IntervalRecord

Record = TypeVar("Record", bound=Mapping[str, object])


def only(record: type[Record], wider: Mapping[str, object]) -> Record:
    """Cut a record down to the keys of a narrower one."""
    return cast("Record", {key: wider[key] for key in record.__annotations__ if key in wider})


class OutsideRuns(TypedDict):
    """What the files of an outside simulator were like."""

    folder: str
    batches: int
    runs: int
    failed: int
    contradicted: int
    no_impact_speed: int
    no_least_ttc: int
    broken_rows: int
    unknown: int
    unknown_recordings: int
    rehearsed: str | None


class RiskClaim(TypedDict):
    """Whether a risk is shown to lie below a target, and what else that would take."""

    target_per_hour: float
    shown: bool
    reason: str | None
    hours_needed: float
    runs_needed: float
    hours_factor: float
    runs_factor: float
    unseen_per_hour: float


class _Added(TypedDict, total=False):
    outside: OutsideRuns | None
    cases: list[dict[str, Any]]
    """The likeliest events. Their keys are the parameters of the scenario."""
    claim: RiskClaim | None
    made: str
    """The day, if it comes from a store."""


class StudyRecord(_Added):
    """What every study says."""

    controller: str
    confidence: float
    warnings: list[str]


class HourlyRisk(TypedDict):
    """Crashes per hour, with their interval."""

    risk_per_hour: float
    risk_lower: float
    risk_upper: float


class RiskEstimate(HourlyRisk):
    """The same with its sigma, and those of the probability from the data and the runs."""

    sigma_risk: float
    sigma_data: float
    sigma_simulation: float


class Doubling(TypedDict):
    """The risk's sigma with twice the ``hours`` or ``runs``, and which lowers it more."""

    sigma_risk_doubling: dict[str, float] | None
    buy_next: str


class InjuryRisk(RiskEstimate, Doubling):
    """Of crashes with a MAIS 2+ injury."""

    probability: float
    probability_as_paper: float


class HumanRisk(RiskEstimate):
    """Of a reference driver."""

    controller: str
    is_bound: bool
    runs: int
    crash_probability: float


class DensityRecord(TypedDict):
    """The fitted density of the scenarios' parameters."""

    parameters: list[str]
    scales: list[float]
    bandwidth: float
    valid_share: float


class AfterHours(TypedDict):
    """The estimate from the first hours of driving."""

    hours: float
    scenarios: int
    exposure_per_hour: float
    sigma_exposure: float
    crash_probability: float
    sigma_data: float
    risk_per_hour: float
    sigma_risk: float


class AfterRuns(TypedDict):
    """The estimate from the first runs."""

    runs: int
    crash_probability: float
    sigma_simulation: float


class Growth(TypedDict):
    """How the estimate grew. Unless ``timed``, the hours go by the table's rows."""

    hours: list[AfterHours]
    runs: list[AfterRuns]
    timed: bool


class CategoryRisk(HourlyRisk):
    """The risk in one category, and the driving that it comes from."""

    category: str
    input: str
    simulated: bool
    scenarios: int
    hours: float
    is_bound: bool


class RiskStudy(StudyRecord, CategoryRisk, RiskEstimate, Doubling):
    """``closecall scenarios risk``."""

    invalid_scenarios: int
    exposure_per_hour: float
    sigma_exposure: float
    exposure_method: str
    ljung_box_p: float
    crash_probability: float
    injury: InjuryRisk
    runs: int
    weighted_runs: int
    bootstraps: int
    seed: int
    crude_crashes: int
    importance_crashes: int
    effective_sample_size: float
    largest_weight_share: float
    density: DensityRecord
    data_exponent: float
    growth: Growth | None
    humans: list[HumanRisk]
    may_be_low: bool


class SummedRisk(HourlyRisk):
    """One driver's risk in several categories."""

    sigma_risk: float
    is_bound: bool


class HumanTotal(SummedRisk):
    """The same of a reference driver."""

    controller: str


class RiskTotal(StudyRecord, SummedRisk):
    """``closecall scenarios total``."""

    simulated: bool
    categories: list[CategoryRisk]
    missing: list[str]
    humans: list[HumanTotal]


class Probability(TypedDict):
    """Of the event in one run, with its interval. NaN if the runs do not support one."""

    probability: float
    lower: float
    upper: float


class RareEstimate(Probability):
    """What the estimator says. ``history`` holds runs, estimate and relative half-width."""

    converged: bool
    confidence: float
    relative_half_width: float
    runs: int
    tuning_runs: int
    events: int
    effective_sample_size: float
    crude_runs: float
    speedup: float
    history: list[list[float]]


class SideCrashes(TypedDict):
    """Of three cars, the events at the ego's front or at its rear."""

    events: int
    per_1000_km: float
    mean_impact_speed: float


class _Sides(TypedDict, total=False):
    front: SideCrashes
    rear: SideCrashes


class DriverRuns(Probability, _Sides):
    """How a design or a reference driver fares."""

    controller: str
    converged: bool
    runs: int


class HumanRuns(DriverRuns):
    """Of a reference driver."""

    events: int


class ModelChange(Probability):
    """With one value of the other driver's model scaled."""

    parameter: str
    factor: float


class SensitivityRecord(TypedDict):
    """How far the probability moves if that model is off by a share."""

    share: float
    least: float
    most: float
    runs: int
    changes: list[ModelChange]


class _Ranked(_Sides, total=False):
    ranking: list[DriverRuns]


class RareResult(RareEstimate, _Ranked):
    """The runs of one vehicle. Only three cars have sides, and only pruning a ranking."""

    km_per_run: float
    found_proposal: bool
    drivers: str
    sensitivity: SensitivityRecord | None


class RareStudy(StudyRecord, RareResult):
    """``closecall scenarios accelerate``."""

    scenario: str
    method: str
    event: str
    steps: int | None
    linear: bool
    half_width: float
    max_runs: int
    seed: int
    tilt: tuple[float, float] | None
    prune: float | None
    vary: float
    biased: bool
    humans: list[HumanRuns]
    per_million_km: IntervalRecord
    upper_bound: float
