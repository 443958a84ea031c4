"""The tree of frames, from /tf and /tf_static."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from closecall.core.frames import EGO_SIZE, HEADING, SECOND, SHARED, STATE_SIZE, Floats, Ints, X, Y
from closecall.core.notes import Note, Notes
from closecall.io.messages.ego import EgoFrames, EgoStates, ego_levels
from closecall.io.messages.fields import columns, decode, frames_of, screen, spread, stamps_of
from closecall.io.messages.layouts import Layout
from closecall.io.recording import Faults
from closecall.io.rotations import IDENTITY, about, compose, invert, multiply, upward, yaw_of
from closecall.settings import Settings

TYPES = ("tf2_msgs/msg/TFMessage", "tf/msg/tfMessage")
PATIENCE = 10 * SECOND
"""How much earlier or later than a list its ego state or transform may have been recorded."""

_HEADER, _CHILD = "transforms.header", "transforms.child_frame_id"
_POSE = spread("transforms.transform.translation") + spread("transforms.transform.rotation", "xyzw")


class Moves(NamedTuple):
    """Transforms, a column of ``poses`` for each. A static or unsound one has no child."""

    children: list[str]
    stamps: Ints
    arrival: Ints
    poses: Floats


class Transforms:
    """Remembers each frame's parent, and its recent poses in that parent."""

    def __init__(self, settings: Settings, notes: Notes) -> None:
        self._settings, self._notes = settings, notes
        self._vehicle = settings.input.vehicle_frame.lstrip("/")
        self._parent: dict[str, str] = {}
        self._static: dict[str, Floats] = {}
        self._moving: dict[str, dict[int, list[tuple[int, int, Floats]]]] = {}  # by second
        mounting = settings.mounting
        self._mounted = mounting.frame.lstrip("/")
        roll, pitch, yaw = np.radians([mounting.roll, mounting.pitch, mounting.yaw])
        turn = multiply(about(2, yaw), multiply(about(1, pitch), about(0, roll)))
        self._mounting = np.array([mounting.x, mounting.y, mounting.z, *turn])

    def reader(self, layouts: Sequence[Layout], faults: Faults, static: bool) -> "TransformReader":
        """Make the reader for a topic."""
        return TransformReader(
            self, layouts[0], faults, static, self._settings.input.stamps == "header"
        )

    def add(self, parent: str, child: str, pose: Floats, when: tuple[int, int] | None) -> None:
        """Take in a transform, with its stamp and arrival unless it is static."""
        self._parent[child] = parent
        if when is None:
            self._static[child] = pose
        else:
            self._moving.setdefault(child, {}).setdefault(when[0] // SECOND, []).append(
                (*when, pose)
            )

    def forget(self, oldest: int, newest: int) -> None:
        """Keep only what arrived between these times, or a while before and after."""
        oldest, newest = oldest - 2 * PATIENCE, newest + 2 * PATIENCE
        for seconds in self._moving.values():
            for second, samples in list(seconds.items()):
                if not oldest <= samples[0][1] <= newest:
                    seconds[second] = [each for each in samples if oldest <= each[1] <= newest]
                    if not seconds[second]:
                        del seconds[second]

    def chain(self, frame: str) -> list[str]:
        """A frame, its parent, and so on to the root."""
        chain = [frame]
        while (parent := self._parent.get(chain[-1])) is not None and parent not in chain:
            chain.append(parent)
        return chain

    def carrier(self, vehicle: str = "") -> str | None:
        """The vehicle's frame whose transform is its motion, as base_link or base_footprint."""
        chain = self.chain(vehicle or self._vehicle)
        for child, parent in pairwise(chain):
            if child in self._moving and "base_" not in parent:
                return child
        return None

    def rides(self, frame: str, ego: EgoFrames) -> bool:
        """Whether a frame is fixed to the vehicle."""
        if frame in (ego.vehicle, self._mounted or None):
            return True
        own = self.chain(ego.vehicle)
        carrier = self.carrier(ego.vehicle)
        if carrier:
            own = own[: own.index(carrier) + 1]
        elif ego.fixed in own:
            own = own[: own.index(ego.fixed)]
        return bool(set(own) & set(self.chain(frame)))

    def linked(self, frame: str, other: str) -> bool:
        """Whether both are in one tree."""
        return self.chain(frame)[-1] == self.chain(other)[-1]

    def mounted(self, frame: str, vehicle: str) -> Floats | None:
        """The configured pose of this frame on the vehicle, if it is the one configured."""
        return self._mounting if frame and frame == self._mounted and frame != vehicle else None

    def lookup(self, target: str, source: str, stamp: int, arrival: int) -> Floats | None:
        """The pose of ``source`` in ``target``, by the transforms nearest to a stamp."""
        chains = self.chain(target), self.chain(source)
        poses = []
        for chain, other in (chains, chains[::-1]):
            pose = IDENTITY
            for child in (frame for frame in chain if frame not in other):
                step = self._step(child, stamp, arrival)
                if step is None:
                    return None
                pose = step if pose is IDENTITY else compose(step, pose)
            poses.append(pose)
        return poses[1] if poses[0] is IDENTITY else compose(invert(poses[0]), poses[1])

    def _step(self, child: str, stamp: int, arrival: int) -> Floats | None:
        if child not in self._moving:
            return self._static.get(child)
        seconds, second = self._moving[child], stamp // SECOND
        # Where stamps repeat, as in a looping bag, the arrival tells the passes apart.
        near = [
            each
            for key in range(second - 2, second + 3)
            for each in reversed(seconds.get(key, ()))
            if abs(each[0] - stamp) <= 2 * SECOND and abs(each[1] - arrival) <= PATIENCE
        ]
        best = min(
            near, key=lambda each: (abs(each[0] - stamp), abs(each[1] - arrival)), default=None
        )
        return None if best is None else best[2]

    def ego(self, moves: Moves) -> EgoStates | None:
        """The ego's states among transforms that were just added."""
        children, stamps, arrival, poses = moves
        carrier = self.carrier()
        rows = [row for row, child in enumerate(children) if child == carrier]
        if carrier is None or not rows:
            return None
        inner = self.lookup(carrier, self._vehicle, int(stamps[rows[0]]), int(arrival[rows[0]]))
        if inner is None:
            return None
        own = compose(poses[:, rows], inner[:, None])
        states = np.full((len(rows), EGO_SIZE), np.nan)
        states[:, [X, Y]], states[:, HEADING] = own[:2].T, yaw_of(*own[3:])
        states[:, STATE_SIZE:] = ego_levels(own[2], np.nan, upward(*own[3:])[0])
        states[:, STATE_SIZE + SHARED] = poses[2, rows] != 0
        self._notes[Note.EGO_FROM_TF] += len(rows)
        frames = EgoFrames(self._parent[carrier], self._vehicle, self._settings.ego.centre_offset)
        return EgoStates(stamps[rows], arrival[rows], states, frames)


