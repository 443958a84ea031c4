"""Put a scenario, a method and a vehicle together."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

import numpy as np
from scipy import special

from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Floats
from closecall.core.numbers import interval
from closecall.studies.cases import CASES, Case, cases_of, injury_probability, setups, untraced
from closecall.studies.controllers import load_controller, name_of
from closecall.studies.humans import HUMANS
from closecall.studies.rare.drivers import Drivers
from closecall.studies.rare.estimator import CONFIDENCE, Estimator
from closecall.studies.rare.problems import CONFLICT_GAP, CutIn, Following, Problem
from closecall.studies.rare.proposals import (
    Natural,
    Proposal,
    Tilted,
    cross_entropy,
    mean_shift,
    try_out,
)
from closecall.studies.rare.sensitivity import Sensitivity
from closecall.studies.rare.three_cars import PRUNED, ThreeCars
from closecall.studies.records import (
    DriverRuns,
    HumanRuns,
    RareResult,
    RareStudy,
    SideCrashes,
    only,
)
from closecall.studies.simulator import Simulator
from closecall.studies.vehicles import DESIGNS, Pid

METHODS = {
    "car-following": ("mean-shift", "cross-entropy", "crude"),
    "cut-in": ("cross-entropy", "importance", "crude"),
    "three-car": ("pruning", "crude"),
}
EVENTS = ("crash", "conflict", "injury")
STEPS, TILT = 119, (0.8, 0.3)
_HUMAN_RUNS = 30_000
_VARIED = 4
"""A changed driver model gets this many times the runs that the answer took."""
_TRACED = 2000  # runs of three cars at a time
_RANKED = 10_000
"""The least runs of a ranked design, as front crashes are few, and the most of natural ones."""


@dataclass(frozen=True)
class Request:
    """What to estimate, and how. What is left empty takes the scenario's usual choice."""

    scenario: str
    method: str = ""
    event: str = "crash"
    controller: str | Callable[..., Any] = ""
    steps: int | None = None
    linear: bool = False
    half_width: float = 0.2
    max_runs: int = 1_000_000
    seed: int = 0
    tilt: tuple[float, float] | None = None
    prune: float | None = None
    confidence: float = CONFIDENCE
    vary: float = 0.0
    """The share by which the other driver's model is also tried lower and higher."""
    humans: bool = False

    @property
    def floor(self) -> float:
        """A smaller gap is the event."""
        return CONFLICT_GAP if self.event == "conflict" else 0.0

    def outcomes(self, impact: Floats) -> Floats:
        """What each event counts for."""
        return injury_probability(3.6 * impact) if self.event == "injury" else np.ones(len(impact))


def _completed(request: Request) -> Request:
    scenario, following = request.scenario, request.scenario == "car-following"
    if scenario not in METHODS or request.event not in EVENTS:
        raise InputError(
            f"Choose one of {', '.join(METHODS)}, and one of {', '.join(EVENTS)}",
            "",
            code=ErrorCode.INVALID_SETTING,
        )
    controller = request.controller or ("pid" if following else "aeb-b")
    methods = METHODS[scenario][following and controller != "pid" :]
    method = request.method or methods[0]
    if method not in methods:
        why = f"does not apply to {scenario}"
        why = "needs the linear follower pid" if following and method == "mean-shift" else why
        raise InputError(
            f"--method {method} {why}",
            f"Take {' or '.join(methods)}.",
            code=ErrorCode.INVALID_SETTING,
        )
    if request.linear and not (following and controller == "pid"):
        raise InputError(
            "--linear applies to car-following with the follower pid",
            "Drop it.",
            code=ErrorCode.INVALID_SETTING,
        )
    if request.steps and scenario == "cut-in":
        raise InputError(
            "--steps does not apply to a cut-in, which lasts 8 s",
            "Drop it.",
            code=ErrorCode.INVALID_SETTING,
        )
    if request.tilt and method != "importance":
        raise InputError(
            "--tilt belongs to importance sampling",
            "Add --method importance.",
            code=ErrorCode.INVALID_SETTING,
        )
    if request.prune is not None and not (method == "pruning" and 0.5 <= request.prune <= 0.999999):
        raise InputError(
            "--prune takes a share from 0.5 to 0.999999, and needs --method pruning",
            "",
            code=ErrorCode.INVALID_SETTING,
        )
    if not 0 < request.half_width < 1:
        raise InputError(
            f"--half-width cannot be {request.half_width:g}",
            "Give a share such as 0.2.",
            code=ErrorCode.INVALID_SETTING,
        )
    if not 0 <= request.vary <= 0.5:
        raise InputError(
            f"--vary cannot be {request.vary:g}",
            "Give a share from 0 to 0.5.",
            code=ErrorCode.INVALID_SETTING,
        )
    steps = None if scenario == "cut-in" else request.steps or STEPS
    return replace(request, method=method, controller=controller, steps=steps)


