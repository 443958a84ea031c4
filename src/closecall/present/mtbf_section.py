"""The figures of the report's section on perception errors."""

import math

import numpy as np

from closecall.answers.mtbf import StoreMtbf
from closecall.answers.overview import Overview
from closecall.answers.records import StoreEstimate
from closecall.core.numbers import scaled
from closecall.estimates.extreme_value import SUPPORTED
from closecall.present import words
from closecall.present.drawing import BLACK, BLUE, GREEN, VERMILION, Figure, Range, axis, ranges


def gather(found: Overview) -> dict[str, Figure | None]:
    """Those that there is something to draw for."""
    answer = found.mtbf
    if answer is None:
        return {}
    return {
        "both": _both(answer, found.estimates[0]) if answer["branches"] else None,
        "course": _course(answer) if len(answer["convergence"]["course"]) > 1 else None,
    }


def _both(answer: StoreMtbf, extremes: StoreEstimate) -> Figure:
    """Each estimate of the hours between its own events."""
    rows = []
    fitted = [("by the fit", extremes["return_period"])] * (extremes["verdict"] == SUPPORTED)
    for how, interval in (*fitted, ("by counting", extremes["counting"])):
        if extremes["km"]:
            hours = scaled(interval, extremes["hours"] / extremes["km"])
            rows.append(Range(f"{words.event(extremes)}, {how}", **hours))
    estimate = math.inf if answer["is_bound"] else answer["mtbf_hours"]
    ends = estimate, answer["lower_hours"], answer["upper_hours"]
    alone, human = answer["independence"]["lower_hours_without"], answer["human_mtbf_hours"]
    rows += [
        Range("Perception MTBF", *ends, VERMILION),
        Range("The same, without independence", math.inf, alone, math.inf, VERMILION),
        Range("People, severe crashes", human, human, human, GREEN),
    ]
    known = [each for row in rows for each in row[1:4] if 0 < each < math.inf]
    span = min(known) / 3, min(max(known), 1e9) * 3
    return ranges("The estimates on one axis", "hours between events", rows, span)


def _course(answer: StoreMtbf) -> Figure:
    hours, kappa = np.array(answer["convergence"]["course"]).T
    final, ends = answer["kappas"]["type2"], [0, hours[-1]]
    x, y = axis("hours of driving", span=ends), axis("κ of Type II so far")
    figure = Figure("Convergence of kappa", x, y, 240)
    figure.band((ends, [final["lower"]] * 2), (ends, [final["upper"]] * 2), BLUE)
    step = len(hours) // 1000 + 1
    figure.line(hours[::step], kappa[::step], BLACK)
    return figure
