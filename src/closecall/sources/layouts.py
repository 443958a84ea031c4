"""Message definitions: the bag's own where it has them, else built-in ones."""

import functools
import re

from rosbags.interfaces import MessageDefinition, MessageDefinitionFormat
from rosbags.interfaces.typing import Typesdict
from rosbags.typesys import (
    Stores,
    TypesysError,
    get_types_from_idl,
    get_types_from_msg,
    get_typestore,
)
from rosbags.typesys.store import Typestore

from closecall.errors import first_line
from closecall.sources.cdr_plan import LayoutError

_OBJECT = """unique_identifier_msgs/UUID object_id; float32 existence_probability;
    ObjectClassification[] classification; {}ObjectKinematics kinematics; Shape shape"""
_MOTION = """geometry_msgs/PoseWithCovariance {0}pose_with_covariance;
    geometry_msgs/TwistWithCovariance {0}twist_with_covariance;
    geometry_msgs/AccelWithCovariance {0}acceleration_with_covariance;"""

_AUTOWARE = {
    "ObjectClassification": "uint8 label; float32 probability",
    "Shape": "uint8 type; geometry_msgs/Polygon footprint; geometry_msgs/Vector3 dimensions",
    "TrackedObjects": "std_msgs/Header header; TrackedObject[] objects",
    "TrackedObject": _OBJECT.format("Tracked"),
    "TrackedObjectKinematics": _MOTION.format("")
    + "uint8 orientation_availability; bool is_stationary",
    "PredictedObjects": "std_msgs/Header header; PredictedObject[] objects",
    "PredictedObject": _OBJECT.format("Predicted"),
    "PredictedObjectKinematics": _MOTION.format("initial_") + "PredictedPath[] predicted_paths",
    "PredictedPath": "geometry_msgs/Pose[] path; builtin_interfaces/Duration time_step;"
    "float32 confidence",
}


@functools.cache
def builtin_types() -> Typestore:
    """The standard ROS 2 messages and the object lists that closecall knows."""
    store = get_typestore(Stores.ROS2_HUMBLE)
    types: Typesdict = {}
    for name, fields in _AUTOWARE.items():
        text = "\n".join(field.strip() for field in fields.split(";"))
        types.update(get_types_from_msg(text, f"autoware_perception_msgs/msg/{name}"))
    store.register(types)
    return store


def types_of(typename: str, definition: MessageDefinition) -> Typesdict:
    """Parse one topic's definition. Other topics' are never parsed, so they cannot fail."""
    if definition.format == MessageDefinitionFormat.NONE or not definition.data.strip():
        return builtin_types().fielddefs
    try:
        if definition.format == MessageDefinitionFormat.MSG:
            return get_types_from_msg(definition.data, typename)
        types: Typesdict = {}
        for part in re.split(r"^={80}\nIDL: .*\n", definition.data, flags=re.MULTILINE):
            if part.strip():
                types.update(get_types_from_idl(re.sub(r"(?m)^\s*#.*$", "", part)))
    except TypesysError as error:
        raise LayoutError(f"its definition cannot be parsed ({first_line(error)})") from None
    return types
