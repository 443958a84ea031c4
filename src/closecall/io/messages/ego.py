"""The ego's state: from its pose, or worked out from its speed and yaw rate."""

import cmath
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from closecall.core import frames as scene
from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import HEADING, LATERAL, SPEED, YAW_RATE, Bools, Floats, Ints, X, Y
from closecall.core.notes import Note
from closecall.io.messages import ika
from closecall.io.messages.cdr import Decoded
from closecall.io.messages.fields import (
    HEADER,
    NamedField,
    columns,
    decode,
    frames_of,
    screen,
    spread,
    stamps_of,
)
from closecall.io.messages.layouts import Layout
from closecall.io.recording import LARGEST, Faults
from closecall.io.rotations import upward, yaw_of
from closecall.io.storage.part import ros2_name
from closecall.settings import Settings

ODOMETRY = "nav_msgs/msg/Odometry"
POSE_TYPES = (ODOMETRY, ika.EGO_TYPE)
RECKONED = "(dead reckoning)"
"""Stands for the fixed frame where there is none."""

_REPORT = "longitudinal_velocity", "heading_rate"
_MOTIONS = {
    "geometry_msgs/msg/TwistStamped": ("twist.linear.x", "twist.angular.z"),
    "geometry_msgs/msg/TwistWithCovarianceStamped": (
        "twist.twist.linear.x",
        "twist.twist.angular.z",
    ),
    "autoware_vehicle_msgs/msg/VelocityReport": _REPORT,
    "autoware_auto_vehicle_msgs/msg/VelocityReport": _REPORT,
}
_BOX = "length", "width", "height"
_ALTITUDE = "pose.pose.position.z"
_ODOMETRY = (
    *spread("pose.pose.position", "xy"),
    *spread("pose.pose.orientation", "xyzw"),
    *spread("twist.twist.linear", "xy"),
    "twist.twist.angular.z",
)


@dataclass(frozen=True)
class EgoFrames:
    """What the ego's states are given in, and of."""

    fixed: str
    vehicle: str
    """The frame that moves with the point whose states they are."""
    centre_offset: float


@dataclass(frozen=True)
class EgoStates:
    """States of the vehicle frame's origin, each followed by its levels."""

    stamp: Ints
    arrival: Ints
    states: Floats
    frames: EgoFrames


def ego_levels(z: Floats, height: Floats | float, sine_of_climb: Floats) -> Floats:
    """The columns of ``Elevation.ego``. What is unusable is no fault, but not reported."""
    z = np.where(abs(z) < LARGEST, z, np.nan)
    # A pitch of exactly 0 is that of a pose in the plane.
    pitched = (sine_of_climb != 0) & (abs(sine_of_climb) < 1)
    grade = np.tan(np.arcsin(np.where(pitched, sine_of_climb, np.nan)))
    return np.column_stack([z, np.broadcast_to(height, len(z)), grade, z != 0])


def motion_types(settings: Settings) -> dict[str, tuple[str, str]]:
    """The types with speed and yaw rate, and those fields; or only the one in the settings."""
    own = settings.motion
    return {ros2_name(own.type): (own.speed, own.yaw_rate)} if own.type else _MOTIONS


def ego_types(settings: Settings) -> list[Sequence[str]]:
    """The types that give the ego's state, the preferred ones first."""
    return [() if settings.motion.type else POSE_TYPES, list(motion_types(settings))]


