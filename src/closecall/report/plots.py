"""The figures of the extreme-value estimate. They only draw what others have computed."""

import math

import numpy as np
from matplotlib import ticker

from closecall.answers.evt import TailFits
from closecall.events import BAND_KMH, Clip
from closecall.evt import SUPPORTED
from closecall.evt.tail import Tail
from closecall.measures import COLUMN, CRITICAL, MEASURES
from closecall.report.drawing import BLUE, GREY, VERMILION, image, new_figure, series_figure
from closecall.report.words import METHOD_NAMES
from closecall.scene import SPEED, Ints
from closecall.store import Sample

_MARKS = {
    "default": (BLUE, "-"),
    "manual": ("#000000", "-"),
    "stability": ("#009e73", "--"),
    "a": ("#e69f00", "-."),
    "b": ("#cc79a7", ":"),
    "c": (VERMILION, (0, (6, 2))),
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


def return_levels(fits: TailFits, tail: Tail) -> str:
    """The level against the distance in which it is passed once."""
    figure, (axes,) = new_figure(9, 4.2)
    sign, km, critical = fits.sign, fits.exposure, fits.question.critical
    top = np.minimum(np.sort(fits.values[fits.values >= tail.start]), tail.limit)
    shown = _thinned(len(top))
    axes.plot(
        km / (len(top) - shown), sign * top[shown], ".", color="black", label="peaks", zorder=3
    )
    levels = np.linspace(tail.start, max(critical, top[-1]), 120)
    expected, most, fewest = (
        km / np.maximum(curve(levels), 1e-30) for curve in (tail.passes, tail.most, tail.fewest)
    )
    sound = fits.result.verdict == SUPPORTED
    colour, label = (BLUE, "fit") if sound else (GREY, "fit, not to be quoted")
    axes.plot(expected, sign * levels, color=colour, label=label)
    axes.fill_betweenx(
        sign * levels, most, fewest, color=colour, alpha=0.18, lw=0, label="interval"
    )
    axes.axhline(sign * critical, color=VERMILION, ls="--", label="critical value")
    axes.axvline(km, color=GREY, ls=":", label="distance driven")
    if sound:
        bound = fits.result.bound
        axes.plot(bound, sign * critical, "D", color=VERMILION, label="lower bound", zorder=4)
    far = max(10 * km, 30 * most[-1], min(3 * expected[-1], 1e5 * km))
    axes.set(xscale="log", xlim=(km / len(top) / 1.5, min(far, 1e6 * km)))
    axes.set(xlabel="km between peaks this bad", ylabel=_label(fits.facts["measure"]))
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.12g}"))
    axes.xaxis.set_major_locator(ticker.LogLocator(numticks=7))
    axes.yaxis.set_inverted(sign < 0)
    axes.legend(loc="lower right")
    return image(figure)


def diagnostics(fits: TailFits, tail: Tail) -> list[str]:
    """The probability, quantile and density plots."""
    sign, name = fits.sign, _label(fits.facts["measure"])
    size, exact = len(tail.sample), tail.sample[tail.sample < tail.limit]
    even = np.linspace(0, len(exact) - 1, _MOST_DOTS).astype(int)
    shown = np.union1d(_thinned(len(exact)), even)
    ranks, seen = (shown + 1) / (size + 1), exact[shown]
    images = []
    for x, y, what in (
        (tail.probability(seen), ranks, "probability"),
        (sign * tail.quantile(ranks), sign * seen, name),
    ):
        figure, (axes,) = new_figure(3.2, 3)
        axes.axline((x[0], x[0]), slope=1, color=BLUE)
        axes.plot(x, y, ".", color="black", ms=4)
        axes.set(xlabel=f"fitted {what}", ylabel=f"observed {what}")
        images.append(image(figure))

    figure, (axes,) = new_figure(3.2, 3)
    edges = np.linspace(tail.start, exact[-1], min(int(math.sqrt(size)) + 3, 40))
    heights = np.histogram(exact, edges)[0] / size / np.diff(edges)
    axes.stairs(heights, sign * edges, fill=True, color="#bbbbbb")
    fine = np.linspace(tail.start, exact[-1], 200)
    axes.plot(sign * fine[1:], np.diff(tail.probability(fine)) / np.diff(fine), color=BLUE)
    axes.set(xlabel=name, ylabel="density")
    return [*images, image(figure)]


