"""Give each object list the ego's state at the list's own stamp."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from closecall.errors import InputError
from closecall.notes import Note, Notes
from closecall.scene import (
    HEADING,
    LATERAL,
    REWIND,
    SECOND,
    SPEED,
    STATE_SIZE,
    YAW_RATE,
    Floats,
    Ints,
    Scenes,
    X,
    Y,
)
from closecall.settings import Settings
from closecall.sources.fields import EgoStates, Lists

NEVER = np.iinfo(np.int64).max


def states_at(stamps: Ints, known: Ints, states: Floats, max_age: int) -> tuple[Floats, Ints]:
    """Interpolate states at sorted, distinct stamps, or carry the nearest on for a moment.

    Returns:
        The states, and for each the index of the nearest known one, or -1 if that is too far.
    """
    after = np.minimum(np.searchsorted(known, stamps), len(known) - 1)
    before = np.where(known[after] > stamps, np.maximum(after - 1, 0), after)
    nearest = np.where(stamps - known[before] <= known[after] - stamps, before, after)
    span, age = known[after] - known[before], stamps - known[nearest]
    result = states[nearest]

    between = (span > 0) & (span <= 2 * max_age)
    a, b = states[before[between]], states[after[between]]
    change = b - a
    change[:, HEADING] = (change[:, HEADING] + np.pi) % (2 * np.pi) - np.pi
    share = (stamps - known[before])[between] / span[between]
    result[between] = a + share[:, None] * change

    beyond = ~between & (age != 0)
    if beyond.any():
        state, dt = result[beyond], age[beyond] / SECOND
        turn = np.nan_to_num(state[:, YAW_RATE]) * dt
        velocity = state[:, SPEED] + 1j * np.nan_to_num(state[:, LATERAL])
        moved = velocity * dt * np.exp(1j * (state[:, HEADING] + turn / 2))
        state[:, X] += moved.real
        state[:, Y] += moved.imag
        state[:, HEADING] += turn
        result[beyond] = state
    return result, np.where((np.abs(age) <= max_age) & ~np.isnan(result[:, X]), nearest, -1)


def shift_ahead(states: Floats, offset: float) -> None:
    """Move states, in place, to the point of the same vehicle that lies this far ahead."""
    states[:, X] += offset * np.cos(states[:, HEADING])
    states[:, Y] += offset * np.sin(states[:, HEADING])
    states[:, LATERAL] += offset * states[:, YAW_RATE]


def check_frames(origin: str, frame_ids: set[str]) -> None:
    """Refuse to compare positions from different frames."""
    if len(frame_ids) > 1:
        names = " and ".join(repr(name) for name in sorted(frame_ids))
        raise InputError(
            f"{origin}: objects and odometry are in different frames ({names}). Choose topics in"
            " one fixed frame."
        )


class Aligner:
    """Pairs two topics by their stamps, holding only a few seconds of each.

    Times of arrival serve one end: where stamps repeat, as in a looping bag, they tell the
    passes apart.
    """

    PATIENCE = 10 * SECOND
    """How much earlier or later than a list its odometry may have been recorded."""

    def __init__(self, origin: str, settings: Settings, notes: Notes) -> None:
        self._origin, self._notes = origin, notes
        self._max_age = round(settings.timing.max_ego_age * SECOND)
        self._offset = settings.ego.centre_offset
        self._waiting: deque[Lists] = deque()
        self._stamp = self._arrival = np.zeros(0, np.int64)
        self._states = np.zeros((0, STATE_SIZE))
        self._frame_ids: set[str] = set()
        self._names = "", ""

    def add_ego(self, ego: EgoStates) -> None:
        """Take in odometry, in order of arrival."""
        self._check_frames(ego.frame_ids)
        if len(ego.stamp):
            self._names = min(ego.frame_ids), ego.vehicle_frame
        self._stamp = np.concatenate([self._stamp, ego.stamp])
        self._arrival = np.concatenate([self._arrival, ego.arrival])
        self._states = np.concatenate([self._states, ego.states])

    def add_lists(self, lists: Lists) -> None:
        """Take in object lists, in order of arrival."""
        self._check_frames(lists.frame_ids)
        if len(lists.scenes):
            self._waiting.append(lists)

    def release(self, now: int = NEVER) -> Iterator[Scenes]:
        """Hand on the lists whose odometry must have arrived by ``now``."""
        while self._waiting and self._waiting[0].arrival.max() < now - self.PATIENCE:
            yield self._pair(self._waiting.popleft())
        oldest = self._waiting[0].arrival.min() if self._waiting else now
        keep = self._arrival >= oldest - 2 * self.PATIENCE
        self._stamp, self._arrival = self._stamp[keep], self._arrival[keep]
        self._states = self._states[keep]

    def _check_frames(self, frame_ids: set[str]) -> None:
        self._frame_ids |= frame_ids
        check_frames(self._origin, self._frame_ids)

    def _pair(self, lists: Lists) -> Scenes:
        scenes = lists.scenes
        ego, delay = scenes.ego.copy(), np.full(len(scenes), self.PATIENCE + 1)
        rewinds = np.flatnonzero(np.diff(self._stamp) < -REWIND) + 1
        for rows in np.split(np.arange(len(self._stamp)), rewinds) if len(self._stamp) else ():
            known, first = np.unique(self._stamp[rows], return_index=True)
            source = rows[first]
            states, nearest = states_at(scenes.stamp, known, self._states[source], self._max_age)
            apart = np.abs(self._arrival[source[nearest]] - lists.arrival)
            better = (nearest >= 0) & (apart < delay)
            ego[better], delay[better] = states[better], apart[better]

        shift_ahead(ego, self._offset)
        found = (delay <= self.PATIENCE) & ~np.isnan(ego[:, X])
        self._notes[Note.NO_EGO] += int((~found).sum())
        return replace(scenes, ego=ego, frame_ids=self._names).keep_frames(found)
