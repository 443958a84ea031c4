"""Object lists from Autoware's TrackedObjects and PredictedObjects."""

from collections.abc import Sequence

import numpy as np
from rosbags.interfaces.typing import Typesdict

from closecall.notes import Note
from closecall.scene import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SPEED,
    STATE_SIZE,
    WIDTH,
    YAW_RATE,
    Bools,
    Floats,
    Ints,
    Kind,
    Scenes,
    X,
    Y,
)
from closecall.sources.cdr import Decoded, Decoder
from closecall.sources.fields import HEADER, Lists, columns, decode, frame_ids, screen, yaw_of
from closecall.sources.recording import Faults

TRACKED = "autoware_perception_msgs/msg/TrackedObjects"
PREDICTED = "autoware_perception_msgs/msg/PredictedObjects"
TYPES = {TRACKED: "objects.kinematics.", PREDICTED: "objects.kinematics.initial_"}

CYLINDER, POLYGON = 1, 2
OVER_DRIVABLE, UNDER_DRIVABLE = 10, 11

_ID, _SHAPE = "objects.object_id.uuid", "objects.shape.type"
_CLASSES, _OUTLINE = "objects.classification", "objects.shape.footprint.points"
_CORNER = (f"{_OUTLINE}.x", f"{_OUTLINE}.y")


class AutowareReader:
    """Poses are box centres in the header's frame; twist and acceleration use the box's axes."""

    def __init__(self, types: Typesdict, typename: str, faults: Faults) -> None:
        motion = TYPES[typename]
        self._fields = (
            *(f"{motion}pose_with_covariance.pose.position.{axis}" for axis in "xy"),
            *(f"{motion}twist_with_covariance.twist.linear.{axis}" for axis in "xy"),
            f"{motion}acceleration_with_covariance.accel.linear.x",
            f"{motion}twist_with_covariance.twist.angular.z",
            *(f"objects.shape.dimensions.{axis}" for axis in "xy"),
            *(f"{motion}pose_with_covariance.pose.orientation.{axis}" for axis in "xyzw"),
        )
        others = (_ID, _SHAPE, f"{_CLASSES}.label", f"{_CLASSES}.probability", *_CORNER)
        self._decoder = Decoder(types, typename, (*HEADER, *self._fields, *others))
        self._faults = faults

    def __call__(self, messages: Sequence[bytes], arrival: Ints) -> Lists:
        """Read serialized messages."""
        decoded, stamps, arrival = decode(self._decoder, messages, arrival, self._faults)
        frame = decoded.parents("objects")
        values = columns(decoded, self._fields)
        sound = screen(values, self._fields, stamps[frame], Note.INVALID_OBJECT, self._faults)

        states = np.empty((len(frame), STATE_SIZE))
        states[:, [X, Y, SPEED, LATERAL, ACCELERATION, YAW_RATE, LENGTH, WIDTH]] = values[:8].T
        states[:, HEADING] = yaw_of(*values[8:])
        sound &= self._apply_shapes(decoded, states, stamps[frame])

        labels = _likeliest_labels(decoded, len(frame))
        harmless = (labels == OVER_DRIVABLE) | (labels == UNDER_DRIVABLE)
        self._faults.notes[Note.HARMLESS] += int(harmless.sum())
        # Autoware's labels up to ANIMAL are closecall's kinds.
        kinds = np.where(labels <= Kind.ANIMAL, labels, Kind.UNKNOWN).astype(np.uint8)

        ids = np.ascontiguousarray(decoded[_ID], np.uint8).view(np.int64)
        offsets = np.searchsorted(frame, np.arange(len(stamps) + 1))
        no_ego = np.full((len(stamps), STATE_SIZE), np.nan)
        scenes = Scenes(stamps, no_ego, offsets, states, ids, kinds).keep_rows(sound & ~harmless)
        return Lists(scenes, arrival, frame_ids(decoded, np.diff(offsets) > 0))

    def _apply_shapes(self, decoded: Decoded, states: Floats, stamps: Ints) -> Bools:
        """Put a box round cylinders and polygons, and say which objects' outlines are sound."""
        shape = decoded[_SHAPE]
        states[shape == CYLINDER, WIDTH] = states[shape == CYLINDER, LENGTH]
        sound = np.ones(len(states), np.bool_)

        owner = decoded.parents(_OUTLINE)
        used = shape[owner] == POLYGON
        if used.any():
            rows, firsts = np.unique(owner[used], return_index=True)
            points = columns(decoded, _CORNER)[:, used]
            low, high = (f.reduceat(points, firsts, axis=1) for f in (np.minimum, np.maximum))
            limits = np.concatenate([low, high])
            sound[rows] = screen(
                limits, _CORNER * 2, stamps[rows], Note.INVALID_OBJECT, self._faults
            )
            low, high = limits[:2], limits[2:]
            centre = (low[0] + high[0] + 1j * (low[1] + high[1])) / 2
            centre *= np.exp(1j * np.nan_to_num(states[rows, HEADING]))
            states[rows, X] += centre.real
            states[rows, Y] += centre.imag
            states[rows, LENGTH], states[rows, WIDTH] = high - low

        size = states[:, LENGTH : WIDTH + 1]
        size[size <= 0] = np.nan
        return sound


def _likeliest_labels(decoded: Decoded, count: int) -> Ints:
    owner, given = decoded.parents(_CLASSES), decoded[f"{_CLASSES}.label"]
    labels = np.zeros(count, np.int64)
    if (np.diff(owner) == 0).any():
        order = np.lexsort((-decoded[f"{_CLASSES}.probability"], owner))
        owner, first = np.unique(owner[order], return_index=True)
        given = given[order[first]]
    labels[owner] = given
    return labels
