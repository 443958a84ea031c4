"""Run the tracks over batches of frames."""

from dataclasses import replace

import numpy as np

from closecall.scene import (
    ACCELERATION,
    HEADING,
    LATERAL,
    LENGTH,
    SECOND,
    SPEED,
    STATE_SIZE,
    WIDTH,
    YAW_RATE,
    Bools,
    Bytes,
    Doubt,
    Floats,
    Ints,
    Kind,
    Scenes,
    Tracked,
    X,
    Y,
)
from closecall.settings import Settings
from closecall.support.notes import Note, Notes
from closecall.tracking.associate import (
    CHANGED_LANE,
    RESUMED,
    TURNED,
    Sightings,
    Verdicts,
    track_frames,
)
from closecall.tracking.levels import LevelJudge
from closecall.tracking.outlines import refit
from closecall.tracking.towing import Towing
from closecall.tracking.track import TRACK, Limits
from closecall.tracking.turns import Turns

USUAL_SIZE = {
    Kind.UNKNOWN: (1.0, 1.0),
    Kind.CAR: (4.5, 1.8),
    Kind.TRUCK: (10.0, 2.5),
    Kind.BUS: (12.0, 2.5),
    Kind.TRAILER: (10.0, 2.5),
    Kind.MOTORCYCLE: (2.2, 0.8),
    Kind.BICYCLE: (1.8, 0.6),
    Kind.PEDESTRIAN: (0.6, 0.6),
    Kind.ANIMAL: (1.0, 0.5),
}
_SIZES = np.array([USUAL_SIZE[kind] for kind in Kind])

_COUNTED = {
    RESUMED: Note.TRACK_RESUMED,
    TURNED: Note.HEADING_TURNED,
    CHANGED_LANE: Note.LANE_JUMP,
    HEADING: Note.HEADING_ESTIMATED,
    SPEED: Note.SPEED_ESTIMATED,
    ACCELERATION: Note.ACCELERATION_ESTIMATED,
    YAW_RATE: Note.YAW_RATE_ESTIMATED,
}

STAMP_JITTER = SECOND // 200
"""Allowed for when a track's age is compared, so that a rounded stamp costs no frame."""


def confirm_time(settings: Settings) -> int:
    """How long a new track must last, in nanoseconds."""
    return max(round(settings.tracking.confirm_time * SECOND) - STAMP_JITTER, 0)


class _Pool:
    """A set of tracks that grows as needed."""

    def __init__(self, limits: Limits, notes: Notes) -> None:
        self._limits, self._notes = limits, notes
        self._tracks = np.zeros(2, TRACK)
        self._alive = 0
        self._opening = True

    def complete(self, seen: Sightings) -> tuple[Bytes, Bools]:
        rows, frame, counts = len(seen.states), 0, np.zeros(STATE_SIZE, np.int64)
        found = Verdicts(np.zeros(rows, np.uint8), np.zeros(rows, np.bool_), counts)
        while True:
            frame, self._alive = track_frames(
                seen, frame, self._opening, self._tracks, self._alive, self._limits, found
            )
            if frame == len(seen.stamps):
                break
            self._tracks = np.concatenate([self._tracks, self._tracks], dtype=TRACK)
        self._opening &= len(seen.stamps) == 0
        for index, note in _COUNTED.items():
            self._notes[note] += int(counts[index])
        return found.doubts, found.resting


