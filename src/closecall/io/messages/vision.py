"""vision_msgs/Detection3DArray, in the layouts of ROS 1, Foxy and later."""

import numpy as np

from closecall.io.messages import objects as rows
from closecall.io.messages.fields import spread
from closecall.io.messages.layouts import Layout
from closecall.io.messages.objects import Family, Objects
from closecall.settings import Settings

TYPE = "vision_msgs/msg/Detection3DArray"

_CENTRE, _RESULTS = "detections.bbox.center", "detections.results"
_POSE = spread(f"{_CENTRE}.position") + spread(f"{_CENTRE}.orientation", "xyzw")
_SIZE = spread("detections.bbox.size", "xy")
_HEIGHT = "detections.bbox.size.z"


class Vision(Family):
    """Boxes alone, with a class in free text and sometimes an id."""

    items = "detections"

    def __init__(self, layout: Layout, settings: Settings) -> None:
        super().__init__(layout, settings)
        nested = layout.field(f"{_RESULTS}.hypothesis")
        self._class = f"{_RESULTS}.hypothesis.class_id" if nested else f"{_RESULTS}.id"
        self._score = f"{_RESULTS}.{'hypothesis.' * bool(nested)}score"
        self._ids = [p for p in ("detections.id", "detections.tracking_id") if layout.field(p)]

    def fields(self) -> list[str]:
        return [*_POSE, *_SIZE, _HEIGHT, self._class, self._score, *self._ids]

    def fill(self, objects: Objects) -> None:
        decoded = objects.decoded
        objects.read(slice(0, rows.TURN.stop), _POSE)
        objects.read(rows.SIZE, _SIZE)
        objects.heights(decoded[_HEIGHT])
        for path in self._ids:
            objects.identify(path, "string")
        worded = self.layout.field(self._class).startswith("string")
        names, codes = np.unique(
            np.array(decoded.strings(self._class) if worded else decoded[self._class], str),
            return_inverse=True,
        )
        best = objects.likeliest(_RESULTS, self._score)
        objects.classify(np.append(codes, -1)[best], self.kinds, names.tolist())
