"""Chapter 2: the vehicle under test between a Markov lead and a fallible trailing driver."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from closecall.core.frames import Bools, Floats
from closecall.core.jit import kernel
from closecall.studies.cases import Case
from closecall.studies.rare.drivers import STEP, Drivers, Trailing
from closecall.studies.rare.fit import log_mixture
from closecall.studies.rare.problems import FINE_STEP, SPEED
from closecall.studies.simulator import Controller, Seen, SimulationRules, Start, simulate
from closecall.studies.vehicles import HEADWAY

PRUNED = 0.995
MAX_ACCELERATION, MIN_SPEED, MAX_SPEED = 8.0, 5.0, 40.0
GRID = np.linspace(-MAX_ACCELERATION, MAX_ACCELERATION, 321)
_FINE = round(STEP / FINE_STEP)


class TrailingDriver:
    """After Yang and Peng's errorable driver."""

    def __init__(self, model: Trailing, headway: Floats, random: np.random.Generator) -> None:
        self._model, self._headway, self._random = model, headway, random
        self._delay = round(model.delay / FINE_STEP)
        self._wishes = np.zeros((2 * self._delay + 1, len(headway)))
        self._until, self._noise = np.zeros((2, len(headway)))
        self._eyes_off = np.zeros(len(headway), np.bool_)
        self._step = 0

    def keep(self, runs: Bools) -> bool:
        """Every run keeps its place, so that designs meet the same drivers."""
        return False

    def __call__(self, seen: Seen, active: Bools) -> Floats:
        """Return the accelerations."""
        model, count, size = self._model, len(active), len(self._wishes)
        if self._step % _FINE == 0:
            lapses = np.flatnonzero(self._random.random(count) < STEP / model.distraction_every)
            self._until[lapses] = seen.time + self._random.exponential(
                model.distraction_time, len(lapses)
            )
            self._eyes_off[lapses] = self._random.random(len(lapses)) < model.eyes_off_share
            self._noise = self._random.normal(0, model.noise, count)
        rate = np.round((seen.lead_speed - seen.speed) / model.resolution) * model.resolution
        wish = model.rate_gain * rate + model.gap_gain * (seen.gap - self._headway * seen.speed)
        # The linear law fits ordinary following. A driver who sees a crash coming brakes for it.
        needed = np.minimum(rate, 0) ** 2 / (2 * np.maximum(seen.gap - 2, 0.1))
        wish = np.where(needed > 1, np.minimum(wish, -2 * needed), wish)
        distracted, step = seen.time < self._until, self._step
        held = self._wishes[(step - 1) % size]
        self._wishes[step % size] = np.where(distracted & self._eyes_off, held, wish)
        late, later = (self._wishes[(step - n * self._delay) % size] for n in (1, 2))
        self._step += 1
        return np.asarray(np.where(distracted & ~self._eyes_off, later, late) + self._noise)


class PlatoonCrashes(NamedTuple):
    """For each run. Only the first event counts."""

    front: Bools
    rear: Bools
    impact: Floats
    km: Floats
    cases: list[Case]
    """The likeliest few, if asked for."""