class Tracker:
    """Follows the ego and the objects through one pass of rising stamps."""

    def __init__(self, settings: Settings, notes: Notes, zero_is_unset: bool = False) -> None:
        """Start with no history.

        Args:
            settings: The settings in force.
            notes: Receives the counts of what was estimated or assumed.
            zero_is_unset: The source cannot leave a value out, so an acceleration or yaw rate
                that has been exactly 0 all along is to be estimated.
        """
        tracking = settings.tracking
        limits = Limits(
            tracking.position_noise,
            tracking.speed_noise,
            tracking.jerk_density,
            tracking.max_acceleration,
            tracking.max_speed,
            confirm_time(settings),
            round(settings.timing.max_gap * SECOND),
            zero_is_unset,
        )
        self._ego, self._objects = _Pool(limits, notes), _Pool(limits, notes)
        self._ego_size = settings.ego.length, settings.ego.width
        self._towing = Towing(tracking.position_noise)
        self._levels = LevelJudge(settings.ego.height, notes) if tracking.heights else None
        self._turns = None if settings.threat.path == "arc" else Turns(settings.ego.turning_radius)
        self._notes = notes

    def update(self, scenes: Scenes) -> Tracked:
        """Complete and judge the next frames."""
        ego, objects = scenes.ego.copy(), scenes.objects.copy()
        size = ego[:, LENGTH : WIDTH + 1]
        np.copyto(size, self._ego_size, where=np.isnan(size))
        self._assume_sizes(objects, scenes.kind)

        count = len(scenes)
        one_id, cars = np.zeros((count, 2), np.int64), np.full(count, Kind.CAR, np.uint8)
        known = np.zeros(count, np.uint8)
        own = Sightings(scenes.stamp, np.arange(count + 1), ego, one_id, cars, known)
        facing = np.zeros(len(objects), np.uint8) if scenes.facing is None else scenes.facing
        others = Sightings(scenes.stamp, scenes.offsets, objects, scenes.ids, scenes.kind, facing)
        (ego_doubt, _), (doubt, resting) = self._ego.complete(own), self._objects.complete(others)

        complete = replace(scenes, ego=ego, objects=objects, facing=None)
        frame = scenes.frame_of_row
        self._assume_headings(complete, frame)
        if scenes.outlines:
            outlines = refit(scenes.outlines, scenes.objects[:, HEADING], objects)
            complete = replace(complete, outlines=outlines)
        told = ~np.isnan(scenes.objects[:, SPEED] + scenes.ego[:, SPEED][frame])
        doubt[self._towing(complete, told)] = Doubt.EGO_ITSELF
        doubt[_copies_of_ego(complete, frame)] = Doubt.EGO_ITSELF
        if self._levels:
            doubt[self._levels(complete)] = Doubt.OTHER_LEVEL
        if ego_doubt.any():
            doubt[(ego_doubt[frame] != Doubt.NONE) & (doubt == Doubt.NONE)] = Doubt.EGO_STATE
        return Tracked(
            self._turns(complete) if self._turns else complete, doubt, resting, ego_doubt
        )

    def _assume_sizes(self, objects: Floats, kinds: Bytes) -> None:
        size = objects[:, LENGTH : WIDTH + 1]
        missing = np.isnan(size)
        if missing.any():
            np.copyto(size, _SIZES[kinds], where=missing)
            self._notes[Note.SIZE_ASSUMED] += int(missing.any(axis=1).sum())

    def _assume_headings(self, scenes: Scenes, frame: Ints) -> None:
        """Align what has never moved with its neighbour: north must not be special."""
        ego, objects = scenes.ego, scenes.objects
        lacking = np.flatnonzero(np.isnan(ego[:, HEADING]))
        for index in lacking:
            others = objects[scenes.offsets[index] : scenes.offsets[index + 1]]
            ego[index, HEADING] = 0.0
            if len(others):
                dx, dy = others[:, X] - ego[index, X], others[:, Y] - ego[index, Y]
                nearest = np.hypot(dx, dy).argmin()
                heading = others[nearest, HEADING]
                bearing = np.arctan2(dy[nearest], dx[nearest])
                ego[index, HEADING] = bearing if np.isnan(heading) else heading
        rows = np.flatnonzero(np.isnan(objects[:, HEADING]))
        objects[rows, HEADING] = ego[frame[rows], HEADING]
        self._notes[Note.HEADING_ASSUMED] += len(lacking) + len(rows)


def _copies_of_ego(scenes: Scenes, frame: Ints) -> Ints:
    """Find rows that sit inside the ego and move with it. A crash touches long before that."""
    rows = np.flatnonzero(np.abs(scenes.objects[:, X] - scenes.ego[frame, X]) < 10)
    ego, other = scenes.ego[frame[rows]], scenes.objects[rows]
    offset = other[:, X] - ego[:, X] + 1j * (other[:, Y] - ego[:, Y])
    offset *= np.exp(-1j * ego[:, HEADING])
    velocity = other[:, SPEED] + 1j * other[:, LATERAL]
    velocity *= np.exp(1j * (other[:, HEADING] - ego[:, HEADING]))
    inside = (abs(offset.real) < ego[:, LENGTH] / 3) & (abs(offset.imag) < ego[:, WIDTH] / 3)
    if scenes.outlines:  # the centre of a wall that wraps round the ego is no part of it
        small = other[:, LENGTH] * other[:, WIDTH] < 2 * ego[:, LENGTH] * ego[:, WIDTH]
        inside &= small | (np.diff(scenes.outlines.spans[rows])[:, 0] == 0)
    copies: Ints = rows[inside & (abs(velocity - ego[:, SPEED] - 1j * ego[:, LATERAL]) < 1.0)]
    return copies