def accelerate(
    request: Request, drivers: Drivers, outside: Simulator | None = None
) -> tuple[RareStudy, list[Case]]:
    """Return what ``closecall scenarios accelerate --json`` prints, and the likeliest events.

    With a simulator ``outside``, the request's controller is only a name.
    """
    if outside and request.scenario != "cut-in":
        raise InputError(
            "--outside applies to the cut-in, and to `scenarios risk`",
            "Drop it.",
            code=ErrorCode.INVALID_SETTING,
        )
    request = _completed(request)
    if request.scenario == "three-car":
        result, cases = _three_cars(request, drivers)
    else:
        result, cases = _weighted(request, drivers, outside)
    biased, bound = request.method == "pruning", math.nan
    # A run holds its event once at most, so this is low where events are common.
    km = math.nan if biased else result["km_per_run"]
    ends = result["probability"], result["lower"], result["upper"]
    if request.method == "crude" and not result["converged"]:
        events, level = result["events"], (1 + request.confidence) / 2
        rest = result["runs"] - events
        bound = float(special.betaincinv(events + 1, rest, level)) if rest else 1.0
    answer: RareStudy = {
        **cast("RareStudy", vars(request)),
        "controller": name_of(request.controller),
        "biased": biased,
        **result,
        "humans": [_human(request, drivers, name) for name in HUMANS if request.humans],
        "per_million_km": interval(*(end / km * 1e6 for end in ends)),
        "upper_bound": bound,
        "warnings": [],
    }
    return answer, cases


def _human(request: Request, drivers: Drivers, name: str) -> HumanRuns:
    """The same study of a reference driver, always in closecall's simulator."""
    request = replace(request, controller=name, linear=False, tilt=None, vary=0.0)
    request = replace(request, max_runs=min(request.max_runs, _HUMAN_RUNS))
    if request.scenario == "three-car":
        found = _design(
            replace(request, max_runs=min(request.max_runs, _RANKED)), _cars(request, drivers)
        )[0]
    else:
        found = _weighted(replace(request, method="cross-entropy"), drivers)[0]
    return only(HumanRuns, {**found, "controller": name})


def _weighted(
    request: Request, drivers: Drivers, outside: Simulator | None = None
) -> tuple[RareResult, list[Case]]:
    random, problem = np.random.default_rng(request.seed), _problem(request, drivers, outside)
    proposal, tuning = _proposal(request, problem, random)
    estimator, best = Estimator(request.confidence), np.zeros((problem.size + 2, 0))
    sensitivity = Sensitivity(problem, request.vary, request.confidence)

    def batch(count: int) -> tuple[Floats, Floats]:
        nonlocal best
        assert proposal
        inputs, outcome = try_out(problem, proposal, count, random)
        hit = outcome.hit
        inputs, steps, impact = inputs[:, hit], outcome.steps[hit], outcome.impact[hit]
        used = inputs
        if isinstance(problem, Following):
            used = inputs * (np.arange(problem.size)[:, None] < steps)
        # Against an ordinary run of the same length, so that short runs are not favoured.
        scores = ((used != 0).sum(axis=0) - (used**2).sum(axis=0)) / 2
        best = np.append(best, np.vstack([inputs, impact, scores]), axis=1)
        best = best[:, np.argsort(-best[-1], kind="stable")[:CASES]]
        terms = proposal.log_weight(inputs, steps), request.outcomes(impact)
        sensitivity.reweigh(count, inputs, *terms)
        return terms

    if proposal:
        estimator.run(batch, request.half_width, request.max_runs - tuning, whole=bool(outside))
    model = drivers.cut_in if isinstance(problem, CutIn) else drivers.linear_lead
    answer: RareResult = {
        **estimator.describe(request.half_width, tuning),  # type: ignore[typeddict-item]
        "found_proposal": bool(proposal),
        "km_per_run": problem.km,
        "drivers": model.source,
        "sensitivity": None,
    }
    if proposal and request.vary and answer["converged"]:
        budget = min(_VARIED * estimator.runs, request.max_runs)
        sensitivity.rerun(proposal, request.outcomes, request.half_width, budget, random)
        answer["sensitivity"] = sensitivity.describe()
    inputs, (impact, scores) = best[:-2], best[-2:]
    traced = untraced(impact) if outside else problem.run(inputs, trace=True)
    setup = setups(*problem.start(inputs)) if isinstance(problem, CutIn) else None
    facts = problem.facts(inputs) | {"log_likelihood": scores}
    return answer, cases_of(traced, problem.dt, facts, setup)


