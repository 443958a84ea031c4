"""Car following and the cut-in, each as a function of independent standard normal inputs."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from closecall.core.frames import Floats
from closecall.core.jit import kernel
from closecall.studies.rare.drivers import STEP, CutIns, LinearLead
from closecall.studies.rare.fit import MAX_RANGE, MIN_RANGE, SPEEDS
from closecall.studies.simulator import (
    GRAVITY,
    Controller,
    Outcome,
    SimulationRules,
    Simulator,
    Start,
    simulate,
)
from closecall.studies.vehicles import HEADWAY

CONFLICT_GAP = 9.144  # m
SPEED = 20.0  # m/s, of all cars at the start
MIN_SPEED, MAX_SPEED = 1.0, 50.0
CUT_IN_TIME, FINE_STEP = 8.0, 0.1  # s


@dataclass(frozen=True)
class Following:
    """The inputs are the lead's noise at each step."""

    lead: LinearLead
    controller: Controller
    floor: float
    steps: int
    """The paper's K, which counts the start."""
    linear: bool
    dt = STEP

    @property
    def size(self) -> int:
        """How many inputs a run has."""
        return self.steps - 1

    @property
    def km(self) -> float:
        """The driving that a run stands for."""
        return self.size * STEP * SPEED / 1000

    def run(self, inputs: Floats, trace: bool = False) -> Outcome:
        """Simulate a run for each column."""
        lead, speed = self.lead, np.full(inputs.shape[1], SPEED)
        limits = (math.inf, -math.inf, math.inf) if self.linear else (GRAVITY, MIN_SPEED, MAX_SPEED)
        speeds = _lead(np.ascontiguousarray(inputs), lead.h0, lead.h1, lead.h2, lead.sigma, *limits)
        start = Start(HEADWAY * speed, speed, speed, MAX_SPEED, speeds=speeds)
        rules = SimulationRules(STEP, self.size, self.steps, self.floor, *limits)
        return simulate(start, self.controller, rules, trace)

    def facts(self, inputs: Floats) -> dict[str, Floats]:
        """What tells a run, beside its course."""
        return {}


@kernel
def _lead(
    noise: Floats,
    h0: float,
    h1: float,
    h2: float,
    sigma: float,
    limit: float,
    low: float,
    high: float,
) -> Floats:
    speeds, acceleration = (
        np.full((len(noise) + 1, noise.shape[1]), SPEED),
        np.zeros(noise.shape[1]),
    )
    for step in range(len(noise)):
        for run in range(len(acceleration)):
            speed = speeds[step, run]
            speeds[step + 1, run] = min(max(speed + STEP * acceleration[run], low), high)
            following = h0 + h1 * acceleration[run] + h2 * speed + sigma * noise[step, run]
            acceleration[run] = min(max(following, -limit), limit)
    return speeds


@dataclass(frozen=True)
class CutIn:
    """The inputs give the other's speed, the inverse range and the inverse TTC."""

    model: CutIns
    controller: Controller
    floor: float
    outside: Simulator | None = None
    """It takes the place of the controller."""
    size = 3
    dt = FINE_STEP

    @property
    def km(self) -> float:
        """The driving that a run stands for."""
        return self.model.km_between or math.nan

    def lead_speed(self, normal: Floats) -> Floats:
        """The speed at this quantile."""
        speeds = self.model.speeds
        return np.asarray(np.interp(special.ndtr(normal), np.linspace(0, 1, len(speeds)), speeds))

    def ttc_mean(self, speed: Floats) -> Floats:
        """The mean inverse TTC. Beyond the speeds fitted, it stays level."""
        return np.interp(speed, self.model.ttc_speeds, self.model.ttc_means)

    def facts(self, inputs: Floats) -> dict[str, Floats]:
        """Each run's start. Range and TTC being independent, only a limit keeps its speed real."""
        lead, (near, urgent) = self.lead_speed(inputs[0]), -special.log_ndtr(-inputs[1:])
        excess = self.model.range_scale * near * special.exprel(self.model.range_shape * near)
        gap = np.maximum(1 / (1 / MAX_RANGE + excess), MIN_RANGE)
        speed = np.minimum(lead + gap * urgent * self.ttc_mean(lead), np.maximum(lead, SPEEDS[1]))
        return {"gap": gap, "lead_speed": lead, "ego_speed": speed}

    def start(self, inputs: Floats) -> tuple[Start, SimulationRules]:
        """How each run begins and ends."""
        gap, lead, speed = self.facts(inputs).values()
        rules = SimulationRules(FINE_STEP, round(CUT_IN_TIME / FINE_STEP), floor=self.floor)
        return Start(gap, speed, lead, speed), rules

    def run(self, inputs: Floats, trace: bool = False) -> Outcome:
        """Simulate a run for each column."""
        start, rules = self.start(inputs)
        return simulate(start, self.controller, rules, trace)


Problem = Following | CutIn
