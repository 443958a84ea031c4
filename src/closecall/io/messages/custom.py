"""Any other object list, by the fields that the ``message`` settings name."""

import re

import numpy as np

from closecall.io.messages import objects as rows
from closecall.io.messages.cdr_plan import LayoutError
from closecall.io.messages.fields import NamedField, no_such, spread
from closecall.io.messages.layouts import Layout
from closecall.io.messages.objects import Family, Objects
from closecall.io.rotations import about
from closecall.settings import Settings

_ROWS = {
    "x": 0,
    "y": 1,
    "z": 2,
    "velocity_x": rows.VELOCITY.start,
    "velocity_y": rows.VELOCITY.start + 1,
    "acceleration_x": rows.ACCELERATION.start,
    "acceleration_y": rows.ACCELERATION.start + 1,
    "yaw_rate": rows.YAW_RATE.start,
    "length": rows.SIZE.start,
    "width": rows.SIZE.start + 1,
}
_TO_CENTRE = {"centre": 0.0, "rear": 0.5, "front": -0.5}


class Custom(Family):
    """Checks every name against the definition before any message is read."""

    def __init__(self, layout: Layout, settings: Settings) -> None:
        super().__init__(layout, settings)
        given = self._given = settings.message
        self.items = given.list
        if not re.fullmatch(r".*/.*\w\[\]", layout.field(self.items)):
            raise LayoutError(f"message.list: {no_such(layout, self.items, 'a list of messages')}")
        self.header = given.header
        if given.header and not layout.field(f"{given.header}.stamp.nanosec"):
            raise LayoutError(
                f"message.header: {no_such(layout, given.header, 'a Header')}. If it has no"
                " header, set that to none"
            )
        if given.velocity_x and settings.input.velocity_axes == "auto":
            raise LayoutError(
                "nothing says which axes its velocities use. Set input.velocity_axes to object"
                " or frame"
            )
        self._heading = f"{self.items}.{given.heading}"
        self._turned = layout.field(self._heading) == "geometry_msgs/msg/Quaternion[]"
        names = [*_ROWS, "height", *["heading"] * (not self._turned)]
        self._numbers = {
            name: NamedField.parse(f"message.{name}", text, layout, self.items)
            for name in names
            if (text := getattr(given, name))
        }
        self._id, self._kind = (self._label(name) for name in ("id", "kind"))

    def _label(self, name: str) -> str:
        if not getattr(self._given, name):
            return ""
        path = f"{self.items}.{getattr(self._given, name)}"
        if name == "id" and self.layout.field(f"{path}.uuid") == "uint8[][]":
            return f"{path}.uuid"
        if not re.fullmatch(r"(string|u?int\d+|byte|char)\[\]", self.layout.field(path)):
            raise LayoutError(
                f"message.{name}: {no_such(self.layout, path, 'a whole number or a text')}"
            )
        return path

    def fields(self) -> list[str]:
        turn = spread(self._heading, "xyzw") * self._turned
        labels = filter(None, (self._id, self._kind))
        return [*(named.path for named in self._numbers.values()), *turn, *labels]

    def fill(self, objects: Objects) -> None:
        decoded, scale = objects.decoded, np.pi / 180 if self._given.angles == "degrees" else 1.0
        for name, named in self._numbers.items():
            values = named.read(decoded, objects.count) * (
                scale if name in ("heading", "yaw_rate") else 1
            )
            if name == "heading":
                with np.errstate(invalid="ignore"):
                    objects.put(rows.TURN, [named.path] * 4, about(2, values))
            elif name == "height":
                objects.heights(values)
            else:
                objects.put(slice(_ROWS[name], _ROWS[name] + 1), [named.path], values[None])
        if self._turned:
            objects.read(rows.TURN, spread(self._heading, "xyzw"))
        length = np.nan_to_num(objects.values[rows.SIZE.start])
        objects.values[rows.OFFSET.start] = _TO_CENTRE[self._given.reference] * length
        if self._id:
            objects.identify(self._id, self.layout.field(self._id))
        if self._kind and self.layout.field(self._kind).startswith("string"):
            names, codes = np.unique(
                np.array(decoded.strings(self._kind), str), return_inverse=True
            )
            objects.classify(codes, self.kinds, names.tolist())
        elif self._kind:
            objects.classify(decoded[self._kind], self.kinds)
