"""derived_object_msgs/ObjectArray, as CARLA's bridge fills it."""

import numpy as np

from closecall.io.messages import objects as rows
from closecall.io.messages.fields import spread
from closecall.io.messages.objects import Family, Objects, numbered

TYPE = "derived_object_msgs/msg/ObjectArray"
BOX, SPHERE, CYLINDER, CONE, PRISM = range(1, 6)

_MOTION = [
    *spread("objects.pose.position"),
    *spread("objects.pose.orientation", "xyzw"),
    *spread("objects.twist.linear"),
    *spread("objects.accel.linear", "xy"),
    "objects.twist.angular.z",
]
_SHAPE, _DIMENSIONS = "objects.shape.type", "objects.shape.dimensions"
_OUTLINE, _PRISM = "objects.polygon.points", "objects.shape.polygon.points"


class Derived(Family):
    """Twist and acceleration are along the frame's axes."""

    frame_axes = True
    kinds = numbered("unknown " * 4 + "pedestrian bicycle car truck motorcycle car unknown unknown")

    def _outlines(self) -> list[str]:
        return [path for path in (_OUTLINE, _PRISM) if self.layout.field(path)]

    def fields(self) -> list[str]:
        corners = [path for outline in self._outlines() for path in spread(outline, "xy")]
        return [*_MOTION, *corners, _SHAPE, _DIMENSIONS, "objects.id", "objects.classification"]

    def fill(self, objects: Objects) -> None:
        decoded = objects.decoded
        objects.read(slice(0, rows.YAW_RATE.stop), _MOTION)
        objects.identify("objects.id", "uint32")
        objects.classify(decoded["objects.classification"], self.kinds)

        shape = decoded[_SHAPE]
        first, second = (decoded.items(_DIMENSIONS, i, objects.count) for i in range(2))
        diameter = 2 * np.where(shape == SPHERE, first, second)
        size = np.where(shape == BOX, [first, second], diameter)
        given = np.bincount(decoded.parents(_DIMENSIONS), minlength=objects.count)
        solid = (shape >= BOX) & (shape <= CONE) & (given >= np.where(shape == SPHERE, 1, 2))
        objects.put(rows.SIZE, [_DIMENSIONS] * 2, size, solid)
        third = decoded.items(_DIMENSIONS, 2, objects.count)
        upright = (shape >= CYLINDER) & (shape <= PRISM)
        objects.heights(
            np.select([shape == BOX, shape == SPHERE, upright], [third, diameter, first], np.nan)
        )
        for outline in self._outlines():
            objects.outline(outline, ~(solid & (size > 0).all(axis=0)))
