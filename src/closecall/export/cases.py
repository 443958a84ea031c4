"""The runs of a scenario study as OpenSCENARIO, on a straight road with a free ego."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from closecall.core.frames import LENGTH, SPEED, STATE_SIZE, ObjectClass, X
from closecall.export.openscenario import actors_of, body_of, ego_body, recorded, render, road_along
from closecall.settings import Ego
from closecall.studies.cases import Case
from closecall.studies.recorded import RoadUser

ROAD, SCENARIO = "road.xodr", "scenario.xosc"
_ROAD_LENGTH = 20_000.0  # m
_AFTER = 5.0  # s for which the others drive on after the event
_PARAMETERS = "gap", "ego_speed", "lead_speed", "speed_drop", "braking_time", "duration"
Files = dict[str, Iterator[str]]
"""The lines of each, by its name."""


def parameterised(setups: Mapping[str, Mapping[str, float]], name: str) -> Files:
    """One scenario, whose defaults are the first case's, and all cases' values under ``name``."""
    ego, rows = Ego(), {}
    for case, row in setups.items():
        # A player has no simple way to tell that the gap has settled, so it runs the longest time.
        rows[case] = {key: (dict(row) | {"duration": row["max_time"]})[key] for key in _PARAMETERS}
    own, lead = (
        ego_body(ego, ego.length, ego.width),
        body_of(ObjectClass.CAR, ego.length, ego.width),
    )
    apart = round(own.ahead + own.length / 2 + lead.length / 2 - lead.ahead, 6)
    first = next(iter(rows))
    values = {"ego": own, "lead": lead, "apart": apart, "case": first, "defaults": rows[first]}
    return {
        ROAD: road_along([[0, 0, 0]], _ROAD_LENGTH),
        SCENARIO: render(SCENARIO, "SIMULATED: a vehicle ahead in the ego's lane", **values),
        name: render("cases.xosc", "SIMULATED cases", cases=rows),
    }


def likeliest(cases: Sequence[Case]) -> Files:
    """A scenario for each case, with the likeliest first."""
    names = [f"case_{number}" for number in range(1, len(cases) + 1)]
    if setups := {name: c.setup for name, c in zip(names, cases, strict=True) if c.setup}:
        # Not every player reads a distribution.
        own = {f"{n}.xosc": parameterised({n: row}, "")[SCENARIO] for n, row in setups.items()}
        return parameterised(setups, "cases.xosc") | own
    own = {f"{name}.xosc": _driven(case) for name, case in zip(names, cases, strict=True)}
    return {ROAD: road_along([[0, 0, 0]], _ROAD_LENGTH)} | own


def _driven(case: Case) -> Iterator[str]:
    """No few numbers tell what a lead does in car following, so it gets a path."""
    ego, time, tracks = Ego(), np.append(case.time, case.time[-1] + _AFTER), []
    for car, (place, speed) in enumerate(zip(case.positions, case.speeds, strict=True)):
        states = np.zeros((len(time), STATE_SIZE))
        states[:, X] = np.append(place, place[-1] + _AFTER * speed[-1]) + (1 - car) * ego.length
        states[:, SPEED], states[:, LENGTH:] = np.append(speed, speed[-1]), (ego.length, ego.width)
        cause = car == (2 if case.facts.get("side") == "rear" else 0)
        tracks.append(RoadUser(time, states, ObjectClass.CAR, cause))
    actors = actors_of(tracks.pop(1), tracks, ego, free=True, facts=case.facts)
    return recorded(actors, f"SIMULATED: an event at {case.time[-1]:.1f} s", ROAD)
