"""Make a folder's open runs in closecall's own simulator."""

import itertools
from pathlib import Path

import numpy as np

from closecall.core import files
from closecall.external.folder import TODO, read_cases, read_study
from closecall.external.outcomes import CRASH, REHEARSED, SAFE, Result, write_outcomes
from closecall.studies.cases import SETUP
from closecall.studies.controllers import load_controller
from closecall.studies.simulator import Rules, Start, inside


def rehearse(folder: Path, name: str) -> tuple[dict[str, Result], Path | None]:
    """Return the outcomes, and the new file that holds them."""
    controller = load_controller(name)
    stepping, cases = read_study(folder)["rules"], read_cases(folder / TODO)
    if not cases:
        return {}, None
    paths = (folder / f"outcomes_{number}.csv" for number in itertools.count(1))
    output = files.Guard().claim(next(each for each in paths if not each.exists()), files.OUTCOMES)
    gap, speed, lead, drop, duration, least, most = (
        np.array([row[key] for row in cases.values()]) for key in SETUP
    )
    dt = stepping["dt"]
    rules = Rules(dt, round(most[0] / dt), round(least[0] / dt), de_gelder=stepping["de_gelder"])
    outcome = inside(controller)(Start(gap, speed, lead, speed, drop, duration), rules, 0 * gap)
    numbers = zip(outcome.impact, outcome.least_gap, outcome.least_ttc, strict=True)
    results = {
        case: Result(CRASH if hit else SAFE, *row, REHEARSED + name)
        for case, hit, row in zip(cases, outcome.hit, numbers, strict=True)
    }
    write_outcomes(output, results)
    return results, output.path
