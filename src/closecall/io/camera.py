"""A few small frames from a bag's camera topic."""

import functools
import io
import struct
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image
from rosbags.typesys import Stores, get_typestore

from closecall.core.errors import ErrorCode, InputError, first_line
from closecall.core.frames import SECOND
from closecall.io.bag import choose, holding
from closecall.io.storage import Storage, Topic

TYPES = "sensor_msgs/msg/CompressedImage", "sensor_msgs/msg/Image"
SIZE = 400, 300
EARLY, LATE = SECOND // 20, SECOND // 4
"""How far a frame's stamp may lie from the time that is wanted."""
_RAW = {
    "rgb8": ("RGB", "RGB"), "bgr8": ("RGB", "BGR"), "rgba8": ("RGB", "RGBX"),
    "bgra8": ("RGB", "BGRX"), "mono8": ("L", "L"), "8uc1": ("L", "L"), "8uc3": ("RGB", "BGR"),
}  # fmt: skip
_BRIGHTNESS = {"yuv422": 1, "uyvy": 1, "yuv422_yuy2": 0, "yuyv": 0, "mono16": 1}
"""Of two bytes a pixel, the one that gives a grey picture."""


class CameraFrames(NamedTuple):
    """JPEG files by their stamps, and why some are lacking."""

    pictures: dict[int, bytes]
    lacking: int
    why: str


def camera_topic(path: Path, storage: Storage, name: str) -> Topic:
    """Find it, or say which topics hold pictures."""
    if not (fitting := holding(storage.topics, TYPES)):
        raise InputError(
            "holds no topic of Image or CompressedImage",
            "Drop --camera, or record one.",
            code=ErrorCode.NOT_FOUND,
            origin=path,
        )
    return choose(str(path), fitting, name, "camera frames", "", "--camera")


def read_frames(path: Path, name: str, times: Sequence[int]) -> CameraFrames:
    """Take the first frame at each time, by the stamps in the headers."""
    storage, wanted = Storage(path), sorted(set(times))
    topic = camera_topic(path, storage, name)
    ros1 = topic.definition.encoding == "ros1"
    taken: dict[int, tuple[int, int, bytes]] = {}
    twice, lap, last, why = set(), 0, 0, "the camera has no frame stamped then"
    with closing(storage.messages([topic])) as messages:
        for _, _, data in messages:
            if len(data) < 12:
                continue
            # After ROS 1's sequence number, or CDR's mark of the byte order.
            seconds, nanos = struct.unpack_from("<iI" if ros1 or data[1] & 1 else ">iI", data, 4)
            stamp = seconds * SECOND + nanos
            lap, last = lap + (stamp < last - SECOND), stamp
            near = wanted[bisect_left(wanted, stamp - LATE) : bisect_right(wanted, stamp + EARLY)]
            for time in near:
                if time not in taken:
                    try:
                        taken[time] = lap, stamp, _small(data, topic.type, ros1)
                    except Exception as error:  # whatever the decoders raise on damage
                        why = f"a frame cannot be decoded ({first_line(error)})"
                elif taken[time][0] != lap:
                    twice.add(time)
                    why = "the clock ran through that time twice"
    kept = [each[1:] for time, each in taken.items() if time not in twice]
    return CameraFrames(dict(kept), len(wanted) - len(kept), why)


@functools.cache
def _types(ros1: bool) -> Any:
    return get_typestore(Stores.ROS1_NOETIC if ros1 else Stores.ROS2_HUMBLE)


def _small(data: bytes, typename: str, ros1: bool) -> bytes:
    types = _types(ros1)
    message = (types.deserialize_ros1 if ros1 else types.deserialize_cdr)(data, typename)
    if typename == TYPES[0]:
        picture: Image.Image = Image.open(io.BytesIO(message.data), formats=["JPEG", "PNG"])
    else:
        picture = _raw(message)
    picture.thumbnail(SIZE)
    packed = io.BytesIO()
    picture.convert("RGB").save(packed, "JPEG", quality=70)
    return packed.getvalue()


def _raw(message: Any) -> Image.Image:
    size, encoding = (message.width, message.height), message.encoding.lower()
    if encoding in _BRIGHTNESS:
        byte = 0 if encoding == "mono16" and message.is_bigendian else _BRIGHTNESS[encoding]
        rows = message.data.reshape(message.height, message.step)
        return Image.fromarray(rows[:, byte : 2 * message.width : 2].copy())
    if encoding.startswith("bayer") and encoding.endswith("8"):
        encoding = "mono8"  # shrinking evens the pattern out
    if encoding not in _RAW:
        raise ValueError(f"the encoding {message.encoding} is not known")
    mode, order = _RAW[encoding]
    return Image.frombytes(mode, size, message.data.tobytes(), "raw", order, message.step)
