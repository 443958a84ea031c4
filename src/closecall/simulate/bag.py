"""Write scenes as an Autoware bag: TrackedObjects and Odometry in an MCAP."""

import struct
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer

from closecall.core.frames import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SECOND,
    SPEED,
    WIDTH,
    YAW_RATE,
    Floats,
    FrameBatch,
    X,
    Y,
)
from closecall.io.bag import SIMULATED
from closecall.io.fixed_frame import shift_ahead
from closecall.io.messages.autoware import TRACKED
from closecall.io.messages.builtin import builtin_types
from closecall.io.messages.ego import ODOMETRY
from closecall.settings import Ego
from closecall.simulate.sensor import Sensor

OBJECTS_TOPIC = "/perception/object_recognition/tracking/objects"
TRUTH_TOPIC = "/simulation/ground_truth/objects"
ODOMETRY_TOPIC = "/localization/kinematic_state"

# With the frame "map" and one class for each object, every field has a fixed place on the wire,
# and a whole batch is written as arrays.
_HEADER = struct.Struct("<4siII4s")
_POSE_AND_TWIST = [("pose", "<f8", 7 + 36), ("twist", "<f8", 6 + 36)]
_OBJECT = np.dtype(
    [
        ("id", "<i8", 2),
        ("existence", "<f4"),
        ("classes", "<u4"),
        ("label", "<u4"),
        ("probability", "<f4"),
        *_POSE_AND_TWIST,
        ("accel", "<f8", 6 + 36),
        ("orientation_availability", "<u4"),  # then is_stationary and the shape's type, both 0
        ("corners", "<u4"),
        ("dimensions", "<f8", 3),
    ]
)
_ODOMETRY = np.dtype([("length", "<u4"), ("child", "S12"), *_POSE_AND_TWIST])


def _fill_motion(records: "np.ndarray[tuple[int], np.dtype[np.void]]", states: Floats) -> None:
    records["pose"][:, :2] = states[:, [X, Y]]
    records["pose"][:, 5] = np.sin(states[:, HEADING] / 2)
    records["pose"][:, 6] = np.cos(states[:, HEADING] / 2)
    records["twist"][:, [0, 1, 5]] = states[:, [SPEED, LATERAL, YAW_RATE]]


def serialize(scenes: FrameBatch, centre_offset: float) -> Iterable[tuple[int, bytes, bytes]]:
    """Yield each frame's stamp, its Odometry and its TrackedObjects."""
    objects = np.zeros(len(scenes.objects), _OBJECT)
    _fill_motion(objects, scenes.objects)
    objects["id"], objects["label"] = scenes.ids, scenes.kind
    objects["existence"] = objects["classes"] = objects["probability"] = 1
    objects["orientation_availability"] = 2
    objects["accel"][:, 0] = scenes.objects[:, ACCELERATION]
    objects["dimensions"][:, :2] = scenes.objects[:, [LENGTH, WIDTH]]
    objects["dimensions"][:, 2] = 1.5

    axle = scenes.ego.copy()
    shift_ahead(axle, -centre_offset)
    egos = np.zeros(len(scenes), _ODOMETRY)
    _fill_motion(egos, axle)
    egos["length"], egos["child"] = 10, b"base_link"

    offsets = scenes.offsets.tolist()
    for index, stamp in enumerate(scenes.stamp.tolist()):
        header = _HEADER.pack(b"\0\1\0\0", *divmod(stamp, SECOND), 4, b"map")
        own = objects[offsets[index] : offsets[index + 1]]
        # The count leaves the first object four bytes early, and its pose makes that up.
        body = own.tobytes()
        body = body[:32] + b"\0\0\0\0" + body[32:] if body else body
        yield stamp, header + egos[index].tobytes(), header + struct.pack("<I", len(own)) + body


def write_bag(path: Path, batches: Iterable[FrameBatch], sensor: Sensor | None = None) -> None:
    """Write a new bag, marked as simulated. With a sensor, the truth gets a topic of its own."""
    writer = Writer(path, version=8, storage_plugin=StoragePlugin.MCAP)
    writer.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
    writer.set_custom_data(SIMULATED, "true")
    with writer:
        states = writer.add_connection(ODOMETRY_TOPIC, ODOMETRY, typestore=builtin_types())
        lists = writer.add_connection(OBJECTS_TOPIC, TRACKED, typestore=builtin_types())
        topics = [lists]
        if sensor:
            topics += [writer.add_connection(TRUTH_TOPIC, TRACKED, typestore=builtin_types())]
        for scenes in batches:
            views = [sensor.perceive(scenes), scenes] if sensor else [scenes]
            for frame in zip(*(serialize(v, Ego().centre_offset) for v in views), strict=True):
                writer.write(states, *frame[0][:2])
                for topic, (stamp, _, objects) in zip(topics, frame, strict=True):
                    writer.write(topic, stamp, objects)