@dataclass(frozen=True)
class ThreeCars:
    """With ``pruned`` above 0, that share of the lead's likeliest moves is taken out."""

    drivers: Drivers
    floor: float
    steps: int
    pruned: float

    @cached_property
    def _mixtures(self) -> tuple[Floats, Floats]:
        mixtures = sorted(self.drivers.markov_lead.mixtures, key=lambda each: each.from_speed)
        grid = np.meshgrid(GRID, GRID, indexing="ij")
        logs = [special.logsumexp(log_mixture(np.array(m.components), *grid), 0) for m in mixtures]
        return np.array([each.from_speed for each in mixtures]), np.array(logs)

    @cached_property
    def transitions(self) -> Floats:
        """The chance of each next acceleration, by band of speed and present acceleration."""
        logs = self._mixtures[1].copy()
        for band in logs if self.pruned else ():
            ordered = np.sort(band, axis=None)[::-1]
            band[
                band > ordered[np.searchsorted(special.softmax(ordered).cumsum(), self.pruned)]
            ] = -np.inf
        return np.asarray(special.softmax(logs, axis=2))

    def run(
        self, controller: Controller, count: int, seed: list[int], cases: int = 0
    ) -> PlatoonCrashes:
        """Simulate runs. The seed alone fixes the two human drivers."""
        random, model = np.random.default_rng(seed), self.drivers.trailing
        natural = special.log_softmax(self._mixtures[1], axis=2)
        below, draws = self.transitions.cumsum(axis=2), random.random((self.steps - 1, count))
        speeds, likelihood = _walk(self._mixtures[0], below, natural, draws)
        rules = SimulationRules(
            FINE_STEP, len(speeds) - 1, len(speeds), self.floor, MAX_ACCELERATION
        )
        rules, speed = rules._replace(min_speed=MIN_SPEED, max_speed=MAX_SPEED), speeds[0]
        start = Start(HEADWAY * speed, speed, speed, MAX_SPEED, speeds=speeds)
        front = simulate(start, controller, rules, trace=True)
        assert front.trace

        # The ego does not heed the car behind, so that car can follow its recorded speeds.
        headway = model.headway * np.exp(model.headway_spread * random.standard_normal(count))
        headway = np.maximum(headway, max(model.delay, 0.6))
        start = Start(headway * speed, speed, speed, MAX_SPEED, speeds=front.trace.speed)
        rules = rules._replace(steps=len(front.trace.speed) - 1)
        rear = simulate(start, lambda: TrailingDriver(model, headway, random), rules, bool(cases))
        behind = rear.hit & (~front.hit | (rear.steps < front.steps))
        ahead, steps = front.hit & ~behind, np.where(behind, rear.steps, front.steps)
        impact, runs = np.where(behind, rear.impact, front.impact), np.arange(count)

        found = []
        surprise = np.where(ahead | behind, -likelihood[steps // _FINE, runs], math.inf)
        for run in np.argsort(surprise)[: min(cases, int((ahead | behind).sum()))].tolist():
            assert rear.trace
            own = slice(steps[run] + 1), run
            last = rear.trace.position[own] - start.gap[run]
            positions = np.array([front.trace.lead_position[own], front.trace.position[own], last])
            all_speeds = np.array([speeds[own], front.trace.speed[own], rear.trace.speed[own]])
            facts = {"side": "rear" if behind[run] else "front", "log_likelihood": -surprise[run]}
            facts |= {"event_time": steps[run] * FINE_STEP, "impact_speed": impact[run]}
            found.append(
                Case(
                    facts, np.arange(len(last), dtype=np.float64) * FINE_STEP, positions, all_speeds
                )
            )
        return PlatoonCrashes(
            ahead, behind, impact, front.trace.position[steps, runs] / 1000, found
        )


@kernel
def _walk(edges: Floats, below: Floats, natural: Floats, draws: Floats) -> tuple[Floats, Floats]:
    """Return the lead's speed at each fine step, and its natural log likelihood so far."""
    steps, count = draws.shape
    speeds, likelihood = np.full((steps * _FINE + 1, count), SPEED), np.zeros((steps + 1, count))
    states = np.full(count, len(GRID) // 2)
    for step in range(steps):
        for run in range(count):
            speed, state = speeds[step * _FINE, run], states[run]
            for fine in range(1, _FINE + 1):
                speed = min(max(speed + FINE_STEP * GRID[state], MIN_SPEED), MAX_SPEED)
                speeds[step * _FINE + fine, run] = speed
            band = max(np.searchsorted(edges, speed, side="right") - 1, 0)
            states[run] = min(np.searchsorted(below[band, state], draws[step, run]), len(GRID) - 1)
            likelihood[step + 1, run] = likelihood[step, run] + natural[band, state, states[run]]
    return speeds, likelihood
