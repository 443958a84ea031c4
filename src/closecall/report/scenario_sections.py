"""The report's sections on scenario risk and on accelerated evaluation."""

from typing import Any

import numpy as np

from closecall.answers.records import Part
from closecall.report.drawing import BLUE, GREY, VERMILION, image, new_figure
from closecall.scenarios.risk.estimate import sigma_risk

DRAWN = 3


def gather(studies: dict[str, list[Part]]) -> dict[str, Any]:
    """The stored studies, each with its pictures."""
    risks, rare = studies["risk"], studies["accelerate"]
    return {
        "risks": [
            (each, not each["is_bound"] and _shrinking(each), _cases(each)) for each in risks
        ],
        "rare": [(each, _convergence(each), _cases(each)) for each in rare],
    }


def _shrinking(answer: Part) -> str:
    """Each uncertainty against more hours and more runs, by the square-root law."""
    figure, panels = new_figure(9, 3, columns=2)
    rate, chance = answer["exposure_per_hour"], answer["crash_probability"]
    now = np.array([answer[f"sigma_{name}"] for name in ("exposure", "data", "simulation")])
    more = np.geomspace(1, 100, 30)
    for axes, name, shrinks in zip(panels, ("hours", "runs"), ([1, 1, 0], [0, 0, 1]), strict=True):
        sigmas, x = now / more[:, None] ** (np.array(shrinks) / 2), answer[name] * more
        lines = {"exposure": (chance, GREY), "data": (rate, BLUE), "simulation": (rate, VERMILION)}
        total = [sigma_risk(rate, chance, *each) for each in sigmas]
        axes.loglog(x, total, color="black", lw=2.5, label="all three")
        for (label, (factor, colour)), sigma in zip(lines.items(), sigmas.T, strict=True):
            axes.loglog(x, factor * sigma, "--", color=colour, label=label)
        axes.set_xlabel("hours of driving" if name == "hours" else "weighted runs")
    panels[1].sharey(panels[0])
    panels[0].set_ylabel("sigma of the risk per hour")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return image(figure)


def _convergence(answer: Part) -> str | None:
    history = np.array([each for each in answer["history"] if each[1] > 0]).reshape(-1, 3)
    if not len(history):
        return None
    figure, (chance, width) = new_figure(9, 2.6, columns=2)
    runs, estimate, half = history.T
    colour = BLUE if answer["converged"] else GREY
    chance.errorbar(runs, estimate, estimate * np.minimum(half, 1), color=colour, marker=".")
    chance.set(xlabel="runs", ylabel="estimate" if answer["converged"] else "not to be quoted")
    width.plot(runs, half, ".-", color=colour)
    width.axhline(answer["half_width"], color=VERMILION, ls="--", label="asked for")
    width.set(xlabel="runs", ylabel="relative half-width")
    width.legend()
    for axes in (chance, width):
        axes.set(xlim=(0, 1.05 * runs[-1]), ylim=(0, 1.1 * axes.get_ylim()[1]))
    return image(figure)


def _cases(answer: Part) -> str | None:
    cases = answer["cases"][:DRAWN]
    if not cases:
        return None
    figure, panels = new_figure(9, 3.6, 2, len(cases))
    for speeds, gaps, case in zip(panels, panels[len(cases) :], cases, strict=False):
        course = case["course"]
        for key, colour, label in (("lead_speed", VERMILION, "lead"), ("speed", "black", "ego")):
            speeds.plot(course["time"], 3.6 * np.array(course[key]), color=colour, label=label)
        gaps.plot(course["time"], course["gap"], color=VERMILION)
        if "rear_gap" in course:
            gaps.plot(course["time"], course["rear_gap"], color=BLUE)
            kmh = 3.6 * np.array(course["trailing_speed"])
            speeds.plot(course["time"], kmh, color=BLUE, label="trailing")
        gaps.axhline(0, color=GREY, lw=1)
        gaps.set_xlabel("s")
    panels[0].set_ylabel("km/h")
    panels[len(cases)].set_ylabel("gap (m)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return image(figure)
