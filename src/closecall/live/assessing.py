"""From raw object lists and odometry to a report for every list."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from closecall.core.errors import InputError
from closecall.core.frames import HEADING, SECOND, Floats, FrameBatch
from closecall.core.notes import Note, Notes
from closecall.io.messages.layouts import Layout
from closecall.io.messages.objects import Lists
from closecall.io.recording import Faults
from closecall.io.statistics import InputStatistics
from closecall.io.synchronizer import Role, Synchronizer
from closecall.metrics import Behaviour
from closecall.pipeline import AssessedBatch, Chain, settings_digest
from closecall.serialization.threats import Report, State, coded, state_of
from closecall.settings import Settings

LOSSLESS_PATIENCE = 2.0  # s
LATEST = 5 * SECOND
"""No list is expected to come later than this after its stamp."""


class _Waiting(NamedTuple):
    is_read: bool
    """If so, the synchronizer holds the list."""
    received: float
    fault: str


def _key(role: Role, topic: str) -> str:
    return topic if role is Role.MODE else ""


class Assessing:
    """The threat node's work. Times named ``now`` are steady seconds, and shape no value."""

    def __init__(self, settings: Settings, behaviour: Behaviour) -> None:
        self.notes = Notes()
        self.lists = self.history = 0
        self.received = 0.0
        """When the list behind the latest report came."""
        self.statistics = InputStatistics(settings.timing.max_gap)
        self.problem = ""
        """What is wrong with the ego's messages, if anything."""
        self._sync = Synchronizer("the topics", settings, self.notes)
        self._chain = Chain(settings, behaviour, self.notes, zero_is_unset=True)
        self._settings = settings_digest(settings, behaviour)[0]
        self._waiting: deque[_Waiting] = deque()
        self._max_backlog = settings.live.max_backlog
        # Odometry later than this is too far from the list's stamp to be of use.
        self._patience = 2 * settings.timing.max_ego_age if self._max_backlog else LOSSLESS_PATIENCE

    @property
    def is_waiting(self) -> bool:
        """Whether a list is waiting for its odometry."""
        return bool(self._waiting)

    def report(
        self, stamp: int, state: State, detail: str, step: AssessedBatch | None = None
    ) -> Report:
        """Put the counts to a state."""
        counts = self.lists, self.notes[Note.DROPPED], self.history
        frames = self._sync.ego.frames.fixed, self._sync.ego.frames.vehicle
        return Report(stamp, state, detail, frames, self._settings, *counts, step)

    def expect(self, role: Role, topic: str, layout: Layout) -> None:
        """Get ready for a topic's messages. Except for modes, it takes the place of any before."""
        # A live node never stops for one bad value: it skips and counts it.
        self._sync.expect(role, _key(role, topic), [layout], Faults(topic, True, self.notes))

    @property
    def ego_from_tf(self) -> bool:
        """Whether tf gives the ego."""
        return self._sync.ego_from_tf

    def push(
        self, role: Role, messages: Sequence[bytes], clock: int, now: float = 0.0, topic: str = ""
    ) -> None:
        """Take in serialized messages, at this time of the node's clock."""
        if not messages:
            return
        if role is Role.EGO:
            self._push_ego(messages, clock)
            return
        self._sync.follow(role, clock)
        if role is Role.OBJECTS:
            self._push_lists(messages, clock, now)
        else:
            self._sync.push(role, _key(role, topic), messages, np.full(len(messages), clock))

    def _push_ego(self, messages: Sequence[bytes], clock: int) -> None:
        try:
            self._sync.push(Role.EGO, "", messages, np.full(len(messages), clock))
            self.problem = ""
        except InputError as error:
            self.problem = str(error)

    def _push_lists(self, messages: Sequence[bytes], clock: int, now: float) -> None:
        """If too many came at once, only the newest is read."""
        held = self._sync.waiting
        if 0 < self._max_backlog < len(messages):
            self._drop(len(self._waiting) + len(messages) - 1)
            self._waiting.clear()
            held.clear()
            messages = messages[-1:]
        for message in messages:
            count, invalid = len(held), self.notes[Note.INVALID_OBJECT]
            try:
                self._sync.push(Role.OBJECTS, "", [message], np.array([clock]))
            except InputError as error:
                fault = str(error)
            else:
                fault = Note.INVALID_OBJECT.value * (self.notes[Note.INVALID_OBJECT] > invalid)
                fault = fault if len(held) > count else "a list's bytes do not match its type"
            self._waiting.append(_Waiting(len(held) > count, now, fault))

    def refuse_lists(self, count: int, now: float, mixed: str) -> None:
        """Answer lists unread, as they or their ego may come from either of two publishers."""
        self.notes[Note.SEVERAL_SENDERS] += count
        self._waiting += [_Waiting(False, now, coded(Note.SEVERAL_SENDERS, mixed))] * count

    def _drop(self, count: int) -> None:
        self.lists += count
        self.notes[Note.DROPPED] += count

    def reports(self, now: float, clock: Callable[[], int]) -> Iterator[Report]:
        """Assess the lists whose odometry has come, or will not come any more."""
        while self._waiting:
            is_read, self.received, fault = self._waiting[0]
            # On a vehicle no threat waits for the mode or the plan; a replay can afford to.
            ready = not is_read or self._sync.is_ready(not self._max_backlog, not self.history)
            if not ready and now < self.received + self._patience:
                return
            self._waiting.popleft()
            if not is_read:
                self.lists += 1
                yield self.report(clock(), State.BAD_INPUT, fault)
                continue
            lists, ego, silences = self._sync.pop()
            yield from self._silent(silences)
            self.lists += 1
            report = self._assess(lists, ego, fault)
            yield report
            if report.step:  # after the report has gone out, so that it waits for nothing
                self.statistics.add(report.step.stretch.scenes)

    def silence(self, ended: bool) -> Iterator[Report]:
        """Follow the ego while no list comes: some seconds late, unless it has ``ended`` too."""
        return self._silent([] if self._waiting else self._sync.silence(0 if ended else LATEST))

    def _silent(self, batches: Sequence[FrameBatch]) -> Iterator[Report]:
        for step in (step for scenes in batches for step in self._chain.feed(scenes)):
            self.history += step.stretch.fresh
            for index, stamp in enumerate(step.tracked.scenes.stamp.tolist()):
                yield self.report(stamp, State.STALE, "no object list came", step.frame(index))

    def _assess(self, lists: Lists, ego: Floats, fault: str) -> Report:
        stamp, known = int(lists.stamp[0]), not np.isnan(ego[0, HEADING])
        try:
            scenes = self._sync.place(lists, ego)
        except InputError as error:
            return self.report(stamp, State.BAD_INPUT, str(error))
        if not len(scenes) and known:
            detail = coded(Note.NO_TRANSFORM, "no transform of the list's frame near its stamp")
            return self.report(stamp, State.BAD_INPUT, detail)
        if not len(scenes):
            detail = self.problem or "no state of the ego within timing.max_ego_age of the stamp"
            return self.report(stamp, State.NO_EGO, detail)
        steps = list(self._chain.feed(scenes))
        if not steps:
            return self.report(
                stamp, State.STALE, "the list is stamped no later than the one before"
            )
        self.history += steps[0].stretch.fresh
        if fault:
            # The object that is missing may be the threat.
            return self.report(stamp, State.BAD_INPUT, fault, steps[0])
        return self.report(stamp, *state_of(steps[0]), steps[0])
