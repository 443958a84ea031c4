"""The one longitudinal simulator: many runs at once, each a controller behind a lead."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from closecall.core.frames import Bools, Floats, Ints
from closecall.core.jit import kernel

GRAVITY = 9.81
NO_TTC = 1000.0  # s
_BATCH = 10_000
_CLOSING = 0.1  # m/s; a gap that shrinks more slowly has settled

# Rows of the state. Those before ``_POSITION`` are what a controller sees.
(
    _GAP, _SPEED, _LEAD_SPEED, _ACCELERATION, _SET_SPEED, _POSITION, _LEAD_POSITION,
    _START, _FIRST_SPEED, _DROP, _DURATION, _LEAST, _LEAST_STEP, _TTC, _TTC_STEP, _IMPACT, _STEPS,
) = range(17)  # fmt: skip


class Seen(NamedTuple):
    """What a controller is given, in SI units: an array with a value for each run, or numbers."""

    gap: Any
    """From its front bumper to the lead's rear."""
    speed: Any
    lead_speed: Any
    acceleration: Any
    """Its own, in the step before."""
    set_speed: Any
    time: float
    dt: float


class Control(Protocol):
    """A controller at work on a batch."""

    def __call__(self, seen: Seen, active: Bools) -> Floats:
        """Return the accelerations of the active runs. The next step overwrites what it sees."""

    def keep(self, runs: Bools) -> bool:
        """Forget the other runs, and say whether that was possible."""


Controller = Callable[[], Control]


class SimulationRules(NamedTuple):
    """How a run proceeds and ends."""

    dt: float
    steps: int
    min_steps: int = 2**31
    """After these, a run ends once the lead is steady and the gap has stopped shrinking."""
    floor: float = 0.0
    """A smaller gap is the event, and ends the run."""
    max_acceleration: float = GRAVITY
    min_speed: float = 0.0
    max_speed: float = math.inf
    de_gelder: bool = False
    """His stepping: no command in the first step, and positions advance by the new speed."""


@dataclass(frozen=True)
class Start:
    """Each run's beginning. The lead keeps its speed, unless it brakes or has ``speeds``."""

    gap: Floats
    speed: Floats
    lead_speed: Floats
    set_speed: Floats | float
    drop: Floats | float = 0.0
    """What the lead sheds along half a cosine, in ``duration`` seconds."""
    duration: Floats | float = 0.0
    speeds: Floats | None = None
    """The lead's speed at each step, for each run."""

    def part(self, runs: slice) -> "Start":
        """Some of the runs."""
        return Start(**{k: v[..., runs] if np.ndim(v) else v for k, v in vars(self).items()})


class Trajectories(NamedTuple):
    """By step and run. After its end, a run's values stay."""

    position: Floats
    speed: Floats
    lead_position: Floats
    lead_speed: Floats


class Outcome(NamedTuple):
    """For each run."""

    hit: Bools
    impact: Floats
    """The closing speed at the event."""
    least_gap: Floats
    least_step: Ints
    least_ttc: Floats
    """The time to the event at constant speeds."""
    least_ttc_step: Ints
    steps: Ints
    distance: Floats
    trace: Trajectories | None


Simulator = Callable[[Start, SimulationRules, Floats], Outcome]
"""This one with a controller, or one outside. It is also told each run's log weight."""


def inside(controller: Controller) -> Simulator:
    """Simulate here, in batches that fit the processor's cache."""

    def run(start: Start, rules: SimulationRules, log_weights: Floats) -> Outcome:
        parts = [
            simulate(start.part(slice(first, first + _BATCH)), controller, rules)[:-1]
            for first in range(0, len(start.gap), _BATCH)
        ]
        return Outcome._make([*map(np.concatenate, zip(*parts, strict=True)), None])

    return run


