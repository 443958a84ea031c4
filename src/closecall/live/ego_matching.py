"""Pair lists with odometry as they come, to the same effect as a bag's ``EgoMatcher``."""

import numpy as np

from closecall.core.frames import EGO_SIZE, REWIND, SECOND, Floats
from closecall.io.ego_matching import states_at
from closecall.io.messages.ego import EgoFrames, EgoStates
from closecall.io.messages.objects import Lists
from closecall.settings import Settings

HISTORY = 2000
"""Odometry messages kept, at least: 10 s at 200 Hz."""


class _Pass:
    """Odometry with rising stamps."""

    def __init__(self) -> None:
        self.stamps, self.states = (
            np.zeros(2 * HISTORY, np.int64),
            np.zeros((2 * HISTORY, EGO_SIZE)),
        )
        self.count = 0

    @property
    def newest(self) -> int:
        return int(self.stamps[self.count - 1])

    def add(self, stamp: int, state: Floats) -> None:
        if self.count == len(self.stamps):
            self.stamps[:HISTORY], self.states[:HISTORY] = (
                self.stamps[HISTORY:],
                self.states[HISTORY:],
            )
            self.count = HISTORY
        at = end = self.count
        if end and stamp <= self.newest:
            at = int(np.searchsorted(self.stamps[:end], stamp))
            if self.stamps[at] == stamp:
                return
            self.stamps[at + 1 : end + 1], self.states[at + 1 : end + 1] = (
                self.stamps[at:end],
                self.states[at:end],
            )
        self.stamps[at], self.states[at], self.count = stamp, state, end + 1


class LiveEgoMatcher:
    """After a rewind either topic may come first, so it keeps track of which is ahead."""

    def __init__(self, settings: Settings) -> None:
        self._max_age = round(settings.timing.max_ego_age * SECOND)
        self._previous, self._current = _Pass(), _Pass()
        self._last_list: int | None = None
        self._odometry_ahead = False
        self.frames = EgoFrames("map", settings.input.vehicle_frame, settings.ego.centre_offset)

    def add(self, ego: EgoStates) -> None:
        """Take in the ego's states. Those of another fixed frame take the place of all before."""
        if len(ego.stamp):
            if ego.frames.fixed != self.frames.fixed:
                self._previous, self._current, self._odometry_ahead = _Pass(), _Pass(), False
            self.frames = ego.frames
        for stamp, state in zip(ego.stamp.tolist(), ego.states, strict=True):
            if self._current.count and stamp < self._current.newest - REWIND:
                self._previous, self._current, self._odometry_ahead = self._current, _Pass(), True
            self._current.add(stamp, state)

    def _rewinds(self, stamp: int) -> bool:
        return self._last_list is not None and stamp < self._last_list - REWIND

    def _of_previous_pass(self, stamp: int) -> bool:
        return (
            self._odometry_ahead
            and not self._rewinds(stamp)
            and stamp > self._current.newest + REWIND
        )

    def is_ready(self, stamp: int) -> bool:
        """Whether all the odometry that this list will get has come."""
        if not self._current.count or (self._rewinds(stamp) and not self._odometry_ahead):
            return False
        return stamp <= self._current.newest or self._of_previous_pass(stamp)

    def ego_for(self, lists: Lists) -> Floats:
        """The ego at one list's stamp; NaN if there is none near it."""
        late = self._of_previous_pass(int(lists.stamp[0]))
        source = self._previous if late else self._current
        self._last_list, self._odometry_ahead = int(lists.stamp[0]), late
        if source.count:
            known = slice(source.count)
            ego, nearest = states_at(
                lists.stamp, source.stamps[known], source.states[known], self._max_age
            )
            if nearest[0] >= 0:
                return ego
        return np.full((1, EGO_SIZE), np.nan)
