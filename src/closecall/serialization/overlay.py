"""The picture of one frame, in the ego's own frame so that RViz needs no transform."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import (
    HEADING,
    LENGTH,
    SECOND,
    SPEED,
    WIDTH,
    Bools,
    Floats,
    FrameBatch,
    PathSource,
    X,
    Y,
)
from closecall.core.measures import COLUMN
from closecall.core.notes import counted
from closecall.metrics import COUNTED, Assessor, Behaviour
from closecall.metrics.explain import explain, swept_edges
from closecall.pipeline import AssessedBatch
from closecall.serialization.cdr import CdrWriter
from closecall.serialization.threats import Report, State
from closecall.settings import Settings

MARKERS_TYPE = "visualization_msgs/msg/MarkerArray"
LINE_LIST, TEXT, TRIANGLE_LIST = 5, 9, 11
ADD, DELETE = 0, 2
LIFETIME = 15 * SECOND
"""Longer than any wait between two pictures, so that only a dead overlay's picture fades."""

Colour = tuple[float, float, float, float]


@dataclass(frozen=True)
class Marker:
    """A list of lines or triangles, or a text. An empty one deletes its predecessor."""

    namespace: str
    id: int
    type: int
    size: float
    """A line's width, or a text's height."""
    colour: Colour
    points: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    text: str = ""
    position: tuple[float, float, float] = (0.0, 0.0, 0.0)


def encode_markers(markers: Sequence[Marker], stamp: int, frame_id: str) -> bytes:
    """Serialize markers."""
    out = CdrWriter()
    out.numbers("I", len(markers))
    for marker in markers:
        out.time(stamp)
        out.text(frame_id, marker.namespace)
        out.numbers(
            "i", marker.id, marker.type, ADD if marker.text or len(marker.points) else DELETE
        )
        size = marker.size
        # RViz 2 takes a text's x for the width of a space.
        scale = {LINE_LIST: (size, 0, 0), TEXT: (size / 3, 0, size), TRIANGLE_LIST: (1, 1, 1)}
        out.numbers("d", *marker.position, 0, 0, 0, 1, *scale[marker.type])
        out.numbers("f", *marker.colour)
        out.time(LIFETIME)
        out.numbers("B", 0)  # frame_locked
        out.numbers("I", len(marker.points))
        out.block(8, marker.points.astype("<f8").tobytes())
        out.numbers("I", 0)  # colors
        out.text("")  # texture_resource, then the texture's header, format and data
        out.time(0)
        out.text("", "")
        out.numbers("I", 0, 0)  # and uv_coordinates
        out.text(marker.text, "", "")  # then mesh_resource, and the mesh file's name and data
        out.numbers("I", 0)
        out.numbers("B", 0)  # mesh_use_embedded_materials
    return out.finish()


# From Okabe and Ito's palette, which stays distinct under every common colour blindness.
BLUE, YELLOW, VERMILION = (0.34, 0.71, 0.91, 1.0), (0.94, 0.89, 0.26, 1.0), (0.84, 0.37, 0.0, 1.0)
WHITE, GREY, PURPLE = (1.0, 1.0, 1.0, 1.0), (0.6, 0.6, 0.6, 1.0), (0.8, 0.47, 0.65, 1.0)
LEVELS = (0.1, 0.5)
"""The risks at which a box turns yellow, and vermilion."""
GREEN = 0.0, 0.62, 0.45, 1.0
LABELS = 3
PATH_TIME, PATH_LENGTH = 3.0, 10.0  # s and m; the longer is drawn
VISIBLE_RISK = 0.005
TTC, BTN, TTR, RISK = (COLUMN[name] for name in ("ttc", "btn", "ttr", "risk"))