def stability(fits: TailFits) -> str:
    """Shape, modified scale and the answer against the threshold, with each method's choice."""
    scan, sign = fits.scan, fits.sign
    figure, (shape, scale, period) = new_figure(9, 6, 3)
    x, modified = sign * scan.thresholds, scan.scales - scan.shapes * scan.thresholds
    errors = scan.standard_errors()
    for axes, y, error in zip((shape, scale), (scan.shapes, modified), errors, strict=True):
        axes.fill_between(x, y - 1.96 * error, y + 1.96 * error, color=GREY, alpha=0.2, lw=0)
        axes.plot(x, y, color="black")
    shape.set_ylabel("shape")
    scale.set_ylabel("modified scale")
    at = np.array([fits.question.critical])
    most = [tail.most(at)[0] if tail.threshold < at[0] else math.nan for tail in scan.tails]
    period.plot(x, fits.exposure / np.maximum(most, 1e-9), color="black")
    period.set(yscale="log", ylabel="lower bound (km)")
    period.set_xlabel(f"threshold of {_label(fits.facts['measure'])}")
    for result in fits.by_method:
        if result.tail and result.method in _MARKS:
            colour, style = _MARKS[result.method]
            name = METHOD_NAMES.get(result.method, result.method)
            for axes in (shape, scale, period):
                label = name if axes is shape else None
                axes.axvline(sign * result.tail.threshold, color=colour, ls=style, label=label)
    figure.legend(loc="outside upper center", ncols=6, frameon=False)
    return image(figure)


def speeds(sample: Sample, tail: Tail | None) -> str:
    """The ego's speed at the peaks, beside its speed in all driving."""
    figure, (axes,) = new_figure(9, 2.8)
    edges = np.arange(0, max(sample.bands) + 4 * BAND_KMH, 2 * BAND_KMH)
    driven = [each[0] for each in sample.bands.values()]
    shares = np.histogram(list(sample.bands), edges, weights=driven)[0] / sample.km
    axes.stairs(100 * shares, edges, fill=True, color="#cccccc", label="distance driven")
    kmh = np.minimum([peak.ego_speed * 3.6 for peak in sample.peaks], edges[-1])
    in_tail = kmh[sample.values > tail.start] if tail else kmh[:0]
    for chosen, colour, style, label in (
        (kmh, BLUE, "--", "all peaks"),
        (in_tail, VERMILION, "-", "peaks in the tail"),
    ):
        if len(chosen):
            shares = np.histogram(chosen, edges)[0] / len(chosen)
            axes.stairs(100 * shares, edges, color=colour, ls=style, lw=2, label=label)
    axes.set(xlabel="the ego's speed (km/h)", ylabel="share (%)")
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return image(figure)


def series(clip: Clip, moment: str) -> str:
    """An event's measures and speeds. Those of the object that caused it are drawn apart."""
    # A clip from before a measure was declared has no column for it.
    held = [name for name in CRITICAL if COLUMN.get(name, np.inf) < clip.measures.shape[1]]
    figure, (*panels, pace) = series_figure(clip.time, len(held) + 1)
    own = np.full((len(clip.time), clip.measures.shape[1] + 1), np.nan)
    own[clip.frame[clip.cause]] = np.column_stack([clip.object_measures, clip.objects[:, SPEED]])[
        clip.cause
    ]
    for axes, measure in zip(panels, held, strict=True):
        column = COLUMN[measure]
        lines = [
            np.where(np.isinf(y), np.nan, y) for y in (clip.measures[:, column], own[:, column])
        ]
        axes.plot(clip.time, lines[0], color="black", lw=1)
        axes.plot(clip.time, lines[1], ".", color=VERMILION, ms=3)
        top = 10 if MEASURES[measure].low_is_worse else 2 * CRITICAL[measure]
        top = min(np.nanmax([top / 2, *lines[0], *lines[1]]), top)
        axes.set(ylabel=_label(measure).replace(" (", "\n("), ylim=(-0.05 * top, 1.08 * top))
    pace.plot(clip.time, 3.6 * clip.ego[:, SPEED], color="black", lw=1)
    pace.plot(clip.time, 3.6 * own[:, -1], ".", color=VERMILION, ms=3)
    pace.set(ylabel="km/h", xlabel=f"seconds from the {moment}")
    return image(figure)
