"""Bags of simulated traffic with 64 objects a frame, in the forms that users record."""

import struct

import numpy as np
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer

from closecall.settings import Ego
from closecall.simulate import Traffic
from closecall.simulate.bag import ODOMETRY_TOPIC, serialize
from closecall.sources.messages.autoware import PREDICTED, TRACKED
from closecall.sources.messages.builtin import builtin_types
from closecall.sources.messages.ego import ODOMETRY

OBJECTS, PATHS, POSES = 64, 3, 21
"""Autoware predicts 10 s in steps of 0.5 s, along one path or more."""

# A TrackedObject is 1080 bytes: id and class, pose, twist, acceleration, and flags and shape.
_MOTION_ENDS, _SIZE = 32 + 8 * (43 + 42 + 42), 1080


def predicted(tracked):
    """The same list as PredictedObjects, with each object's pose repeated along its paths."""
    head, body = tracked[:24], tracked[24:56] + tracked[60:]
    parts = []
    for each in np.frombuffer(body, np.uint8).reshape(-1, _SIZE):
        each = each.tobytes()
        poses, step = each[32:88] * POSES, struct.pack("<iIf", 0, 500_000_000, 1 / PATHS)
        paths = (struct.pack("<I", POSES) + poses + step) * PATHS
        shape = struct.pack("<IIxxxx", 0, 0) + each[-24:]
        parts.append(each[:_MOTION_ENDS] + struct.pack("<I", PATHS) + paths + shape)
    body = b"".join(parts)
    return head + body[:32] + bytes(4) + body[32:]


def write(path, frames, form="mcap", typename=TRACKED, seed=0):
    plugin = StoragePlugin.SQLITE3 if form == "sqlite3" else StoragePlugin.MCAP
    writer, types = Writer(path, version=8, storage_plugin=plugin), builtin_types()
    if form == "zstd mcap":
        writer.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
    with writer:
        states = writer.add_connection(ODOMETRY_TOPIC, ODOMETRY, typestore=types)
        lists = writer.add_connection("/objects", typename, typestore=types)
        for scenes in Traffic(seed, OBJECTS).run(frames / 10):
            for stamp, ego, objects in serialize(scenes, Ego().centre_offset):
                writer.write(states, stamp, ego)
                writer.write(lists, stamp, predicted(objects) if typename == PREDICTED else objects)
    return path
