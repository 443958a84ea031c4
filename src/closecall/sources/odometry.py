"""The ego's state from nav_msgs/Odometry."""

from collections.abc import Sequence

import numpy as np
from rosbags.interfaces.typing import Typesdict

from closecall.notes import Note
from closecall.scene import HEADING, LATERAL, SPEED, STATE_SIZE, YAW_RATE, Ints, X, Y
from closecall.sources.cdr import Decoder
from closecall.sources.fields import HEADER, EgoStates, columns, decode, frame_ids, screen, yaw_of
from closecall.sources.recording import Faults

TYPE = "nav_msgs/msg/Odometry"

_FIELDS = (
    *(f"pose.pose.position.{axis}" for axis in "xy"),
    *(f"pose.pose.orientation.{axis}" for axis in "xyzw"),
    *(f"twist.twist.{name}" for name in ("linear.x", "linear.y", "angular.z")),
)


class OdometryReader:
    """The pose is in the header's frame, and the twist in the vehicle's own axes."""

    def __init__(self, types: Typesdict, faults: Faults) -> None:
        self._decoder = Decoder(types, TYPE, (*HEADER, "child_frame_id", *_FIELDS))
        self._faults = faults

    def __call__(self, messages: Sequence[bytes], arrival: Ints) -> EgoStates:
        """Read serialized messages."""
        decoded, stamps, arrival = decode(self._decoder, messages, arrival, self._faults)
        values = columns(decoded, _FIELDS)
        sound = screen(values, _FIELDS, stamps, Note.INVALID_EGO, self._faults)
        states = np.full((len(stamps), STATE_SIZE), np.nan)
        states[:, [X, Y, SPEED, LATERAL, YAW_RATE]] = values[[0, 1, 6, 7, 8]].T
        states[:, HEADING] = yaw_of(*values[2:6])
        own = ["", *decoded.strings("child_frame_id")][-1].lstrip("/") or "base_link"
        return EgoStates(
            stamps[sound], arrival[sound], states[sound], frame_ids(decoded, sound), own
        )
