"""From lists as their messages give them, to scenes in the fixed frame."""

import numpy as np

from closecall.core import frames as scene
from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import (
    GRADE,
    HEADING,
    LATERAL,
    SHARED,
    SPEED,
    YAW_RATE,
    Bools,
    Elevation,
    Floats,
    Footprints,
    FrameBatch,
    Plane,
    X,
    Y,
    Z,
)
from closecall.core.notes import Note, Notes
from closecall.io.id_assignment import IdAssigner
from closecall.io.messages import objects as rows
from closecall.io.messages.ego import RECKONED, EgoFrames
from closecall.io.messages.objects import Lists
from closecall.io.messages.tf import Transforms
from closecall.io.modes import ModeMatcher
from closecall.io.plans import PlanMatcher
from closecall.io.recording import LARGEST
from closecall.io.rotations import IDENTITY, multiply, rotate, upward, yaw_of
from closecall.settings import Settings

DIRECTED = 1.0  # m/s; slower motion gives no heading


def shift_ahead(states: Floats, offset: float) -> None:
    """Move states, in place, to the point of the same vehicle that lies this far ahead."""
    if offset:
        states[:, X] += offset * np.cos(states[:, HEADING])
        states[:, Y] += offset * np.sin(states[:, HEADING])
        states[:, LATERAL] += offset * np.nan_to_num(states[:, YAW_RATE])


def _plane(vector: Floats) -> Plane:
    return np.asarray(vector[0] + 1j * np.where(np.isnan(vector[1]), 0.0, vector[1]))


