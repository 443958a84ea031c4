"""Give each object list the ego's state at the list's own stamp."""

from itertools import count, pairwise

import numpy as np

from closecall.core.columns import Array
from closecall.core.frames import (
    EGO_SIZE,
    HEADING,
    LATERAL,
    REWIND,
    SECOND,
    SPEED,
    YAW_RATE,
    Bools,
    Floats,
    Ints,
    X,
    Y,
)
from closecall.io.messages.ego import EgoFrames, EgoStates
from closecall.io.messages.objects import Lists
from closecall.io.messages.tf import PATIENCE
from closecall.settings import Settings

KEPT = 2000
"""States that a node keeps, at least: 10 s at 200 Hz."""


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


class EgoPass:
    """The ego's states between two rewinds, by stamp. Of those with one stamp, the first counts."""

    def __init__(self, number: int, first: int) -> None:
        self.number, self.first, self.count = number, first, 0
        self._stamp, self._arrival = np.zeros((2, 0), np.int64)
        self._states: Floats = np.zeros((0, EGO_SIZE))

    @property
    def newest(self) -> int:
        """The last stamp."""
        return int(self._stamp[self.count - 1])

    def add(self, stamp: Ints, arrival: Ints, states: Floats, rising: bool) -> None:
        """Take in states, which are sorted unless their stamps are ``rising``."""
        start, stop = self.count, self.count + len(stamp)
        if stop > len(self._stamp):
            self._stamp, self._arrival, self._states = (
                np.resize(each, (2 * stop, *each.shape[1:])) for each in self._arrays()
            )
        new, self.count = slice(start, stop), stop
        self._stamp[new], self._arrival[new], self._states[new] = stamp, arrival, states
        if not rising or (start and stamp[0] <= self._stamp[start - 1]):
            start = int(self._stamp[:start].searchsorted(stamp.min()))
            self.keep(start + np.unique(self._stamp[start:stop], return_index=True)[1], start)

    def _arrays(self) -> tuple[Array, ...]:
        return self._stamp, self._arrival, self._states

    def keep(self, rows: Ints, start: int = 0) -> None:
        """From ``start`` on, hold only these rows."""
        self.count = start + len(rows)
        for each in self._arrays():
            each[start : self.count] = each[rows]

    def forget(self, arrival: int) -> None:
        """Drop those that arrived before this time."""
        self.keep(np.flatnonzero(self._arrival[: self.count] >= arrival))

    def between(self, first: int, last: int, arrival: int) -> tuple[Ints, Ints, Floats]:
        """The stamps, arrivals and states in a span of stamps, up to one that arrived later."""
        start, stop = self._stamp[: self.count].searchsorted([first, last + 1])
        late = self._arrival[start:stop] > arrival
        rows = slice(start, start + late.argmax() if late.any() else stop)
        return self._stamp[rows], self._arrival[rows], self._states[rows]

    def at(self, stamps: Ints, max_age: int) -> tuple[Floats, Bools, Ints]:
        """The states, whether each is near enough to a known one, and when that one arrived."""
        known = slice(self.count)
        states, nearest = states_at(stamps, self._stamp[known], self._states[known], max_age)
        return states, nearest >= 0, self._arrival[nearest]


class EgoHistory:
    """The last seconds of the ego's states. Stamps repeat in a loop, so it holds them by pass.

    In a bag, the times of arrival tell which pass a list belongs to. A node's clock may go back
    with the stamps, so there it is the order in which the two topics rewind.
    """

    def __init__(self, settings: Settings, live: bool) -> None:
        self._max_age, self._live = round(settings.timing.max_ego_age * SECOND), live
        self.passes: list[EgoPass] = []
        self._numbers, self._last_state = count(), 0
        self._lags: list[int] = []
        self._last_list: int | None = None
        self._ego_ahead = self.is_known = False
        self.frames = EgoFrames("map", settings.input.vehicle_frame, settings.ego.centre_offset)

    def add(self, ego: EgoStates) -> None:
        """Take in the ego's states, in order of arrival."""
        if not (stamps := ego.stamp.tolist()):
            return
        if self._live and ego.frames.fixed != self.frames.fixed:  # a better topic has appeared
            self.passes, self._ego_ahead = [], False
        self.frames, self.is_known = ego.frames, True
        if not self._live:
            self._lags += (ego.arrival - ego.stamp)[:: len(stamps) // 9 + 1].tolist()
        if not self.passes:
            self.passes, self._last_state = [EgoPass(next(self._numbers), stamps[0])], stamps[0] - 1
        if len(stamps) == 1 and stamps[0] > self._last_state:  # as nearly always in a node
            self.passes[-1].add(ego.stamp, ego.arrival, ego.states, True)
        else:
            self._add_runs(ego, stamps)
        self._last_state, current = stamps[-1], self.passes[-1]
        if self._live:
            del self.passes[:-2]
            if current.count >= 2 * KEPT:
                current.keep(np.arange(current.count - KEPT, current.count))

    @property
    def lag(self) -> float:
        """How long after their stamps a bag recorded them."""
        return float(np.median(self._lags))

    def _add_runs(self, ego: EgoStates, stamps: list[int]) -> None:
        steps = [after - before for before, after in pairwise([self._last_state, *stamps])]
        rewinds, rising = [at for at, step in enumerate(steps) if step < -REWIND], min(steps) > 0
        for run, (start, stop) in enumerate(pairwise([0, *rewinds, len(stamps)])):
            if run:
                self.passes.append(EgoPass(next(self._numbers), stamps[start]))
                self._ego_ahead = True
            if start < stop:
                rows = slice(start, stop)
                self.passes[-1].add(ego.stamp[rows], ego.arrival[rows], ego.states[rows], rising)

    def forget(self, arrival: int) -> None:
        """Drop the states that were recorded before this time."""
        for each in self.passes:
            each.forget(arrival)
        self.passes = [each for each in self.passes if each.count]

    def by_arrival(self, lists: Lists) -> tuple[Floats, Ints]:
        """The ego of each list and its pass, the one recorded nearest to it; NaN and -1 if none."""
        size = len(lists.stamp)
        ego, delay = np.full((size, EGO_SIZE), np.nan), np.full(size, PATIENCE + 1)
        numbers = np.full(size, -1)
        for each in self.passes:
            states, near, arrival = each.at(lists.stamp, self._max_age)
            apart = np.abs(arrival - lists.arrival)
            better = near & (apart < delay)
            ego[better], delay[better], numbers[better] = states[better], apart[better], each.number
        return ego, numbers

    def _rewinds(self, stamp: int) -> bool:
        return self._last_list is not None and stamp < self._last_list - REWIND

    def _of_previous_pass(self, stamp: int) -> bool:
        ahead = self._ego_ahead and not self._rewinds(stamp)
        return ahead and stamp > self.passes[-1].newest + REWIND

    def is_ready(self, stamp: int) -> bool:
        """Whether all the states that the next list will get have come."""
        if not self.passes or (self._rewinds(stamp) and not self._ego_ahead):
            return False
        return stamp <= self.passes[-1].newest or self._of_previous_pass(stamp)

    def in_order(self, lists: Lists) -> tuple[Floats, int]:
        """The ego of the next list and its pass; NaN and -1 if there is none near it."""
        late = self._of_previous_pass(int(lists.stamp[0]))
        self._last_list, self._ego_ahead = int(lists.stamp[0]), late
        if self.passes:
            own = self.passes[-2 if late else -1]
            ego, near, _ = own.at(lists.stamp, self._max_age)
            if near[0]:
                return ego, own.number
        return np.full((1, EGO_SIZE), np.nan), -1
