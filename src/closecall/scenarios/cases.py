"""Single runs to look at, and the harm of a crash."""

from typing import Any, NamedTuple

import numpy as np
from scipy import special

from closecall.scenarios.simulator import Outcome
from closecall.scene import Floats

CASES = 10


class Case(NamedTuple):
    """One run, with places along the road such that their differences are gaps."""

    facts: dict[str, Any]
    time: Floats
    places: Floats
    """Of the lead, the ego and any trailing vehicle, by step."""
    speeds: Floats

    def sketch(self) -> dict[str, Any]:
        """Its facts and enough of its course for a picture, as JSON."""
        steps = np.unique(np.linspace(0, len(self.time) - 1, 120).astype(int))
        course = {"time": self.time, "gap": self.places[0] - self.places[1]}
        course |= {"lead_speed": self.speeds[0], "speed": self.speeds[1]}
        if len(self.places) > 2:
            course |= {
                "rear_gap": self.places[1] - self.places[2],
                "trailing_speed": self.speeds[2],
            }
        return self.facts | {"course": {k: v[steps].round(3).tolist() for k, v in course.items()}}


def cases_of(outcome: Outcome, dt: float, facts: dict[str, Floats]) -> list[Case]:
    """Split a traced batch into its runs."""
    trace, found = outcome.trace, []
    assert trace
    for run, steps in enumerate(outcome.steps.tolist()):
        own = {name: float(values[run]) for name, values in facts.items()}
        own |= {"event_time": steps * dt, "impact_speed": float(outcome.impact[run])}
        place, speed, lead_place, lead_speed = (each[: steps + 1, run] for each in trace)
        places, speeds = np.array([lead_place, place]), np.array([lead_speed, speed])
        found.append(Case(own, np.arange(steps + 1) * dt, places, speeds))
    return found


def injury_probability(delta_kmh: Floats) -> Floats:
    """Of a belted occupant's MAIS 2+ injury, after Kusano and Gabler."""
    return np.asarray(special.expit(0.1 * delta_kmh - 6.068 - 0.6234))
