"""Lay a comparison out as one HTML file."""

import math
from itertools import cycle
from pathlib import Path

import numpy as np

from closecall.answers.compare import CANNOT_TELL, SAFER, GroupComparison
from closecall.answers.compare_groups import KINDS, GroupRecord, contrast_of
from closecall.core import files
from closecall.core.measures import CRITICAL, MEASURES, severity
from closecall.core.version import __version__
from closecall.present import compare_words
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
    templates,
)
from closecall.present.phrases import with_unit
from closecall.store import Sample

_COLOURS = BLACK, BLUE, VERMILION, GREEN, "#cc79a7", "#e69f00"


def write_comparison(
    output: files.Output, store: Path, sample: Sample, answer: GroupComparison
) -> None:
    """Write the page."""
    environment = templates()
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


def _ratios(group: GroupRecord) -> Figure:
    rows = [
        Range(
            f"{compare_words.NAMES[kind]}, {how}" + ": unknown" * math.isnan(ratio["lower"]),
            ratio["estimate"],
            ratio["lower"],
            ratio["upper"],
            colour,
        )
        for kind in KINDS
        for ratio, how, colour in (
            (contrast_of(group, kind)["ratio"], "at matched speeds", BLUE),
            (contrast_of(group, kind)["crude_ratio"], "crude", GREY),
        )
    ]
    ends = [end for row in rows for end in row[1:4] if 0 < end < math.inf]
    far = min(1.5 * max([2, *(max(end, 1 / end) for end in ends)]), 100)
    title = "rate over the baseline's; fewer events to the left"
    figure = ranges("Rate ratios with their intervals", title, rows, (1 / far, far))
    figure.rule("x", 1, BLACK, dash="solid")
    return figure


def _name(answer: GroupComparison, group: GroupRecord) -> str:
    return f"{answer['by']}={group['value']}"[:40]


def _peaks(sample: Sample, answer: GroupComparison) -> Figure:
    name, measure = sample.measure, MEASURES[sample.measure]
    critical = severity(name, CRITICAL[name])
    mildest = severity(name, answer["near_miss"] * (3 if measure.low_is_worse else 1 / 3))
    levels, values = np.linspace(mildest, critical, 300), sample.values
    owners = np.array([peak.recording["tags"].get(answer["by"], "") for peak in sample.peaks], str)
    x = axis(with_unit(name), span=(severity(name, mildest), CRITICAL[name]))
    y = axis("peaks this bad per 1,000 km", True)
    figure = Figure("The rate of peaks that reach each level", x, y, 340)
    for group, colour in zip(answer["groups"], cycle(_COLOURS)):
        own = np.sort(values[owners == group["value"]])
        reached = len(own) - np.searchsorted(own, levels)
        if group["km"] and reached.any():
            rate = 1000 * reached[reached > 0] / group["km"]
            figure.line(severity(name, levels[reached > 0]), rate, colour, _name(answer, group))
    figure.rule("x", answer["near_miss"], GREY)
    return figure


def _speeds(answer: GroupComparison) -> Figure:
    x, y = axis("the ego's speed (km/h)"), axis("% of the group's km")
    figure = Figure("Each group's mix of speeds", x, y, 340)
    bands = [each for group in answer["groups"] for each in group["speeds"]]
    edges = sorted({end for each in bands for end in (each["from_kmh"], each["to_kmh"])})
    for group, colour in zip(answer["groups"], cycle(_COLOURS)):
        if group["km"]:
            share = {each["from_kmh"]: 100 * each["km"] / group["km"] for each in group["speeds"]}
            heights = [share.get(edge, 0) for edge in edges[:-1]]
            figure.steps(edges, heights, colour, _name(answer, group))
    return figure
