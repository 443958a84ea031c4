"""Follow the ego while no object list comes, in a bag and live alike."""

import numpy as np

from closecall.core.frames import SECOND, STATE_SIZE, Floats, FrameBatch, Ints
from closecall.io.ego_matching import EgoHistory, EgoPass
from closecall.io.fixed_frame import shift_ahead
from closecall.io.modes import ModeMatcher

NEVER = 2**62
STEP = SECOND // 10
"""Of the ego's states in each such span of stamps, the first becomes a frame."""


class Silence:
    """Makes frames of the ego alone wherever the lists lie more than ``max_gap`` apart."""

    def __init__(self, ego: EgoHistory, modes: ModeMatcher, max_gap: float) -> None:
        self._ego, self._modes, self._max_gap = ego, modes, round(max_gap * SECOND)
        self._pass, self._heard, self._next = -1, 0, 0
        """A pass of the ego; the stamp of its last list or its start; that of the next frame."""

    def before(self, number: int, stamp: int) -> list[FrameBatch]:
        """The frames that lead up to a list in some pass, which is -1 if the list has no ego."""
        found = []
        if number > self._pass or (number == self._pass and stamp - self._heard > self._max_gap):
            for each in (each for each in self._ego.passes if self._pass <= each.number <= number):
                found += self._frames(each, stamp if each.number == number else None, NEVER)
        if number == self._pass and stamp > self._heard:
            self._heard, self._next = stamp, max(self._next, stamp + STEP // 2)
        return found

    def so_far(self, arrival: int = NEVER, lag: int = 0) -> list[FrameBatch]:
        """Those of states that arrived by some time, and lie some time before the newest."""
        found = []
        for each in (each for each in self._ego.passes if each.number >= self._pass):
            newest = each.newest - lag * (each is self._ego.passes[-1])
            stamps = each.between(-NEVER, newest, arrival)[0]
            if not len(stamps):
                break
            found += self._frames(each, None, int(stamps[-1]))
        return found

    def _frames(self, own: EgoPass, listed: int | None, last: int) -> list[FrameBatch]:
        """Up to a stamp, and to the next list if that is known."""
        if own.number != self._pass:
            self._pass, self._heard, self._next = own.number, own.first, own.first
        last = last if listed is None else listed - STEP // 2
        stamps, arrivals, states = own.between(self._next, last, NEVER)
        if (
            not len(stamps)
            or (stamps[-1] if listed is None else listed) - self._heard <= self._max_gap
        ):
            return []
        rows = np.unique(stamps // STEP, return_index=True)[1]
        self._next = (int(stamps[-1]) // STEP + 1) * STEP
        return [self._batch(stamps[rows], arrivals[rows], states[rows, :STATE_SIZE])]

    def _batch(self, stamps: Ints, arrivals: Ints, ego: Floats) -> FrameBatch:
        frames = self._ego.frames
        shift_ahead(ego, frames.centre_offset)
        return FrameBatch(
            stamps,
            ego,
            np.zeros(len(stamps) + 1, np.int64),
            np.zeros((0, STATE_SIZE)),
            np.zeros((0, 2), np.int64),
            np.zeros(0, np.uint8),
            frame_ids=(frames.fixed, frames.vehicle),
            mode=self._modes.at(stamps, arrivals),
            silent=np.ones(len(stamps), np.bool_),
        )