_CORNERS = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) / 2
_CROSS = np.array([[1, 1], [-1, -1], [1, -1], [-1, 1]])
_FILLED, _OUTLINED = [0, 1, 2, 0, 2, 3], [0, 1, 1, 2, 2, 3, 3, 0]
_BEHIND_STATUS = np.array([[10, 30, 0.5], [-2, 30, 0.5], [-2, 10, 0.5], [10, 10, 0.5]])
_PANEL = Marker("panel", 0, TRIANGLE_LIST, 1, (0.0, 0.0, 0.0, 0.8), _BEHIND_STATUS[_FILLED])
"""Keeps the values readable where boxes lie under them."""


class Painter:
    """Draws the same few markers every time, so that nothing lingers and nothing flickers."""

    def __init__(self, settings: Settings, behaviour: Behaviour, centre_offset: float) -> None:
        self._setup, self._offset = Assessor(settings, behaviour).setup, centre_offset

    def draw(self, report: Report, collisions: Sequence[Event] = ()) -> list[Marker]:
        """Draw a frame, or only the state where there is none, and the collisions so far."""
        markers = {(marker.namespace, marker.id): marker for marker in _blank()}
        drawn = self._frame(report.step) if report.step else []
        if report.state != State.OK:
            words = f"{report.state.value.replace('_', ' ').upper()}\nthreats are not known"
            drawn.append(_status(words, PURPLE))
        if collisions:
            drawn += _banner(collisions)
        markers.update({(marker.namespace, marker.id): marker for marker in drawn})
        return [*markers.values(), _PANEL]

    def _frame(self, step: AssessedBatch) -> list[Marker]:
        tracked, threats, _ = step
        ego, objects = tracked.scenes.ego, tracked.scenes.objects
        believed, risk = tracked.doubt == 0, threats.objects[:, RISK]
        outlines = tracked.scenes.outlines
        is_box = np.diff(outlines.spans)[:, 0] == 0 if outlines else np.ones_like(believed)
        level = np.searchsorted(LEVELS, risk, side="right")

        def seen(points: Floats, height: float) -> Floats:
            z = (points[:, X] - ego[0, X] + 1j * (points[:, Y] - ego[0, Y])) * np.exp(
                -1j * ego[0, HEADING]
            )
            return np.column_stack([z.real + self._offset, z.imag, np.full(len(z), height)])

        markers = []
        for i, colour in enumerate((BLUE, YELLOW, VERMILION)):
            faces = seen(_boxes(objects[believed & is_box & (level == i)], _FILLED), 0.1)
            markers.append(Marker("boxes", i, TRIANGLE_LIST, 1, colour, faces))
            edges = seen(_edges(tracked.scenes, believed & ~is_box & (level == i)), 0.1)
            markers.append(Marker("polygons", i, LINE_LIST, 0.25, colour, edges))
        edges = seen(_boxes(objects[~believed & is_box], _OUTLINED), 0.1)
        edges = np.concatenate([edges, seen(_edges(tracked.scenes, ~believed & ~is_box), 0.1)])
        markers.append(Marker("set_aside", 0, LINE_LIST, 0.1, GREY, edges))
        markers.append(Marker("ego", 0, TRIANGLE_LIST, 1, WHITE, seen(_boxes(ego, _FILLED), 0.1)))
        length = max(PATH_TIME * abs(ego[0, SPEED]), PATH_LENGTH)
        edges = _lines(swept_edges(tracked.scenes, 0, length, self._setup.rules))
        markers.append(Marker("path", 0, LINE_LIST, 0.15, GREEN, seen(edges, 0.02)))

        risky = np.flatnonzero(believed & (risk >= VISIBLE_RISK))
        risky = risky[np.argsort(-risk[risky], kind="stable")[:LABELS]]
        explained = [explain(tracked, 0, row, self._setup) for row in risky.tolist()]
        paths = [path for each in explained for path in each.futures]
        markers.append(
            Marker("futures", 0, LINE_LIST, 0.05, (*VERMILION[:3], 0.5), seen(_lines(paths), 0.05))
        )
        for i, (x, y, _) in enumerate(seen(objects[risky], 0).tolist()):
            side = math.copysign(3.5, y + 0.5)
            text, place = f"{risk[risky[i]]:.2f}", (x, y + side, 1.0)
            markers.append(Marker("labels", i, TEXT, 1.3, WHITE, text=text, position=place))

        worst = threats.frames[COUNTED, 0]
        ttc = f"{worst[TTC]:.1f} s" if worst[TTC] < 100 else "none"
        lines = [f"TTC {ttc}", f"BTN {worst[BTN]:.2f}", f"risk {worst[RISK]:.2f}"]
        if explained:
            escape = explained[0]
            markers.append(
                Marker("escape", 0, LINE_LIST, 0.3, WHITE, seen(_lines([escape.escape]), 0.15))
            )
            cross = seen(escape.contact + _CROSS, 0.2)
            markers.append(Marker("conflict", 0, LINE_LIST, 0.35, YELLOW, cross))
            within = f"{escape.manoeuvre} within {threats.objects[risky[0], TTR]:.1f} s"
            lines.append(within if escape.manoeuvre else "worst future: no escape")
        if (way := PathSource(tracked.scenes.ways()[0])) >= PathSource.PLAN:
            lines.append(f"path: {way.name.lower()}")
        if not believed.all():
            lines.append(f"{(~believed).sum()} set aside")
        # BTN 1 is as bad as risk 1, so the worse of the two sets the colour.
        danger = int(np.searchsorted(LEVELS, max(worst[RISK], worst[BTN] ** 2), side="right"))
        return [*markers, _status("\n".join(lines), (WHITE, YELLOW, VERMILION)[danger])]


