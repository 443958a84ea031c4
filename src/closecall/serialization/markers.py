"""visualization_msgs/MarkerArray, as Humble and later lay it out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from closecall.core.frames import SECOND, Floats
from closecall.serialization.cdr import CdrWriter

TYPE = "visualization_msgs/msg/MarkerArray"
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


def encode(markers: Sequence[Marker], stamp: int, frame_id: str) -> bytes:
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
