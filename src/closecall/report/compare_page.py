"""Lay a comparison out as one HTML file."""

import math
from itertools import cycle
from pathlib import Path

import numpy as np
from matplotlib import rc_context, ticker
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from closecall.answers.compare import CANNOT_TELL, SAFER, Comparison
from closecall.answers.compare_groups import KINDS
from closecall.answers.records import Part
from closecall.measures import CRITICAL, MEASURES, severity
from closecall.report import compare_words
from closecall.report.drawing import BLUE, GREY, VERMILION, image, new_figure
from closecall.report.templates import templates
from closecall.store import Sample
from closecall.support import files
from closecall.support.version import __version__

_COLOURS = "black", BLUE, VERMILION, "#009e73", "#cc79a7", "#e69f00"
_PLAIN = ticker.StrMethodFormatter("{x:,.12g}")


def write_comparison(output: files.Output, store: Path, sample: Sample, answer: Comparison) -> None:
    """Write the page."""
    environment = templates()
    with rc_context({"text.parse_math": False}):  # a tag may hold dollar signs
        ratios = [_ratios(group) for group in answer["groups"][1:]]
        figures = {"ratios": ratios, "peaks": _peaks(sample, answer), "speeds": _speeds(answer)}
    page = environment.get_template("compare.html").render(
        answer=answer,
        words=compare_words,
        figures=figures,
        styles={SAFER: "supported", CANNOT_TELL: ""},
        store=store,
        version=__version__,
    )
    with output.text() as file:
        file.write(page)


def _ratios(group: Part) -> str:
    figure, (axes,) = new_figure(9, 2.6)
    kinds = [group["comparison"][kind] for kind in KINDS]
    ends = [end for each in kinds for key in ("ratio", "crude_ratio") for end in each[key].values()]
    far = min(1.5 * max([2, *(max(end, 1 / end) for end in ends if 0 < end < math.inf)]), 100)
    for row, found in enumerate(kinds):
        for key, colour, y in (("ratio", BLUE, row - 0.12), ("crude_ratio", GREY, row + 0.12)):
            estimate, *span = np.clip([*found[key].values()], 1 / far, far)
            axes.plot(span, [y, y], color=colour, lw=2)
            axes.plot(estimate, y, "o", color=colour, clip_on=False)
        if math.isnan(found["ratio"]["lower"]):
            axes.text(1, row - 0.12, " unknown", color=GREY, va="center")
    axes.axvline(1, color="black", lw=1)
    axes.set(xscale="log", xlim=(1 / far, far), ylim=(len(KINDS) - 0.5, -0.5))
    axes.set_xlabel("rate over the baseline's; fewer events to the left")
    axes.set_yticks(range(len(KINDS)), [*compare_words.NAMES.values()])
    axes.xaxis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(_PLAIN)
    axes.xaxis.set_minor_formatter(ticker.NullFormatter())
    marks = [Line2D([], [], color=colour, marker="o") for colour in (BLUE, GREY)]
    figure.legend(marks, ["at matched speeds", "crude"], loc="outside upper center", ncols=2)
    return image(figure)


def _legend(axes: Axes, answer: Comparison) -> None:
    names = [f"{answer['by']}={group['value']}"[:40] for group in answer["groups"]]
    marks = [Line2D([], [], color=colour) for _, colour in zip(names, cycle(_COLOURS))]
    axes.legend(marks, names)


def _peaks(sample: Sample, answer: Comparison) -> str:
    figure, (axes,) = new_figure(4.8, 3.6)
    name, measure = sample.measure, MEASURES[sample.measure]
    level, critical = severity(name, answer["near_miss"]), severity(name, CRITICAL[name])
    mildest = severity(name, answer["near_miss"] * (3 if measure.low_is_worse else 1 / 3))
    levels, values = np.linspace(mildest, critical, 300), sample.values
    owners = np.array([peak.recording["tags"].get(answer["by"], "") for peak in sample.peaks], str)
    axes.set(yscale="log", xlim=(severity(name, mildest), CRITICAL[name]))
    for group, colour in zip(answer["groups"], cycle(_COLOURS)):
        own = np.sort(values[owners == group["value"]])
        reached = len(own) - np.searchsorted(own, levels)
        if group["km"] and reached.any():
            rate = 1000 * reached[reached > 0] / group["km"]
            axes.plot(severity(name, levels[reached > 0]), rate, color=colour)
    axes.axvline(severity(name, level), color=GREY, ls=":")
    axes.set_xlabel(measure.label + f" ({measure.unit})" * bool(measure.unit))
    axes.set_ylabel("peaks this bad per 1,000 km")
    axes.yaxis.set_major_formatter(_PLAIN)
    axes.yaxis.set_minor_formatter(ticker.NullFormatter())
    _legend(axes, answer)
    return image(figure)


def _speeds(answer: Comparison) -> str:
    figure, (axes,) = new_figure(4.8, 3.6)
    ranges = [each for group in answer["groups"] for each in group["speeds"]]
    edges = sorted({each[end] for each in ranges for end in ("from_kmh", "to_kmh")})
    for group, colour in zip(answer["groups"], cycle(_COLOURS)):
        if group["km"]:
            share = {each["from_kmh"]: 100 * each["km"] / group["km"] for each in group["speeds"]}
            axes.stairs([share.get(edge, 0) for edge in edges[:-1]], edges, color=colour, lw=1.5)
    axes.set(xlabel="the ego's speed (km/h)", ylabel="% of the group's km")
    _legend(axes, answer)
    return image(figure)
