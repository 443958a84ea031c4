"""The ego and the objects, within a window that no text enters."""

import cmath
from collections.abc import Iterator

import numpy as np

from closecall.core.frames import (
    HEADING,
    LENGTH,
    WIDTH,
    Bools,
    Floats,
    FrameBatch,
    Ints,
    ObjectClass,
    Plane,
    Tracked,
    X,
    Y,
)
from closecall.pipeline.alerts import Level
from closecall.serialization.overlay.markers import (
    BLUE,
    GREY,
    RED,
    SLATE,
    WHITE,
    YELLOW,
    Marker,
    faces,
    filled,
    lines,
    outlined,
    regular,
    together,
)

AHEAD, BEHIND, ASIDE = 58.0, 22.0, 35.0  # m
"""The window. A car that crosses at 50 km/h is in it 2.5 s before it reaches the ego's lane."""
CROSS = np.array([1 + 1j, -1 - 1j, 1 - 1j, -1 + 1j])
BOX = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) / 2
WINDOW = (AHEAD - BEHIND) / 2 + BOX.real * (AHEAD + BEHIND) + 2j * BOX.imag * ASIDE
ON_FOOT = ObjectClass.PEDESTRIAN, ObjectClass.ANIMAL
RIDING = ObjectClass.BICYCLE, ObjectClass.MOTORCYCLE
_DISC, _DIAMOND = 1.2 * regular(12), 1.7 * regular(4)
_POINTER = np.array([0, -4.5 + 2.4j, -4.5 - 2.4j])
_RIM = 0.7  # m; from one frame round an object to the next


class View:
    """One frame's shapes, in the vehicle's frame."""

    def __init__(self, scenes: FrameBatch, centre_offset: float) -> None:
        self._scenes, self._offset, self._ego = scenes, centre_offset, scenes.ego[0]
        self.centres = self.seen(scenes.objects)
        self.boxes = self.boxes_of(scenes.objects)
        self.inside = _reaches(self.boxes)
        """Which objects reach into the window."""

    def seen(self, points: Floats) -> Plane:
        """Rows that begin with x and y in the world."""
        ego = self._ego
        apart = points[:, X] - ego[X] + 1j * (points[:, Y] - ego[Y])
        return np.asarray(apart * cmath.exp(-1j * ego[HEADING]) + self._offset)

    def boxes_of(self, states: Floats, least: float = 0.0, margin: float = 0.0) -> Plane:
        """The corners of each state's box, which may be made larger."""
        length, width = (np.maximum(states[:, [c]], least) + 2 * margin for c in (LENGTH, WIDTH))
        turn = np.exp(1j * (states[:, [HEADING]] - self._ego[HEADING]))
        corners = (length * BOX.real + 1j * width * BOX.imag) * turn
        return np.asarray(corners + self.seen(states)[:, None])

    def edges(self, which: Bools) -> Plane:
        """Pairs of points round the true outlines of some objects."""
        scenes, parts = self._scenes, [outlined(self.boxes[which & self.is_box])]
        for row in np.flatnonzero(which & ~self.is_box).tolist():
            turn = cmath.exp(1j * (scenes.objects[row, HEADING] - self._ego[HEADING]))
            parts.append(outlined(scenes.outline(row) @ [1, 1j] * turn + self.centres[row]))
        return together(parts)

    @property
    def is_box(self) -> Bools:
        """Which objects are no polygons."""
        outlines = self._scenes.outlines
        return np.diff(outlines.spans)[:, 0] == 0 if outlines else np.ones_like(self.inside)


def _reaches(boxes: Plane) -> Bools:
    x, y = boxes.real, boxes.imag
    lengthwise = (x.min(axis=1) < AHEAD) & (x.max(axis=1) > -BEHIND)
    return np.asarray(lengthwise & (y.min(axis=1) < ASIDE) & (y.max(axis=1) > -ASIDE))


def cropped(points: Plane) -> Plane:
    """Move what lies outside the window to its edge."""
    return np.asarray(points.real.clip(-BEHIND, AHEAD) + 1j * points.imag.clip(-ASIDE, ASIDE))


def draw_traffic(tracked: Tracked, view: View, levels: Ints) -> Iterator[Marker]:
    """A level has a colour, and as many frames round its object as its number."""
    scenes, believed = tracked.scenes, tracked.doubt == 0
    on_foot, riding = np.isin(scenes.kind, ON_FOOT), np.isin(scenes.kind, RIDING)
    plain, is_box = view.inside & ~on_foot & ~riding, view.is_box

    def symbols(which: Bools, scale: float = 1.0) -> list[Plane]:
        pairs = (on_foot, _DISC), (riding, _DIAMOND)
        return [view.centres[which & view.inside & own, None] + scale * s for own, s in pairs]

    # Small objects are drawn no smaller than can be seen.
    boxes = view.boxes_of(scenes.objects, least=1.0)
    for level, colour in enumerate((SLATE, YELLOW, RED)):
        own, height = believed & (levels == level), 0.1 + 0.02 * level
        corners = cropped(filled(boxes[own & plain & is_box]))
        yield faces(("boxes", level), colour, corners, height)
        ends = cropped(view.edges(own & plain & ~is_box))
        yield lines(("polygons", level), colour, ends, height, 0.35)
        corners = cropped(together(map(filled, symbols(own, 0.8))))
        yield faces(("vulnerable", level), colour if level else BLUE, corners, height + 0.1)
    yield faces(("vulnerable", 3), WHITE, cropped(together(map(filled, symbols(believed)))), 0.18)
    ends = together([view.edges(~believed & plain), *map(outlined, symbols(~believed))])
    yield lines(("set_aside", 0), GREY, cropped(ends), 0.1, 0.15)

    for level, colour in ((Level.CAUTION, YELLOW), (Level.DANGER, WHITE)):
        near = scenes.objects[(levels == level) & view.inside]
        rims = (view.boxes_of(near, 2.0, _RIM * (1 + each)) for each in range(level))
        yield lines(("threats", level), colour, cropped(together(map(outlined, rims))), 0.09, 0.3)
        pointers = _pointers(view.centres[(levels == level) & ~view.inside])
        yield faces(("beyond", level), (YELLOW, RED)[level - 1], pointers, 0.3)

    ego = view.boxes_of(scenes.ego)[0]
    nose = (ego[0] + ego[3]) / 2
    shoulders = ego[[0, 3]] + (ego[1] - ego[0]) / 4
    body = np.array([nose, shoulders[0], ego[1], ego[2], shoulders[1]])
    yield faces(("ego", 0), WHITE, filled(body), 0.08)
    yield lines(("ego", 1), WHITE, outlined(ego), 0.08, 0.12)


def _pointers(centres: Plane) -> Plane:
    """At the window's edge, a triangle that points to each threat beyond it."""
    x, y = centres.real, centres.imag
    tips = centres / np.max([x / AHEAD, -x / BEHIND, np.abs(y) / ASIDE], axis=0)
    return cropped((tips[:, None] + _POINTER * np.exp(1j * np.angle(centres))[:, None]).ravel())
