"""The figures of the extreme-value estimate. They only draw what others have computed."""

import math

import numpy as np

from closecall.answers.evt import TailFits
from closecall.core.frames import Ints
from closecall.core.measures import MEASURES
from closecall.detectors import BAND_KMH
from closecall.estimates.extreme_value import SUPPORTED
from closecall.estimates.extreme_value.tail import Tail
from closecall.present.drawing import BLACK, BLUE, GREEN, GREY, VERMILION, Figure, axis
from closecall.present.words import METHOD_NAMES
from closecall.store import Sample

_MARKS = {
    "default": (BLUE, "solid"),
    "manual": (BLACK, "solid"),
    "stability": (GREEN, "dash"),
    "a": ("#e69f00", "dashdot"),
    "b": ("#cc79a7", "dot"),
    "c": (VERMILION, "longdash"),
}
_MOST_DOTS = 400


def _label(measure: str) -> str:
    declared = MEASURES[measure]
    return declared.label + f" ({declared.unit})" * bool(declared.unit)


def _thinned(count: int) -> Ints:
    """Indices into a rising sample that keep every one of the highest."""
    return np.unique(
        count - np.geomspace(1, count, min(count * 20, 2 * _MOST_DOTS)).round().astype(int)
    )


def return_levels(fits: TailFits, tail: Tail) -> Figure:
    """The level against the distance in which it is passed once."""
    sign, km, critical = fits.sign, fits.exposure, fits.question.critical
    top = np.minimum(fits.series.top(fits.series.reaching(tail.start)), tail.limit)
    shown = _thinned(len(top))
    levels = np.linspace(tail.start, max(critical, top[-1]), 120)
    expected, most, fewest = (
        km / np.maximum(curve(levels), 1e-30) for curve in (tail.passes, tail.most, tail.fewest)
    )
    far = min(max(10 * km, 30 * most[-1], min(3 * expected[-1], 1e5 * km)), 1e6 * km)
    x = axis("km between peaks this bad", True, (km / len(top) / 1.5, far))
    y = axis(_label(fits.facts["measure"]), autorange="reversed" if sign < 0 else True)
    figure = Figure("Return level plot", x, y, 380)
    sound = fits.result.verdict == SUPPORTED
    colour, name = (BLUE, "fit") if sound else (GREY, "fit, not to be quoted")
    figure.band((most, sign * levels), (fewest, sign * levels), colour, "interval")
    figure.line(expected, sign * levels, colour, name)
    figure.dots(km / (len(top) - shown), sign * top[shown], BLACK, "peaks")
    figure.rule("y", sign * critical, VERMILION, "critical value", "dash")
    figure.rule("x", km, GREY, "distance driven")
    if sound:
        bound = fits.result.bound
        figure.dots(bound, sign * critical, VERMILION, "lower bound", symbol="diamond", size=11)
    return figure


def diagnostics(fits: TailFits, tail: Tail) -> list[Figure]:
    """The probability, quantile and density plots."""
    sign, name = fits.sign, _label(fits.facts["measure"])
    size, exact = len(tail.sample), tail.sample[tail.sample < tail.limit]
    even = np.linspace(0, len(exact) - 1, _MOST_DOTS).astype(int)
    shown = np.union1d(_thinned(len(exact)), even)
    ranks, seen = (shown + 1) / (size + 1), exact[shown]
    figures = []
    for x, y, what, about in (
        (tail.probability(seen), ranks, "probability", "Probability plot"),
        (sign * tail.quantile(ranks), sign * seen, name, "Quantile plot"),
    ):
        figure = Figure(about, axis(f"fitted {what}"), axis(f"observed {what}"))
        figure.line(x[[0, -1]], x[[0, -1]], BLUE)
        figure.dots(x, y, BLACK, size=4)
        figures.append(figure)

    figure = Figure("Density plot", axis(name), axis("density"))
    edges = np.linspace(tail.start, exact[-1], min(int(math.sqrt(size)) + 3, 40))
    heights = np.histogram(exact, edges)[0] / size / np.diff(edges)
    figure.steps(sign * edges, heights, "#bbbbbb", fill=True)
    fine = np.linspace(tail.start, exact[-1], 200)
    figure.line(sign * fine[1:], np.diff(tail.probability(fine)) / np.diff(fine), BLUE)
    return [*figures, figure]


def stability(fits: TailFits) -> list[Figure]:
    """Shape, modified scale and the answer against the threshold, with each method's choice."""
    scan, sign = fits.scan, fits.sign
    along = axis(f"threshold of {_label(fits.facts['measure'])}")
    figures = [
        Figure(f"The {name} by threshold", along, axis(name, log), 230)
        for name, log in (("shape", False), ("modified scale", False), ("lower bound (km)", True))
    ]
    x, modified = sign * scan.thresholds, scan.scales - scan.shapes * scan.thresholds
    errors = scan.standard_errors()
    for figure, y, error in zip(figures, (scan.shapes, modified), errors, strict=False):
        figure.band((x, y - 1.96 * error), (x, y + 1.96 * error), GREY)
        figure.line(x, y, BLACK)
    at = np.array([fits.question.critical])
    most = [tail.most(at)[0] if tail.threshold < at[0] else math.nan for tail in scan.tails]
    figures[2].line(x, fits.exposure / np.maximum(most, 1e-9), BLACK)
    for result in fits.by_method:
        if result.tail and result.method in _MARKS:
            colour, dash = _MARKS[result.method]
            name = METHOD_NAMES.get(result.method, result.method)
            for figure in figures:
                own = name * (figure is figures[0])
                figure.rule("x", sign * result.tail.threshold, colour, own, dash)
    return figures


def speeds(sample: Sample, tail: Tail | None) -> Figure:
    """The ego's speed at the peaks, beside its speed in all driving."""
    about = "The ego's speed at the peaks and in all driving"
    figure = Figure(about, axis("the ego's speed (km/h)"), axis("share (%)"))
    edges = np.arange(0, max(sample.bands) + 4 * BAND_KMH, 2 * BAND_KMH)
    driven = [each[0] for each in sample.bands.values()]
    shares = np.histogram(list(sample.bands), edges, weights=driven)[0] / sample.km
    figure.steps(edges, 100 * shares, "#cccccc", "distance driven", fill=True)
    for above, colour, name in (
        (-np.inf, BLUE, "all peaks"),
        (tail.start if tail else np.inf, VERMILION, "peaks in the tail"),
    ):
        if (counts := sample.peaks.by_speed(edges, above)).any():
            figure.steps(edges, 100 * counts / counts.sum(), colour, name)
    return figure
