"""The message visualization_msgs/MarkerArray, and the few kinds of marker that are drawn."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from closecall.core.frames import SECOND, Floats, Plane
from closecall.serialization.cdr import CdrWriter

MARKERS_TYPE = "visualization_msgs/msg/MarkerArray"
LINE_LIST, TEXT, TRIANGLE_LIST = 5, 9, 11
ADD, DELETE = 0, 2
GRACE = 0.7  # s by which the next picture may be late, before this one vanishes

Colour = tuple[float, float, float, float]
WHITE, GREY, DARK = (1.0, 1.0, 1.0, 1.0), (0.62, 0.62, 0.62, 1.0), (0.05, 0.05, 0.06, 1.0)
# Yellow, blue, green and purple are Okabe and Ito's. This red is dark enough to carry white text.
YELLOW, RED, BLUE = (0.94, 0.89, 0.26, 1.0), (0.86, 0.08, 0.05, 1.0), (0.34, 0.71, 0.91, 1.0)
GREEN, PURPLE, SLATE = (0.0, 0.62, 0.45, 1.0), (0.8, 0.47, 0.65, 1.0), (0.36, 0.4, 0.46, 1.0)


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
    lasting: bool = False
    """It stays when no more pictures come."""


Name = tuple[str, int]
"""A marker's namespace and id."""


def faces(name: Name, colour: Colour, corners: Plane, height: float) -> Marker:
    """Filled triangles, each anticlockwise."""
    return Marker(*name, TRIANGLE_LIST, 1, colour, _lifted(corners, height))


def lines(name: Name, colour: Colour, ends: Plane, height: float, width: float) -> Marker:
    """A line for each pair of points."""
    return Marker(*name, LINE_LIST, width, colour, _lifted(ends, height))


def text(name: Name, colour: Colour, words: str, at: complex, height: float, size: float) -> Marker:
    """Words around a point."""
    return Marker(*name, TEXT, size, colour, text=words, position=(at.real, at.imag, height))


def _lifted(points: Plane, height: float) -> Floats:
    return np.column_stack([points.real, points.imag, np.full(len(points), height)])


def filled(shapes: Plane) -> Plane:
    """The triangles of convex shapes, whose corners lie along the last axis."""
    order = [each for i in range(1, shapes.shape[-1] - 1) for each in (0, i, i + 1)]
    return shapes[..., order].ravel()


def outlined(shapes: Plane) -> Plane:
    """The edges of shapes."""
    return np.roll(shapes.repeat(2, axis=-1), -1, axis=-1).ravel()


def along(path: Plane) -> Plane:
    """The pieces of an open path."""
    return path.repeat(2)[1:-1]


def together(parts: Iterable[Plane]) -> Plane:
    """Join any number of lists of points."""
    return np.concatenate([np.zeros(0, complex), *parts])


def regular(corners: int) -> Plane:
    """A polygon in the unit circle. Its first corner points ahead."""
    return np.asarray(np.exp(2j * np.pi * np.arange(corners) / corners))


def encode_markers(markers: Sequence[Marker], stamp: int, frame_id: str, period: float) -> bytes:
    """Serialize a picture that is to be followed by the next after ``period`` seconds."""
    out, lifetime = CdrWriter(), round((period + GRACE) * SECOND)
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
        out.time(0 if marker.lasting else lifetime)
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
