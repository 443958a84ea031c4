"""The figures of the collision rate. They only draw what others have computed."""

import math

import numpy as np
from matplotlib import ticker

from closecall.answers.rate import Evidence
from closecall.answers.rate_methods import NAMES
from closecall.answers.records import Rate
from closecall.events.margins.demand import EGO, LONGEST
from closecall.replay import Fitted
from closecall.report.drawing import BLUE, GREY, VERMILION, image, new_figure


def methods(answer: Rate) -> str:
    """Each method's interval, beside the bound that is quoted."""
    shown = {NAMES[name]: each for name, each in answer["methods"].items() if each["lower"] > 0}
    figure, (axes,) = new_figure(9, 1.3 + 0.35 * len(shown))
    quoted = answer["distance"]["lower"]
    ends = [each[end] for each in shown.values() for end in ("estimate", "lower", "upper")]
    far = min(3 * max(x for x in ends if math.isfinite(x)), 1e4 * quoted)
    for row, each in enumerate(shown.values()):
        axes.plot([each["lower"], min(each["upper"], far)], [row, row], color=BLUE, lw=6, alpha=0.3)
        axes.plot(each["estimate"], row, "o", color=BLUE, label=None if row else "estimate")
    axes.axvline(quoted, color=VERMILION, label="bound to quote")
    axes.axvline(answer["searched_km"], color=GREY, ls=":", label="distance driven")
    axes.set_yticks(range(len(shown)), list(shown))
    axes.set(xscale="log", xlim=(min(ends) / 2, far), ylim=(len(shown) - 0.5, -0.5))
    axes.set_xlabel("km between collisions")
    axes.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.12g}"))
    axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return image(figure)


def margins(evidence: Evidence) -> str:
    """The time spent under each margin."""
    figure, (axes,) = new_figure(9, 3)
    moments, edges = evidence.margins.moments, np.arange(0, LONGEST - 1, 0.1)
    for values, style, label in (
        (moments.hold, "-", "if it keeps its acceleration"),
        (moments.coast, "--", "if it lets go of the brake"),
    ):
        under = np.histogram(values, edges, weights=moments.seconds)[0].cumsum() / evidence.hours
        axes.plot(edges[1:], np.where(under > 0, under, np.nan), style, color=BLUE, label=label)
    axes.set(yscale="log", xlim=(0, edges[-1]), xlabel="margin (s)", ylabel="s an hour under it")
    axes.legend(loc="lower right")
    return image(figure)


def law(fitted: Fitted, what: str) -> str:
    """The lapses that were seen, and the law."""
    figure, (axes,) = new_figure(9, 3)
    lengths = np.unique(fitted.lengths.round(2))
    seen = fitted.seen(lengths - 0.006) * fitted.exposure
    axes.plot(lengths, seen, ".", color="black", label="seen", zorder=3)
    if not math.isnan(fitted.shape):
        grid = np.linspace(fitted.threshold, max(LONGEST, lengths[-1]), 100)
        for shape, style in ((None, "-"), (0.0, ":"), (0.5, "--")):
            other = Fitted.of(fitted.lengths, fitted.exposure, shape)
            label = f"{'fitted ' * (shape is None)}shape {other.shape:g}"
            colour = BLUE if shape is None else GREY
            axes.plot(grid, other.longer(grid) * other.exposure, style, color=colour, label=label)
    axes.set(yscale="log", ylim=(0.01, 2 * seen[0]), xlabel=what, ylabel="how many this long")
    axes.set_xlim(left=0)
    axes.legend(loc="upper right")
    return image(figure)


def figures(evidence: Evidence, answer: Rate) -> dict[str, str]:
    """Those that there is something to draw for."""
    found = {}
    if sum(each["lower"] > 0 for each in answer["methods"].values()) > 1:
        found["methods"] = methods(answer)
    if evidence.hours and (evidence.margins.moments.coast < LONGEST - 1.2).any():
        found["margins"] = margins(evidence)
    if len((own := evidence.judged.responses[EGO].law).lengths):
        found["replay"] = law(own, "response later than usual by (s)")
    if evidence.errors and len(evidence.errors.law.lengths):
        found["perception"] = law(evidence.errors.law, "length of the error (s)")
    return found
