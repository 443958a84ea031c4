"""The figures of the collision rate. They only draw what others have computed."""

import math

import numpy as np

from closecall.answers.rate import Evidence
from closecall.answers.rate_methods import NAMES, by_name
from closecall.answers.records import Rate
from closecall.core.numbers import at_least, number
from closecall.core.spool import parts_of
from closecall.detectors.margins.demand import EGO, LONGEST
from closecall.estimates.counterfactual import Fitted
from closecall.present.drawing import (
    BLACK,
    BLUE,
    GREEN,
    GREY,
    VERMILION,
    Figure,
    Range,
    axis,
    ranges,
)


def methods(answer: Rate) -> Figure:
    """The bound that is quoted, each method's interval, and people."""
    quoted, upper, driven = (
        answer["distance"]["lower"],
        answer["distance"]["upper"],
        answer["searched_km"],
    )
    rows = [Range(f"The bound to quote: {at_least(quoted)} km", math.nan, quoted, upper, VERMILION)]
    rows += [
        Range(f"By {NAMES[name]}", each["estimate"], each["lower"], each["upper"])
        for name, each in by_name(answer["methods"]).items()
        if each["lower"] > 0
    ]
    people = {"any": "any reported crash", "rear-end, to blame": "rear-end and to blame"}
    for name, human in answer["humans"].items():
        km = human["km"]
        rows.append(Range(f"People, {people[name]}: {number(km)} km", km, km, km, GREEN))
    known = [x for row in rows for x in (row.estimate, row.lower, driven) if 0 < x < 1e10]
    about = "The bound, the methods and human drivers on one axis"
    figure = ranges(about, "km between collisions", rows, (min(known) / 2, 3 * max(known)))
    figure.rule("x", driven, GREY, "distance driven")
    return figure


def margins(evidence: Evidence) -> Figure:
    """The time spent under each margin."""
    moments, edges = evidence.margins.moments, np.arange(0, LONGEST - 1, 0.1)
    x, y = axis("margin (s)", span=(0, edges[-1])), axis("s an hour under it", True)
    figure = Figure("The time spent under each margin", x, y)
    for values, dash, name in (
        (moments.hold, "solid", "if it keeps its acceleration"),
        (moments.coast, "dash", "if it lets go of the brake"),
    ):
        under = np.histogram(values, edges, weights=moments.seconds)[0].cumsum() / evidence.hours
        figure.line(edges[1:], np.where(under > 0, under, np.nan), BLUE, name, dash)
    return figure


def law(fitted: Fitted, what: str) -> Figure:
    """The lapses that were seen, and the law."""
    lengths = np.unique(np.hstack([np.unique(each.round(2)) for each in parts_of(fitted.lengths)]))
    seen = fitted.seen(lengths - 0.006) * fitted.exposure
    y = axis("how many this long", True, (0.01, 2 * seen[0]))
    figure = Figure("The law of lapses", axis(what, rangemode="tozero"), y)
    if not math.isnan(fitted.shape):
        grid = np.linspace(fitted.threshold, max(LONGEST, lengths[-1]), 100)
        for shape, dash in ((None, "solid"), (0.0, "dot"), (0.5, "dash")):
            other = Fitted.of(fitted.lengths, fitted.exposure, shape)
            name = f"{'fitted ' * (shape is None)}shape {other.shape:g}"
            colour = BLUE if shape is None else GREY
            figure.line(grid, other.longer(grid) * other.exposure, colour, name, dash)
    figure.dots(lengths, seen, BLACK, "seen")
    return figure


def figures(evidence: Evidence, answer: Rate) -> dict[str, Figure]:
    """Those that there is something to draw for."""
    found = {}
    if answer["distance"]["lower"] > 0:
        found["methods"] = methods(answer)
    if evidence.hours and (evidence.margins.moments.coast < LONGEST - 1.2).any():
        found["margins"] = margins(evidence)
    if len((own := evidence.judged.responses[EGO].law).lengths):
        found["replay"] = law(own, "response later than usual by (s)")
    if evidence.errors and len(evidence.errors.law.lengths):
        found["perception"] = law(evidence.errors.law, "length of the error (s)")
    return found
