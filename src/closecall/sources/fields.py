"""What the readers of all message families share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from closecall.notes import Note
from closecall.scene import SECOND, Bools, Floats, Ints, Scenes, spell_stamp
from closecall.sources.cdr import PROBLEMS, Decoded, Decoder
from closecall.sources.recording import Faults

HEADER = ("header.stamp.sec", "header.stamp.nanosec", "header.frame_id")

LARGEST = 1e9
"""No position, speed or size on Earth comes near this; squares of it are still finite."""


@dataclass(frozen=True)
class Lists:
    """Object lists that have no ego yet."""

    scenes: Scenes
    arrival: Ints
    """When each was recorded, by the recorder's clock."""
    frame_ids: set[str]


@dataclass(frozen=True)
class EgoStates:
    """States of the odometry's own point, with no size."""

    stamp: Ints
    arrival: Ints
    states: Floats
    frame_ids: set[str]
    vehicle_frame: str
    """The name of the frame that moves with that point."""


def decode(
    decoder: Decoder, messages: Sequence[bytes], arrival: Ints, faults: Faults
) -> tuple[Decoded, Ints, Ints]:
    """Decode stamped messages, and return the stamps and arrivals of the sound ones too."""
    decoded = decoder(messages)
    broken = np.flatnonzero(decoded.status)
    if len(broken):
        faults.found(
            Note.INVALID_MESSAGE,
            len(broken),
            f"the message recorded at {spell_stamp(arrival[broken[0]])} s does not match its"
            f" type: {PROBLEMS[int(decoded.status[broken[0]])]}",
        )
    stamps = decoded[HEADER[0]] * SECOND + decoded[HEADER[1]]
    return decoded, stamps, arrival[decoded.parents()]


def frame_ids(decoded: Decoded, wanted: Bools) -> set[str]:
    """The frames that some of the messages are in. ROS 1 habits leave a leading slash."""
    names = decoded.strings(HEADER[2])
    return {name.lstrip("/") for name, keep in zip(names, wanted.tolist(), strict=True) if keep}


def columns(decoded: Decoded, paths: Sequence[str]) -> Floats:
    """Stack fields, a row for each."""
    return np.array([decoded[path] for path in paths], np.float64)


def screen(values: Floats, paths: Sequence[str], stamps: Ints, note: Note, faults: Faults) -> Bools:
    """Find the items whose stacked fields are all usable, and zero the fields of the others."""
    usable = np.abs(values) < LARGEST
    sound = np.asarray(usable.all(axis=0))
    if not sound.all():
        item = int(sound.argmin())
        field = int(usable[:, item].argmin())
        problem = f"{paths[field]} is {values[field, item]} at stamp {spell_stamp(stamps[item])} s"
        faults.found(note, int((~sound).sum()), problem)
        values[:, ~sound] = 0.0
    return sound


def yaw_of(x: Floats, y: Floats, z: Floats, w: Floats) -> Floats:
    """The heading of a quaternion of any length; NaN for one that was left all zero."""
    sin, cos = 2 * (w * z + x * y), w * w + x * x - y * y - z * z
    return np.where((sin == 0) & (cos == 0), np.nan, np.arctan2(sin, cos))
