"""Give each object list the ego's state at the list's own stamp."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from closecall.core.frames import (
    EGO_SIZE,
    HEADING,
    LATERAL,
    REWIND,
    SECOND,
    SPEED,
    YAW_RATE,
    Floats,
    FrameBatch,
    Ints,
    X,
    Y,
)
from closecall.core.notes import Note, Notes
from closecall.io.fixed_frame import FrameConverter
from closecall.io.messages.ego import EgoFrames, EgoStates
from closecall.io.messages.objects import Lists
from closecall.io.messages.tf import PATIENCE
from closecall.settings import Settings

NEVER = 2**63 - 1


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


class EgoMatcher:
    """Pairs two topics by their stamps, holding only a few seconds of each.

    Times of arrival serve one end: where stamps repeat, as in a looping bag, they tell the
    passes apart.
    """

    def __init__(self, converter: FrameConverter, settings: Settings, notes: Notes) -> None:
        self._converter, self._notes = converter, notes
        self._max_age = round(settings.timing.max_ego_age * SECOND)
        self._waiting: deque[Lists] = deque()
        self._stamp = self._arrival = np.zeros(0, np.int64)
        self._states = np.zeros((0, EGO_SIZE))
        self.frames: EgoFrames | None = None

    def add_ego(self, ego: EgoStates) -> None:
        """Take in the ego's states, in order of arrival."""
        if len(ego.stamp):
            self.frames = ego.frames
        self._stamp = np.concatenate([self._stamp, ego.stamp])
        self._arrival = np.concatenate([self._arrival, ego.arrival])
        self._states = np.concatenate([self._states, ego.states])

    def add_lists(self, lists: Lists) -> None:
        """Take in object lists, in order of arrival."""
        if len(lists.stamp):
            self._waiting.append(lists)

    def release(self, now: int = NEVER) -> Iterator[FrameBatch]:
        """Hand on the lists whose ego must have arrived by ``now``."""
        while self._waiting and self._waiting[0].arrival.max() < now - PATIENCE:
            lists = self._waiting.popleft()
            if self.frames:
                yield self._converter.place(lists, self._egos(lists), self.frames)
            else:
                self._notes[Note.NO_EGO] += len(lists.stamp)
        oldest = int(self._waiting[0].arrival.min()) if self._waiting else now
        self._converter.transforms.forget(oldest, NEVER)
        self._converter.modes.forget(oldest)
        self._converter.plans.forget(oldest)
        keep = self._arrival >= oldest - 2 * PATIENCE
        self._stamp, self._arrival = self._stamp[keep], self._arrival[keep]
        self._states = self._states[keep]

    def _egos(self, lists: Lists) -> Floats:
        count = len(lists.stamp)
        ego, delay = np.full((count, EGO_SIZE), np.nan), np.full(count, PATIENCE + 1)
        rewinds = np.flatnonzero(np.diff(self._stamp) < -REWIND) + 1
        for rows in np.split(np.arange(len(self._stamp)), rewinds) if len(self._stamp) else ():
            known, first = np.unique(self._stamp[rows], return_index=True)
            source = rows[first]
            states, nearest = states_at(lists.stamp, known, self._states[source], self._max_age)
            apart = np.abs(self._arrival[source[nearest]] - lists.arrival)
            better = (nearest >= 0) & (apart < delay)
            ego[better], delay[better] = states[better], apart[better]
        return ego