def simulate(
    start: Start, controller: Controller, rules: SimulationRules, trace: bool = False
) -> Outcome:
    """Run a batch to its end."""
    count = len(start.gap)
    state = np.zeros((_STEPS + 1, count))
    state[[_GAP, _LEAD_POSITION, _START, _LEAST]] = start.gap
    state[_SPEED], state[_SET_SPEED] = start.speed, start.set_speed
    state[[_LEAD_SPEED, _FIRST_SPEED]] = start.lead_speed
    state[_DROP], state[_DURATION], state[_TTC] = start.drop, start.duration, NO_TTC
    active = start.gap >= rules.floor
    state[_IMPACT] = np.where(active, 0.0, start.speed - start.lead_speed)

    final, runs, control = state, np.arange(count), controller()
    traced = [_POSITION, _SPEED, _LEAD_POSITION, _LEAD_SPEED]
    frames, nothing, left = [state[traced]], np.zeros(0), int(active.sum())
    shown, may_drop = tuple(state[:_POSITION]), not trace
    for step in range(rules.steps):
        if not left:
            break
        if may_drop and left < 0.7 * len(runs) and (may_drop := control.keep(active)):
            final[:, runs] = state
            state, runs, active = state.compress(active, axis=1), runs[active], active[active]
            shown = tuple(state[:_POSITION])
        if step == 0 and rules.de_gelder:
            command = np.zeros(len(runs))
        else:
            command = control(Seen._make((*shown, step * rules.dt, rules.dt)), active)
        speeds = nothing if start.speeds is None else start.speeds[step + 1][runs]
        left = _advance(state, active, command, speeds, step + 1, rules)
        if trace:
            frames.append(state[traced])
    final[:, runs] = state
    return Outcome(
        final[_LEAST] < rules.floor, final[_IMPACT], final[_LEAST],
        final[_LEAST_STEP].astype(np.int64), final[_TTC], final[_TTC_STEP].astype(np.int64),
        final[_STEPS].astype(np.int64), final[_POSITION],
        Trajectories(*np.stack(frames, axis=1)) if trace else None,
    )  # fmt: skip


@kernel
def _advance(
    state: Floats, active: Bools, command: Floats, speeds: Floats, step: int, rules: SimulationRules
) -> int:
    """Take a step, and return how many runs go on."""
    dt, _, min_steps, floor, limit, min_speed, max_speed, de_gelder = rules
    time, left = step * dt, 0
    for run in range(len(active)):
        if not active[run]:
            continue
        gap, speed, lead = state[_GAP, run], state[_SPEED, run], state[_LEAD_SPEED, run]
        if speed - lead > 1e-5 and gap - floor < state[_TTC, run] * (speed - lead):
            state[_TTC, run], state[_TTC_STEP, run] = (gap - floor) / (speed - lead), step

        duration = state[_DURATION, run]
        if len(speeds):
            position, lead = state[_LEAD_POSITION, run] + dt * lead, speeds[run]
        else:
            first_speed, drop = state[_FIRST_SPEED, run], state[_DROP, run]
            if time < duration:
                angle = math.pi * time / duration
                lost = drop / 2 * (time - duration / math.pi * math.sin(angle))
                lead = first_speed - drop / 2 * (1 - math.cos(angle))
            else:
                lost, lead = drop * (time - duration / 2), first_speed - drop
            position = state[_START, run] + first_speed * time - lost

        new = speed + dt * min(max(command[run], -limit), limit)
        new = min(max(new, min_speed), max_speed)
        own = state[_POSITION, run] + dt * (new if de_gelder else speed)
        state[_POSITION, run], state[_LEAD_POSITION, run], state[_STEPS, run] = own, position, step
        state[_SPEED, run], state[_LEAD_SPEED, run] = new, lead
        state[_ACCELERATION, run] = (new - speed) * (1 / dt)
        now = position - own
        if now < state[_LEAST, run]:
            state[_LEAST, run], state[_LEAST_STEP, run] = now, step
        if now < floor:
            # The gap keeps its last value, so that no controller is asked about a wreck.
            active[run], state[_IMPACT, run] = False, new - lead
        elif step >= min_steps and time >= duration and gap - now <= _CLOSING * dt:
            active[run] = False
        else:
            state[_GAP, run] = now
            left += 1
    return left