class TransformReader:
    """Reads one topic's serialized transforms into the tree."""

    def __init__(
        self, tree: Transforms, layout: Layout, faults: Faults, static: bool, stamped: bool
    ) -> None:
        self._tree, self._static, self._stamped = tree, static, stamped
        # A bad transform of some other frame is no reason to refuse a recording.
        self._faults = Faults(faults.origin, True, faults.notes)
        header = (f"{_HEADER}.{name}" for name in ("stamp.sec", "stamp.nanosec", "frame_id"))
        self._decoders = [layout.decoder([*header, _CHILD, *_POSE])]

    def __call__(self, messages: Sequence[bytes], arrival: Ints) -> Moves:
        """Add messages to the tree."""
        decoded = decode(self._decoders, messages, arrival, self._faults)
        arrival = arrival[decoded.parents()][decoded.parents("transforms")]
        stamps, poses = (
            stamps_of(decoded, _HEADER) if self._stamped else arrival,
            columns(decoded, _POSE),
        )
        sound = screen(poses, _POSE, stamps, Note.INVALID_TRANSFORM, self._faults)
        poses[6, ~poses[3:].any(axis=0)] = 1  # left at zero: no turn
        parents, children = frames_of(decoded, f"{_HEADER}.frame_id"), frames_of(decoded, _CHILD)
        times = zip(stamps.tolist(), arrival.tolist(), strict=True)
        for row, when in enumerate(times):
            if sound[row]:
                self._tree.add(
                    parents[row], children[row], poses[:, row], None if self._static else when
                )
            if self._static or not sound[row]:
                children[row] = ""
        return Moves(children, stamps, arrival, poses)
