"""A crash with a camera whose red tells the time of each frame."""

import io

import numpy as np
from PIL import Image
from rosbags.typesys import Stores, get_typestore

from closecall.io.messages.builtin import builtin_types

from helpers import messages, scene_s, write_bag

WIDE, HIGH = 640, 360


def red_at(time):
    return round(40 + 50 * time)


def frame(time, encoding, store=None):
    types = (store or get_typestore(Stores.ROS2_HUMBLE)).types
    stamp = types["builtin_interfaces/msg/Time"](int(time), round(time % 1 * 1e9))
    header = types["std_msgs/msg/Header"]
    header = header(*[0] * ("seq" in header.__dataclass_fields__), stamp, "camera")
    pixels = np.full((HIGH, WIDE, 3), (red_at(time), 20, 200), np.uint8)
    if encoding in ("jpeg", "png"):
        packed = io.BytesIO()
        Image.fromarray(pixels).save(packed, encoding)
        data = np.frombuffer(packed.getvalue(), np.uint8)
        return types["sensor_msgs/msg/CompressedImage"](header, encoding, data)
    order = {"bgr8": [2, 1, 0], "rgba8": [0, 1, 2, 1], "mono8": [0], "yuv422": [2, 0]}
    rows = pixels[..., order.get(encoding, [0, 1, 2])].reshape(HIGH, -1)
    rows = np.pad(rows, ((0, 0), (0, 8)))  # a step longer than the row
    return types["sensor_msgs/msg/Image"](
        header, HIGH, WIDE, encoding, 0, rows.shape[1], rows.ravel()
    )


def filmed_crash(path, encoding="jpeg", shift=0.0):
    """The contact comes at about 2 s."""
    store = get_typestore(Stores.ROS2_HUMBLE)
    store.register({k: v for k, v in builtin_types().fielddefs.items() if k not in store.fielddefs})
    shots = [("/camera", t, frame(t + shift, encoding, store)) for t in np.arange(35) / 10]
    return write_bag(path, messages(scene_s(2.2)) + shots, store=store)
