"""The layouts that closecall knows, for bags that hold no definitions."""

import functools

from rosbags.interfaces.typing import Typesdict
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

# Fields are in wire order. G/ stands for geometry_msgs/.
_HEADER, _UUID = "std_msgs/Header header;", "unique_identifier_msgs/UUID"
_POSE, _TWIST = (
    "G/PoseWithCovariance {}pose_with_covariance;",
    "G/TwistWithCovariance {}twist_with_covariance;",
)
_ACCEL, _AVAILABILITY = (
    "G/AccelWithCovariance {}acceleration_with_covariance;",
    "uint8 orientation_availability;",
)
_BODY = """float32 existence_probability; ObjectClassification[] classification;
    {}ObjectKinematics kinematics; Shape shape"""
_INITIAL = (_POSE + _TWIST + _ACCEL).replace("{}", "initial_")
_PATH = "path; builtin_interfaces/Duration time_step; float32 confidence"

_AUTOWARE = {
    "ObjectClassification": "uint8 label; float32 probability",
    "Shape": "uint8 type; G/Polygon footprint; G/Vector3 dimensions",
    **{
        f"{n}Objects": f"{_HEADER} {n}Object[] objects"
        for n in ("Tracked", "Predicted", "Detected")
    },
    **{f"{n}Object": f"{_UUID} object_id; {_BODY.format(n)}" for n in ("Tracked", "Predicted")},
    "DetectedObject": _BODY.format("Detected"),
    "TrackedObjectKinematics": f"{_POSE}{_TWIST}{_ACCEL}{_AVAILABILITY} bool is_stationary",
    "PredictedObjectKinematics": f"{_INITIAL} PredictedPath[] predicted_paths",
    "PredictedPath": f"G/Pose[] {_PATH}",
    "DetectedObjectKinematics": f"""{_POSE} bool has_position_covariance; {_AVAILABILITY}
        {_TWIST} bool has_twist; bool has_twist_covariance""",
}
_VEHICLE = {
    "ControlModeReport": "builtin_interfaces/Time stamp; uint8 mode",
    "VelocityReport": f"""{_HEADER} float32 longitudinal_velocity; float32 lateral_velocity;
        float32 heading_rate""",
}
_PLANNING = {
    "Trajectory": f"{_HEADER} TrajectoryPoint[] points",
    "TrajectoryPoint": """builtin_interfaces/Duration time_from_start; G/Pose pose;
        float32 longitudinal_velocity_mps; float32 lateral_velocity_mps; float32 acceleration_mps2;
        float32 heading_rate_rps; float32 front_wheel_angle_rad; float32 rear_wheel_angle_rad""",
}
_PACKAGES = {
    "autoware_planning_msgs": _PLANNING,
    "autoware_auto_planning_msgs": _PLANNING,
    "autoware_perception_msgs": _AUTOWARE,
    "autoware_auto_perception_msgs": _AUTOWARE
    | {"TrackedObjectKinematics": f"{_POSE}{_AVAILABILITY}{_TWIST}{_ACCEL} bool is_stationary"},
    "autoware_vehicle_msgs": _VEHICLE,
    "autoware_auto_vehicle_msgs": _VEHICLE,
    "autoware_adapi_v1_msgs": {
        "OperationModeState": """builtin_interfaces/Time stamp; uint8 mode;
            bool is_autoware_control_enabled; bool is_in_transition; bool is_stop_mode_available;
            bool is_autonomous_mode_available; bool is_local_mode_available;
            bool is_remote_mode_available"""
    },
    "derived_object_msgs": {
        "ObjectArray": f"{_HEADER} Object[] objects",
        "Object": f"""{_HEADER} uint32 id; uint8 detection_level; bool object_classified;
            G/Pose pose; G/Twist twist; G/Accel accel; G/Polygon polygon;
            shape_msgs/SolidPrimitive shape; uint8 classification;
            uint8 classification_certainty; uint32 classification_age""",
    },
    "perception_msgs": {
        "ObjectList": f"{_HEADER} Object[] objects",
        "Object": """uint64 id; float64 existence_probability; ObjectState state;
            ObjectState[] state_history; ObjectStatePrediction[] state_predictions""",
        "ObjectState": f"""{_HEADER} uint8 model_id; uint64[] sensor_id; float64[] continuous_state;
            int64[] discrete_state; float64[] continuous_state_covariance;
            ObjectClassification[] classifications; ObjectReferencePoint reference_point""",
        "ObjectStatePrediction": "float64 probability; ObjectState[] states",
        "ObjectClassification": "uint8 type; float64 probability",
        "ObjectReferencePoint": "uint8 value; G/Vector3 translation_to_geometric_center",
        "EgoData": f"""{_HEADER} ObjectState state; ObjectState[] trajectory_planned;
            ObjectState[] trajectory_past; G/Point[] route_planned; uint64 vehicle_id;
            float64 length; float64 width; float64 height""",
    },
    "vision_msgs": {
        "Detection3DArray": f"{_HEADER} Detection3D[] detections",
        "Detection3D": f"""{_HEADER} ObjectHypothesisWithPose[] results; BoundingBox3D bbox;
            string id""",
        "ObjectHypothesisWithPose": "ObjectHypothesis hypothesis; G/PoseWithCovariance pose",
        "ObjectHypothesis": "string class_id; float64 score",
        "BoundingBox3D": "G/Pose center; G/Vector3 size",
    },
    "radar_msgs": {
        "RadarTracks": f"{_HEADER} RadarTrack[] tracks",
        "RadarTrack": f"""{_UUID} uuid; G/Point position; G/Vector3 velocity;
            G/Vector3 acceleration; G/Vector3 size; uint16 classification;
            float32[6] position_covariance; float32[6] velocity_covariance;
            float32[6] acceleration_covariance; float32[6] size_covariance""",
    },
}
# By the type that they change: Foxy's, and Autoware's of late 2023.
_OLDER = {
    "derived_object_msgs/msg/ObjectArray": (
        "shape_msgs",
        {"SolidPrimitive": "uint8 type; float64[<=3] dimensions"},
    ),
    "vision_msgs/msg/Detection3DArray": (
        "vision_msgs",
        {
            "Detection3D": f"""{_HEADER} ObjectHypothesisWithPose[] results; BoundingBox3D bbox;
                sensor_msgs/PointCloud2 source_cloud; bool is_tracking; string tracking_id""",
            "ObjectHypothesisWithPose": "string id; float64 score; G/PoseWithCovariance pose",
        },
    ),
    "autoware_perception_msgs/msg/PredictedObjects": (
        "autoware_perception_msgs",
        {
            "PredictedObjectKinematics": f"{_INITIAL} PredictedPath[100] predicted_paths",
            "PredictedPath": f"G/Pose[100] {_PATH}",
        },
    ),
}


def _parse(package: str, messages: dict[str, str]) -> Typesdict:
    types: Typesdict = {}
    for name, fields in messages.items():
        lines = fields.replace("{}", "").replace("G/", "geometry_msgs/").split(";")
        types |= get_types_from_msg("\n".join(map(str.strip, lines)), f"{package}/msg/{name}")
    return types


@functools.cache
def builtin_types() -> Typestore:
    """The standard ROS 2 messages, and those of other packages that closecall knows."""
    store = get_typestore(Stores.ROS2_HUMBLE)
    for package, messages in _PACKAGES.items():
        store.register(_parse(package, messages))
    return store


def older_layouts(typename: str) -> list[Typesdict]:
    """The changes that give a type's earlier wire forms under the same name."""
    return [_parse(*_OLDER[typename])] if typename in _OLDER else []