def _problem(request: Request, drivers: Drivers, outside: Simulator | None) -> Problem:
    unsaturated = request.linear or outside  # an outside simulator needs none at all
    controller = partial(Pid, False) if unsaturated else load_controller(request.controller)
    if request.steps is None:
        return CutIn(drivers.cut_in, controller, request.floor, outside)
    return Following(drivers.linear_lead, controller, request.floor, request.steps, request.linear)


def _proposal(
    request: Request, problem: Problem, random: np.random.Generator
) -> tuple[Proposal | None, int]:
    if request.method == "cross-entropy":
        return cross_entropy(problem, random, request.max_runs)
    if request.method == "crude":
        return Natural(problem.size), 0
    if isinstance(problem, CutIn):
        return Tilted(problem, *(request.tilt or TILT)), 0
    return mean_shift(problem)


def _cars(request: Request, drivers: Drivers) -> ThreeCars:
    pruned = (request.prune or PRUNED) * (request.method == "pruning")
    return ThreeCars(drivers, request.floor, request.steps or STEPS, pruned)


def _three_cars(request: Request, drivers: Drivers) -> tuple[RareResult, list[Case]]:
    cars = _cars(request, drivers)
    result, cases = _design(request, cars)
    if not cars.pruned:
        if request.vary and result["converged"]:
            sensitivity = Sensitivity(cars, request.vary, request.confidence)
            same = replace(request, max_runs=result["runs"], half_width=0.0)
            sensitivity.rerun_cars(partial(_design, same))
            result["sensitivity"] = sensitivity.describe()
        return result, cases
    designs = [(name_of(request.controller), result)] + [
        (name, _design(replace(request, controller=name), cars)[0])
        for name in DESIGNS
        if name != request.controller
    ]
    designs.sort(key=lambda each: each[1]["events"] / each[1]["runs"])
    ranking = [only(DriverRuns, {**each, "controller": name}) for name, each in designs]
    # How much more often the event comes than behind a natural lead, at the least.
    yardstick = replace(request, max_runs=min(_RANKED, request.max_runs))
    natural = _design(yardstick, replace(cars, pruned=0.0))[0]
    most = (
        special.gammaincinv(natural["events"] + 1, (1 + request.confidence) / 2) / natural["runs"]
    )
    speedup = result["events"] / result["runs"] / float(most) if result["converged"] else math.nan
    return result | {"speedup": speedup, "crude_runs": math.nan, "ranking": ranking}, cases


def _design(
    request: Request, cars: ThreeCars, into: Estimator | None = None
) -> tuple[RareResult, list[Case]]:
    controller = load_controller(request.controller)
    estimator = into or Estimator(request.confidence)
    impacts: dict[str, list[float]] = {"front": [], "rear": []}
    cases: list[Case] = []
    km = 0.0

    def batch(count: int) -> tuple[Floats, Floats]:
        nonlocal km
        found: list[float] = []
        for first in range(0, count, _TRACED):
            seed = [request.seed, estimator.runs + first]
            crashes = cars.run(controller, min(_TRACED, count - first), seed, CASES)
            for side, hit in (("front", crashes.front), ("rear", crashes.rear)):
                impacts[side] += crashes.impact[hit].tolist()
                found += crashes.impact[hit].tolist()
            km += float(crashes.km.sum())
            ranked = sorted(cases + crashes.cases, key=lambda case: -case.facts["log_likelihood"])
            cases[:] = ranked[:CASES]
        return np.zeros(len(found)), request.outcomes(np.array(found))

    for _ in range(min(_RANKED, request.max_runs) // _TRACED if cars.pruned else 0):
        estimator.add(_TRACED, *batch(_TRACED))
    estimator.run(batch, request.half_width, request.max_runs)
    front, rear = (
        SideCrashes(
            events=len(speeds),
            per_1000_km=1000 * len(speeds) / km if km else math.nan,
            mean_impact_speed=float(np.mean(speeds)) if speeds else math.nan,
        )
        for speeds in (impacts["front"], impacts["rear"])
    )
    return {
        **estimator.describe(request.half_width),  # type: ignore[typeddict-item]
        "front": front,
        "rear": rear,
        "km_per_run": km / estimator.runs or math.nan,
        "found_proposal": True,
        "drivers": cars.drivers.markov_lead.source,
        "sensitivity": None,
    }, cases