class EgoReader:
    """Reads one topic's serialized states."""

    def __init__(self, layouts: Sequence[Layout], settings: Settings, faults: Faults) -> None:
        layout, self._settings, self._faults = layouts[0], settings, faults
        motion = motion_types(settings).get(layout.name)
        self.has_pose = motion is None
        if motion:
            names = zip(("motion.speed", "motion.yaw_rate"), motion, strict=True)
            self._motion = [NamedField.parse(name, text, layout) for name, text in names]
            self._read, fields = self._reckon, [named.path for named in self._motion]
        elif layout.name == ODOMETRY:
            self._read, fields = self._odometry, ["child_frame_id", _ALTITUDE, *_ODOMETRY]
        else:
            self._read, fields = self._ego_data, [*_BOX, *ika.state_fields("state")]
        self._stamped = bool(layout.field(HEADER[0]))
        self._decoders = [layout.decoder([*HEADER * self._stamped, *fields])]
        vehicle = settings.input.vehicle_frame.lstrip("/")
        self._frames = EgoFrames(RECKONED, vehicle, settings.ego.centre_offset)
        self._last: tuple[int, complex, float, float, float] | None = None

    def __call__(self, messages: Sequence[bytes], arrival: Ints) -> EgoStates:
        """Read serialized messages."""
        decoded = decode(self._decoders, messages, arrival, self._faults)
        arrival = arrival[decoded.parents()]
        stamped = self._stamped and self._settings.input.stamps == "header"
        stamps = stamps_of(decoded) if stamped else arrival
        states = np.full((len(stamps), scene.EGO_SIZE), np.nan)
        sound = self._read(decoded, stamps, states) if len(stamps) else np.zeros(0, np.bool_)
        return EgoStates(stamps[sound], arrival[sound], states[sound], self._frames)

    def _name_frames(self, decoded: Decoded, vehicle: str, offset: float) -> None:
        fixed = {*frames_of(decoded), self._frames.fixed} - {RECKONED}
        if len(fixed) > 1:
            self._frames = EgoFrames(RECKONED, vehicle, offset)
            raise InputError(
                f"the ego's poses are in several frames ({' and '.join(map(repr, sorted(fixed)))})",
                "Choose a topic that keeps to one.",
                code=ErrorCode.INVALID_VALUE,
                origin=self._faults.origin,
            )
        self._frames = EgoFrames(fixed.pop(), vehicle or self._frames.vehicle, offset)

    def _odometry(self, decoded: Decoded, stamps: Ints, states: Floats) -> Bools:
        """The pose is in the header's frame, and the twist in the vehicle's own axes."""
        values = columns(decoded, _ODOMETRY)
        sound = screen(values, _ODOMETRY, stamps, Note.INVALID_EGO, self._faults)
        states[:, [X, Y, SPEED, LATERAL, YAW_RATE]] = values[[0, 1, 6, 7, 8]].T
        states[:, HEADING] = yaw_of(*values[2:6])
        climb = upward(*values[2:6])[0]
        states[:, scene.STATE_SIZE :] = ego_levels(decoded[_ALTITUDE], np.nan, climb)
        if self._settings.input.ego_velocity == "frame":
            own = (values[6] + 1j * values[7]) * np.exp(-1j * states[:, HEADING])
            states[:, SPEED], states[:, LATERAL] = own.real, own.imag
        elif self._settings.input.ego_velocity == "ignore":
            states[:, [SPEED, LATERAL, YAW_RATE]] = np.nan
        vehicle = frames_of(decoded, "child_frame_id")[-1]
        self._name_frames(decoded, vehicle, self._frames.centre_offset)
        return sound

    def _ego_data(self, decoded: Decoded, stamps: Ints, states: Floats) -> Bools:
        """It brings its own box."""
        values, given, known = ika.read_states(decoded, "state")
        box = ["length", "width", ika.state_fields("state")[-2]]
        height, lift = decoded["height"], decoded[ika.state_fields("state")[-3]]
        height = np.where((height > 0) & (height < LARGEST), height, np.nan)
        # Without a way up to the centre, the point is taken as on the ground: the roof errs high.
        with np.errstate(invalid="ignore"):
            ground = values[2] + np.nan_to_num(np.where(lift != 0, lift - height / 2, 0.0))
            states[:, scene.STATE_SIZE :] = ego_levels(ground, height, -np.sin(values[12]))
        states[:, scene.STATE_SIZE + scene.SHARED] = values[2] != 0
        given[:2] = given[7] = True  # without them it is no state
        values = np.concatenate([np.where(given, values, 0.0)[:9], columns(decoded, box)])
        sound = known & screen(values, ika.NAMES[:9] + box, stamps, Note.INVALID_EGO, self._faults)
        values[:9][~given[:9]] = np.nan
        values[9:11][values[9:11] <= 0] = np.nan
        own = [
            X,
            Y,
            SPEED,
            LATERAL,
            scene.ACCELERATION,
            HEADING,
            YAW_RATE,
            scene.LENGTH,
            scene.WIDTH,
        ]
        states[:, own] = values[[0, 1, 3, 4, 5, 7, 8, 9, 10]].T
        if self._settings.input.ego_velocity == "ignore":
            states[:, [SPEED, LATERAL, scene.ACCELERATION, YAW_RATE]] = np.nan
        if sound.any():
            self._name_frames(decoded, "", float(values[11, sound][-1]))
        return sound

    def _reckon(self, decoded: Decoded, stamps: Ints, states: Floats) -> Bools:
        """Add up arcs from the first message on, and start anew where the stamps jump back."""
        values = np.array([named.read(decoded, len(stamps)) for named in self._motion])
        paths = [named.path for named in self._motion]
        sound = screen(values, paths, stamps, Note.INVALID_EGO, self._faults)
        rows = zip(stamps.tolist(), *values.tolist(), strict=True)
        for row, (stamp, speed, turning) in enumerate(rows):
            last, position, heading = self._last, 0j, 0.0
            if last and stamp >= last[0] - scene.REWIND:
                sound[row] &= stamp > last[0]
                dt = (stamp - last[0]) / scene.SECOND
                heading = last[2] + (last[4] + turning) / 2 * dt
                position = last[1] + cmath.rect((last[3] + speed) / 2 * dt, (last[2] + heading) / 2)
            if sound[row]:
                self._last = stamp, position, heading, speed, turning
                states[row, : LATERAL + 1] = position.real, position.imag, heading, speed, 0.0
        states[:, YAW_RATE] = values[1]
        self._faults.notes[Note.EGO_RECKONED] += int(sound.sum())
        return sound
