"""What all of the report's pictures share."""

import base64
import functools
import io
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from closecall.scene import Floats, Ints

BLUE, VERMILION, GREY = "#0072b2", "#d55e00", "#777777"
SERIES_SPAN = 0.16, 0.97
"""Where an event's time axis begins and ends, as shares of the picture's width."""
_FRAME_STEP = 0.099  # s; a replay needs no more than 10 frames a second


def new_figure(
    width: float, height: float, rows: int = 1, columns: int = 1
) -> tuple[Figure, list[Axes]]:
    """Plain axes; those in one column share their x."""
    figure = Figure((width, height), layout="constrained")
    axes = list(figure.subplots(rows, columns, sharex="col", squeeze=False).ravel())
    for each in axes:
        each.spines[["top", "right"]].set_visible(False)
        each.grid(color="#e8e8e8")
        each.set_axisbelow(True)
    return figure, axes


def series_figure(time: Floats, rows: int) -> tuple[Figure, list[Axes]]:
    """Empty axes over an event's time, placed so that the replay's cursor fits them."""
    figure, panels = _series_axes(rows)
    panels[0].set_xlim(time[0], max(time[-1], time[0] + 0.1))
    for axes in panels:
        for artist in filter(None, [*axes.lines, *axes.patches, axes.get_legend()]):
            artist.remove()
        axes.relim()
        axes.axvline(0, color=GREY, ls=":", lw=1)
    return figure, panels


@functools.cache
def _series_axes(rows: int) -> tuple[Figure, list[Axes]]:
    """All events share these, as making axes and ticks takes longer than drawing on them."""
    figure = Figure((4.8, max(3.9, 0.75 * rows)))
    figure.subplots_adjust(left=SERIES_SPAN[0], right=SERIES_SPAN[1], top=0.98, bottom=0.12)
    panels = list(figure.subplots(rows, sharex=True, squeeze=False)[:, 0])
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
        # Labels and titles with a fixed place spare a search for one.
        axes.yaxis.set_label_coords(-0.1, 0.5)
        axes.xaxis.set_label_coords(0.56, 0.05, figure.transFigure)
        axes.set_title("", y=1)
    return figure, panels


def image(figure: Figure) -> str:
    """A figure as an SVG that a page can hold."""
    svg = io.BytesIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "closecall"}):
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Type")))
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def replay(
    time: Floats, ego: Floats, frame: Ints, boxes: Floats, outlines: Mapping[int, list[float]] = {}
) -> list[dict[str, Any]]:
    """Frames of boxes: x, y, heading, length, width, and 1 for the cause plus 2 for dashed.

    A polygon's corners follow its box.
    """
    chosen = np.unique(np.floor(time / _FRAME_STEP), return_index=True)[1]
    return [
        {
            "time": round(float(time[index]), 3),
            "ego": ego[index].astype(np.float64).round(3).tolist(),
            "objects": [
                boxes[row].astype(np.float64).round(2).tolist() + outlines.get(row, [])
                for row in np.flatnonzero(frame == index).tolist()
            ],
        }
        for index in chosen.tolist()
    ]
