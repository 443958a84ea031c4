"""From raw object lists and odometry to a report for every list."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from closecall.errors import InputError
from closecall.live.pairing import Pairing
from closecall.notes import Note, Notes
from closecall.pipeline import Chain, Step, shaping
from closecall.scene import Ints
from closecall.settings import Settings
from closecall.sources.fields import EgoStates, Lists
from closecall.threat import Behaviour
from closecall.wire.threats import Report, State, state_of

LOSSLESS_PATIENCE = 2.0  # s


class _Waiting(NamedTuple):
    lists: Lists
    received: float
    skipped: int


class Assessing:
    """The threat node's work. Times named ``now`` are steady seconds, and shape no value."""

    def __init__(self, settings: Settings, behaviour: Behaviour) -> None:
        self.notes = Notes()
        self.lists = self.history = 0
        self.received = 0.0
        """When the list behind the latest report came."""
        self.read_lists: Callable[[Sequence[bytes], Ints], Lists]
        self.read_ego: Callable[[Sequence[bytes], Ints], EgoStates]
        self._chain = Chain(settings, behaviour, self.notes, zero_is_unset=True)
        self._pairing = Pairing("the topics", settings)
        self._settings = shaping(settings, behaviour)[0]
        self._waiting: deque[_Waiting] = deque()
        self._max_backlog = settings.live.max_backlog
        # Odometry later than this is too far from the list's stamp to be of use.
        self._patience = 2 * settings.timing.max_ego_age if self._max_backlog else LOSSLESS_PATIENCE

    @property
    def is_waiting(self) -> bool:
        """Whether a list is waiting for its odometry."""
        return bool(self._waiting)

    def report(self, stamp: int, state: State, detail: str, step: Step | None = None) -> Report:
        """Put the counts to a state."""
        counts = self.lists, self.notes[Note.DROPPED], self.history
        return Report(stamp, state, detail, self._pairing.frame_ids, self._settings, *counts, step)

    def add_odometry(self, messages: Sequence[bytes]) -> None:
        """Take in serialized odometry."""
        if messages:
            self._pairing.add(self.read_ego(messages, np.zeros(len(messages), np.int64)))

    def add_lists(self, messages: Sequence[bytes], now: float) -> None:
        """Take in serialized lists. If too many came at once, only the newest."""
        if 0 < self._max_backlog < len(messages):
            self._drop(len(self._waiting) + len(messages) - 1)
            self._waiting.clear()
            messages = messages[-1:]
        for message in messages:
            before = self.notes[Note.INVALID_OBJECT]
            lists = self.read_lists([message], np.zeros(1, np.int64))
            self._waiting.append(_Waiting(lists, now, self.notes[Note.INVALID_OBJECT] - before))

    def _drop(self, count: int) -> None:
        self.lists += count
        self.notes[Note.DROPPED] += count

    def reports(self, now: float, clock: Callable[[], int]) -> Iterator[Report]:
        """Assess the lists whose odometry has come, or will not come any more."""
        while self._waiting:
            lists, self.received, skipped = self._waiting[0]
            stamp = int(lists.scenes.stamp[0]) if len(lists.scenes) else None
            if not (
                stamp is None
                or self._pairing.is_ready(stamp)
                or now >= self.received + self._patience
            ):
                return
            self._waiting.popleft()
            self.lists += 1
            if stamp is None:
                yield self.report(clock(), State.BAD_INPUT, "a list's bytes do not match its type")
            else:
                yield self._assess(lists, stamp, skipped)

    def _assess(self, lists: Lists, stamp: int, skipped: int) -> Report:
        try:
            scenes = self._pairing.pair(lists)
        except InputError as error:
            return self.report(stamp, State.BAD_INPUT, str(error))
        if scenes is None:
            self.notes[Note.NO_EGO] += 1
            detail = "no odometry within timing.max_ego_age of the list's stamp"
            return self.report(stamp, State.NO_EGO, detail)
        steps = list(self._chain.feed(scenes))
        if not steps:
            return self.report(
                stamp, State.STALE, "the list is stamped no later than the one before"
            )
        self.history += steps[0].stretch.fresh
        if skipped:
            # The object that is missing may be the threat.
            return self.report(stamp, State.BAD_INPUT, Note.INVALID_OBJECT.value, steps[0])
        return self.report(stamp, *state_of(steps[0]), steps[0])
