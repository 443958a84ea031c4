"""The report's section on perception errors: its figures and its worst episodes."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from closecall.answers.overview import Overview
from closecall.answers.records import StoreEstimate, StoreMtbf
from closecall.evt import SUPPORTED
from closecall.perception import ErrorClip
from closecall.report import mtbf_words as mtbf
from closecall.report import words
from closecall.report.drawing import BLUE, GREY, VERMILION, image, new_figure, replay, series_figure
from closecall.support.numbers import number


def gather(found: Overview) -> dict[str, Any]:
    """The pictures that the template needs."""
    answer = found.mtbf
    if answer is None:
        return {}
    errors = [
        each | {"series": clip and _gaps(clip, each["duration"]), "replay": clip and _play(clip)}
        for each in found.shown["errors"]
        for clip in [each["clip"]]
    ]
    return {
        "tree": bool(answer["branches"]) and _tree(answer),
        "both": bool(answer["branches"]) and _both(answer, found.estimates[0]),
        "course": len(answer["convergence"]["course"]) > 1 and _course(answer),
        "errors": errors,
    }


def _play(clip: ErrorClip) -> list[dict[str, Any]]:
    boxes = np.column_stack([clip.boxes, clip.cause + 2 * clip.perceived])
    return replay(clip.time, clip.ego, clip.frame, boxes)


def _gaps(clip: ErrorClip, duration: float) -> str:
    figure, (axes,) = series_figure(clip.time, 1)
    axes.axvspan(0, duration, color=VERMILION, alpha=0.15, lw=0, label="the error")
    axes.plot(clip.time, clip.gaps[:, 0], color="black", label="true gap")
    axes.plot(clip.time, clip.gaps[:, 1], ".", color=BLUE, ms=4, label="perceived gap")
    axes.plot(clip.time, clip.gaps[:, 2], "--", color=GREY, label="RSS distance")
    top = 1.4 * np.nanmax([1, *clip.gaps.ravel()])
    axes.set(ylabel="m", xlabel="seconds from the error's start", ylim=(0, top))
    axes.legend(loc="upper right", ncols=2, fontsize="small")
    return image(figure)


def _tree(answer: StoreMtbf) -> str:
    """Probabilities multiply from left to right, and the ends add up."""
    branches = answer["branches"]
    figure, (axes,) = new_figure(9, 0.7 + 0.42 * len(branches))
    axes.set_axis_off()
    axes.set(xlim=(0, 1), ylim=(len(branches) - 0.4, -0.6))
    box = {"boxstyle": "round", "fc": "white", "ec": GREY}
    middle = (len(branches) - 1) / 2
    axes.text(0, middle, "driving", va="center", bbox=box)
    for speeds in dict.fromkeys(each["speeds"] for each in branches):
        rows = [row for row, each in enumerate(branches) if each["speeds"] == speeds]
        y, share = float(np.mean(rows)), branches[rows[0]]["probability"]
        axes.plot([0.07, 0.15], [middle, y], color=GREY, lw=1)
        axes.text(0.15, y, f"{speeds} km/h: {number(share, 2)}", va="center", bbox=box)
        for row in rows:
            each = branches[row]
            colour = VERMILION if each == answer["dominant"] else "black"
            axes.plot([0.25, 0.39], [y, row], color=GREY, lw=1, zorder=0)
            rate, danger = each["errors_per_hour"]["estimate"], each["situation"]["estimate"]
            label = f"{mtbf.TYPE_NAMES[each['type']]}: {number(rate)} errors/h"
            axes.text(0.39, row, label, va="center", color=colour, bbox=box)
            axes.plot([0.5, 0.81], [row, row], color=GREY, lw=1, zorder=0)
            axes.text(0.63, row, f"dangerous: {danger:.3f}", va="center", color=colour, bbox=box)
            failures = f"{number(each['failures_per_hour'])} failures/h"
            axes.text(0.82, row, failures, va="center", color=colour)
    return image(figure)


def _both(answer: StoreMtbf, extremes: StoreEstimate) -> str:
    """Each estimate of the hours between its own events."""
    rows: list[tuple[str, Sequence[float], str]] = []
    fitted = [("by the fit", extremes["return_period"])] * (extremes["verdict"] == SUPPORTED)
    for how, interval in (*fitted, ("by counting", extremes["counting"])):
        if extremes["km"]:
            ends = [interval[end] for end in ("estimate", "lower", "upper")]
            hours = np.array(ends) * extremes["hours"] / extremes["km"]
            rows.append((f"{words.event(extremes)}, {how}", hours.tolist(), BLUE))
    estimate = math.inf if answer["is_bound"] else answer["mtbf_hours"]
    ends = [estimate, answer["lower_hours"], answer["upper_hours"]]
    rows.append(("perception MTBF", ends, VERMILION))
    alone = answer["independence"]["lower_hours_without"]
    rows.append(("the same, without independence", [math.inf, alone, math.inf], VERMILION))
    rows.append(("human drivers, severe crashes", [answer["human_mtbf_hours"]] * 3, GREY))

    figure, (axes,) = new_figure(9, 0.8 + 0.4 * len(rows))
    known = [each for _, ends_, _ in rows for each in ends_ if 0 < each < math.inf]
    left, right = min(known) / 3, min(max(known), 1e9) * 3
    for row, (_, (estimate, lower, upper), colour) in enumerate(rows):
        axes.plot([max(lower, left), min(upper, right)], [row, row], color=colour, lw=2)
        axes.plot(lower, row, "|", color=colour, ms=12)
        axes.plot(min(upper, right), row, ">" if upper > right else "|", color=colour, ms=9)
        axes.plot(estimate, row, "o", color=colour)
    axes.set(xscale="log", xlim=(left, right * 1.3), ylim=(len(rows) - 0.5, -0.5))
    axes.set_yticks(range(len(rows)), [label for label, *_ in rows])
    axes.set_xlabel("hours between events")
    return image(figure)


def _course(answer: StoreMtbf) -> str:
    figure, (axes,) = new_figure(9, 2.4)
    hours, kappa = np.array(answer["convergence"]["course"]).T
    final = answer["kappas"]["type2"]
    axes.axhspan(final["lower"], final["upper"], color=BLUE, alpha=0.15, lw=0)
    axes.plot(hours, kappa, color="black")
    axes.set(xlabel="hours of driving", ylabel="κ of Type II so far", xlim=(0, hours[-1]))
    return image(figure)