class FrameConverter:
    """Applies mountings, transforms and conventions, and names objects that have no id."""

    def __init__(self, origin: str, settings: Settings, notes: Notes) -> None:
        self._origin, self._notes = origin, notes
        self.transforms = Transforms(settings, notes)
        self.modes = ModeMatcher()
        self.plans = PlanMatcher(settings, self.transforms, notes)
        self._assign_ids = IdAssigner(settings, notes)
        self.routes: dict[str, str] = {}
        """How each frame that held objects was placed, in words."""
        self.placed = np.zeros(0, np.bool_)
        """Which of the latest lists became frames."""

    def place(self, lists: Lists, ego: Floats, frames: EgoFrames) -> FrameBatch:
        """Return the lists that have an ego, which is NaN for the others, and a transform."""
        known = self.placed = ~np.isnan(ego[:, X] + ego[:, HEADING])
        self._notes[Note.NO_EGO] += len(known) - int(np.count_nonzero(known))
        offsets = np.searchsorted(lists.owner, np.arange(len(ego) + 1))
        poses, riding = self._poses(lists, known & (np.diff(offsets) > 0), frames, known)
        ego, own = ego[:, : scene.STATE_SIZE].copy(), ego[:, scene.STATE_SIZE :]
        states = self._states(lists, ego, poses, riding)
        shapes = (
            outlines_of(lists, states, ego, poses, riding),
            levels_of(lists, own, poses, riding),
        )
        shift_ahead(ego, frames.centre_offset)
        names = frames.fixed, frames.vehicle
        scenes = FrameBatch(
            lists.stamp,
            ego,
            offsets,
            states,
            lists.ids,
            lists.kinds,
            None,
            names,
            *shapes,
            lists.facing,
            self.modes.at(lists.stamp, lists.arrival),
            forecasts=lists.forecasts,
        )
        return self._assign_ids(self.plans(scenes.keep_frames(known), lists.arrival[known], frames))

    def _poses(
        self, lists: Lists, wanted: Bools, ego: EgoFrames, known: Bools
    ) -> tuple[Floats | None, Bools]:
        """Each list's frame in the vehicle's if it rides along, and else in the fixed one."""
        poses, riding, tree = None, np.zeros(len(wanted), np.bool_), self.transforms
        for index in np.flatnonzero(wanted).tolist():
            frame = lists.frames[index]
            if frame == ego.fixed:
                self.routes[frame] = "the fixed frame"
                continue
            riding[index], pose = tree.rides(frame, ego), tree.mounted(frame, ego.vehicle)
            target = ego.vehicle if riding[index] else ego.fixed
            how = "by mounting.*" if pose is not None else "through tf"
            self.routes[frame] = "the vehicle's frame" if frame == target else f"in {target} {how}"
            if pose is None and not tree.linked(frame, target):
                raise self._unlinked(frame, ego)
            if pose is None:
                pose = tree.lookup(
                    target, frame, int(lists.stamp[index]), int(lists.arrival[index])
                )
            if poses is None:
                poses = IDENTITY[:, None].repeat(len(wanted), axis=1)
            if pose is None:
                self._notes[Note.NO_TRANSFORM] += 1
                known[index] = False
            else:
                poses[:, index] = pose
        return poses, riding

    def _unlinked(self, frame: str, ego: EgoFrames) -> InputError:
        fixed = "" if ego.fixed == RECKONED else f" or to {ego.fixed!r}"
        return InputError(
            f"the objects are in the frame {frame!r}, and no transform leads from it to"
            f" {ego.vehicle!r}{fixed}",
            "Record /tf and /tf_static or, if it is a sensor's frame, give its place:"
            f" mounting.frame={frame or 'NAME'} and mounting.x, y and yaw.",
            code=ErrorCode.NO_TRANSFORM,
            origin=self._origin,
            setting="mounting.frame",
        )

    def _states(self, lists: Lists, ego: Floats, poses: Floats | None, riding: Bools) -> Floats:
        values, count = lists.values, len(lists.owner)
        states = np.empty((count, scene.STATE_SIZE))
        states[:, scene.LENGTH : scene.WIDTH + 1] = values[rows.SIZE].T
        place, heading = _plane(values[rows.POSITION]), yaw_of(*values[rows.TURN])
        yaw_rate, axis = values[rows.YAW_RATE.start], np.zeros(count)
        speed, lateral = values[rows.VELOCITY][:2]
        acceleration = values[rows.ACCELERATION.start]
        across_it = values[rows.ACCELERATION.start + 1]
        if poses is not None or lists.frame_axes or lists.relative:
            place, heading, velocity, change, yaw_rate, axis = _in_world(lists, ego, poses, riding)
            if lists.relative:
                self._notes[Note.RELATIVE_VELOCITY] += int(np.count_nonzero(~np.isnan(speed)))
            headless = np.isnan(heading)
            # Without a heading, a velocity in the object's own axes has only its size.
            directed = headless & lists.frame_axes
            heading = np.where(directed & (abs(velocity) > DIRECTED), np.angle(velocity), heading)
            if lists.aligned:
                heading = np.where(np.isnan(heading), axis, heading)
                across = abs(np.sin(heading - axis)) > np.sqrt(0.5)
                states[across, scene.LENGTH :] = states[across, : scene.LENGTH - 1 : -1]
            back = np.exp(-1j * heading)
            sideways = lists.frame_axes | ~np.isnan(lateral)
            own = headless & ~directed
            speed = np.where(np.isnan(heading), abs(velocity), (velocity * back).real)
            speed[own] = np.nan if lists.relative else values[rows.VELOCITY.start, own]
            lateral = np.where(sideways, (velocity * back).imag, np.nan)
            acceleration, across_it = (change * back).real, (change * back).imag
        if lists.facing is not None:
            total_speed = np.hypot(speed, lateral)
            moves = (lists.facing == scene.OrientationAvailability.UNKNOWN) & (total_speed > 0)
            along = (acceleration * speed + across_it * lateral) / np.where(moves, total_speed, 1.0)
            acceleration = np.where(moves, along, acceleration)
        if values[rows.OFFSET].any():
            place += _plane(values[rows.OFFSET]) * np.exp(
                1j * np.where(np.isnan(heading), axis, heading)
            )
        states[:, : YAW_RATE + 1] = np.transpose(
            [place.real, place.imag, heading, speed, lateral, acceleration, yaw_rate]
        )
        return states