def _status(text: str, colour: Colour) -> Marker:
    return Marker("status", 0, TEXT, 1.8, colour, text=text, position=(4.0, 20.0, 1.0))


def _banner(collisions: Sequence[Event]) -> list[Marker]:
    """It stays, so that a driver who looked at the road sees it afterwards."""
    last = collisions[-1]
    lines = counted(len(collisions), "collision").upper(), last.status, last.type
    text = "\n".join([*lines, f"at {last.values['impact_speed'] * 3.6:.0f} km/h"])
    panel = _BEHIND_STATUS[_FILLED] * [1, -1, 1]
    return [
        Marker("collision", 0, TEXT, 1.8, WHITE, text=text, position=(4.0, -20.0, 1.0)),
        Marker("collision", 1, TRIANGLE_LIST, 1, VERMILION, panel[::-1]),
    ]


def _blank() -> list[Marker]:
    counts = {"boxes": 3, "set_aside": 1, "ego": 1, "futures": 1, "escape": 1, "labels": LABELS}
    counts |= {"polygons": 3, "collision": 2, "path": 1, "conflict": 1}
    return [Marker(name, i, LINE_LIST, 1, WHITE) for name, n in counts.items() for i in range(n)]


def _boxes(states: Floats, order: list[int]) -> Floats:
    corners = np.outer(states[:, LENGTH], _CORNERS.real) + 1j * np.outer(
        states[:, WIDTH], _CORNERS.imag
    )
    corners *= np.exp(1j * states[:, HEADING, None])
    points = (corners + states[:, X, None] + 1j * states[:, Y, None])[:, order].ravel()
    return np.column_stack([points.real, points.imag])


def _edges(scenes: FrameBatch, which: Bools) -> Floats:
    """Pairs of points round the outlines of some polygons."""
    points = [np.zeros(0, complex)]
    for row in np.flatnonzero(which).tolist():
        x, y, heading = scenes.objects[row, [X, Y, HEADING]]
        corners = scenes.outline(row) @ [1, 1j] * np.exp(1j * heading) + x + 1j * y
        points.append(np.roll(corners.repeat(2), -1))
    joined = np.concatenate(points)
    return np.column_stack([joined.real, joined.imag])


def _lines(paths: list[Floats]) -> Floats:
    """Pairs of points along paths, from every other step and the last."""
    thinned = [np.concatenate([path[:-1:2], path[-1:]]) for path in paths]
    return np.concatenate([np.zeros((0, 2)), *(path.repeat(2, axis=0)[1:-1] for path in thinned)])
