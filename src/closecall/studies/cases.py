"""Single runs to look at, and the harm of a crash."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from closecall.core.frames import Floats
from closecall.studies.simulator import Outcome, SimulationRules, Start

CASES = 10
SETUP = "gap", "ego_speed", "lead_speed", "speed_drop", "braking_time", "min_time", "max_time"


class Case(NamedTuple):
    """One run, with places along the road such that their differences are gaps."""

    facts: dict[str, Any]
    time: Floats
    positions: Floats
    """Of the lead, the ego and any trailing vehicle, by step."""
    speeds: Floats
    """An outside simulator leaves these three empty."""
    setup: dict[str, float] | None = None
    """Its row of ``setups``, if a few numbers tell all that the lead does."""

    def sketch(self) -> dict[str, Any]:
        """Its facts and enough of its course for a picture, as JSON."""
        steps = np.unique(np.linspace(0, len(self.time) - 1, 120).astype(int))
        course = {"time": self.time, "gap": self.positions[0] - self.positions[1]}
        course |= {"lead_speed": self.speeds[0], "speed": self.speeds[1]}
        if len(self.positions) > 2:
            course |= {
                "rear_gap": self.positions[1] - self.positions[2],
                "trailing_speed": self.speeds[2],
            }
        return self.facts | {"course": {k: v[steps].round(3).tolist() for k, v in course.items()}}


def setups(start: Start, rules: SimulationRules) -> dict[str, Floats]:
    """What any simulator needs to know of each run, as the columns of a table."""
    least, most = (
        round(min(steps, rules.steps) * rules.dt, 9) for steps in (rules.min_steps, rules.steps)
    )
    values = start.gap, start.speed, start.lead_speed, start.drop, start.duration, least, most
    return dict(zip(SETUP, np.broadcast_arrays(*values), strict=True))


def cases_of(
    outcome: Outcome, dt: float, facts: dict[str, Floats], setup: dict[str, Floats] | None = None
) -> list[Case]:
    """Split a batch into its runs."""
    found = []
    for run, steps in enumerate(outcome.steps.tolist()):
        own = {name: float(values[run]) for name, values in facts.items()}
        time = steps * dt if outcome.trace else math.nan
        own |= {"event_time": time, "impact_speed": float(outcome.impact[run])}
        course = np.zeros((4, 0))
        if outcome.trace:
            course = np.array([each[: steps + 1, run] for each in outcome.trace])
        numbers = {name: float(values[run]) for name, values in setup.items()} if setup else None
        found.append(
            Case(
                own,
                np.arange(course.shape[1], dtype=np.float64) * dt,
                course[[2, 0]],
                course[[3, 1]],
                numbers,
            )
        )
    return found


def untraced(impact: Floats) -> Outcome:
    """Events of which only the speed of impact is known."""
    none, never = np.full(len(impact), math.nan), np.zeros(len(impact), np.int64)
    return Outcome(never == 0, impact, none, never, none, never, never, none, None)


def injury_probability(delta_kmh: Floats) -> Floats:
    """Of a belted occupant's MAIS 2+ injury, after Kusano and Gabler."""
    return np.asarray(special.expit(0.1 * delta_kmh - 6.068 - 0.6234))