def _in_world(
    lists: Lists, egos: Floats, poses: Floats | None, riding: Bools
) -> tuple[Plane, Floats, Plane, Plane, Floats, Floats]:
    """Place, heading, velocity, acceleration, yaw rate, and the direction of the list's x axis."""
    values, owner = lists.values, lists.owner
    position, turn, yaw_rate = values[rows.POSITION], values[rows.TURN], values[rows.YAW_RATE.start]
    vectors = [values[rows.VELOCITY].copy(), np.pad(values[rows.ACCELERATION], [(0, 1), (0, 0)])]
    for vector in vectors:
        vector[1, np.isnan(vector[1])] = 0.0
    axis = np.zeros(len(owner))
    if poses is not None:
        mounting = poses[3:, owner]
        position, turn = poses[:3, owner] + rotate(mounting, position), multiply(mounting, turn)
        axis = np.nan_to_num(yaw_of(*mounting))
    if poses is not None or not lists.frame_axes:
        axes = mounting if poses is not None and lists.frame_axes else turn
        vectors = [rotate(axes, vector) for vector in vectors]
        # The rate is about the z of those axes, which may point down, or lie flat as a camera's.
        up = rotate(axes, np.array([[0], [0], [1.0]]))[2]
        yaw_rate = np.where(abs(up) > 0.7, np.sign(up) * yaw_rate, np.nan)
    place, heading = _plane(position), yaw_of(*turn)
    velocity, change = map(_plane, vectors)

    # The vehicle's frame is taken to lie flat, so that its pitch and roll move nothing.
    ego, rides = egos[owner], riding[owner]
    course, own = np.where(rides, ego[:, HEADING], 0.0), ego[:, X] + 1j * ego[:, Y]
    spin = np.exp(1j * course)
    place, velocity, change = place * spin + rides * own, velocity * spin, change * spin
    if lists.relative:
        velocity += _plane(ego[:, SPEED : LATERAL + 1].T) * np.exp(1j * ego[:, HEADING])
        velocity += 1j * np.where(rides, ego[:, YAW_RATE], 0.0) * (place - own)
        change, yaw_rate = change * np.nan, yaw_rate * np.nan
    return place, heading + course, velocity, change, yaw_rate, axis + course


def outlines_of(
    lists: Lists, states: Floats, egos: Floats, poses: Floats | None, riding: Bools
) -> Footprints | None:
    """Take each corner the way that its position went, and then into the axes of its box."""
    if lists.outlines is None:
        return None
    spans, row, corners = lists.outlines.gathered()
    points = rotate(lists.values[rows.TURN, row], np.pad(corners.T, [(0, 1), (0, 0)]))
    points += lists.values[rows.POSITION, row]
    frame = lists.owner[row]
    if poses is not None:
        points = poses[:3, frame] + rotate(poses[3:, frame], points)
    place, ego = points[0] + 1j * points[1], egos[frame]
    carried = place * np.exp(1j * ego[:, HEADING]) + ego[:, X] + 1j * ego[:, Y]
    place = np.where(riding[frame], carried, place) - states[row, X] - 1j * states[row, Y]
    place *= np.exp(-1j * np.nan_to_num(states[row, HEADING]))
    return Footprints(spans, np.column_stack([place.real, place.imag]))


def levels_of(lists: Lists, own: Floats, poses: Floats | None, riding: Bools) -> Elevation | None:
    """The heights of the objects, beside the ego's ``own``."""
    if not own.shape[1]:
        return None
    values, owner, own = lists.values, lists.owner, own.copy()
    position, turn, lift = values[rows.POSITION], values[rows.TURN], values[rows.LIFT]
    z, height = position[2], values[rows.HEIGHT]
    up = np.array([[0], [0], [1.0]])
    if poses is not None:
        up = upward(*poses[3:])[:, owner]
        z = poses[2, owner] + (up * position).sum(axis=0)
    if poses is not None or turn[:2].any():
        # A tilted box reaches further up and down than its own height.
        up = rotate(turn * np.array([[-1], [-1], [-1], [1]]), up)
        height = abs(up[2]) * height + (abs(up[:2]) * np.nan_to_num(values[rows.SIZE])).sum(axis=0)
    # A list on board gives heights over the ego's ground, wherever that is.
    own[riding, Z], own[riding, SHARED] = np.nan_to_num(own[riding, Z]), 1.0
    own[riding, GRADE] = 0.0
    z = z + up[2] * np.where(abs(lift) < LARGEST, lift, np.nan)
    z += np.where(riding, own[:, Z], 0.0)[owner]
    # A z of exactly 0 is that of a list in the plane.
    return Elevation(own, np.column_stack([np.where(position[2] == 0, np.nan, z), height]))
