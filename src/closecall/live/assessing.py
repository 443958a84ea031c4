"""From raw object lists and odometry to a report for every list."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from closecall.core.errors import InputError
from closecall.core.frames import HEADING
from closecall.core.notes import Note, Notes
from closecall.io.fixed_frame import FrameConverter
from closecall.io.messages import tf
from closecall.io.messages.ego import EgoReader
from closecall.io.messages.families import list_reader
from closecall.io.messages.layouts import Layout
from closecall.io.messages.mode import ModeReader
from closecall.io.messages.objects import ListReader, Lists
from closecall.io.messages.plan import PlanReader
from closecall.io.recording import Faults
from closecall.io.statistics import InputStatistics
from closecall.live.ego_matching import LiveEgoMatcher
from closecall.metrics import Behaviour
from closecall.pipeline import AssessedBatch, Chain, settings_digest
from closecall.serialization.threats import Report, State, state_of
from closecall.settings import Settings

LOSSLESS_PATIENCE = 2.0  # s


def names_tf(topic: str) -> bool:
    """Whether ``input.odometry`` asks for tf."""
    return topic.rsplit("/", 1)[-1] == "tf"


class _Waiting(NamedTuple):
    lists: Lists | None
    received: float
    fault: str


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
        self._given, self._converter = settings, FrameConverter("the topics", settings, self.notes)
        self._read_lists: ListReader
        self._read_ego: EgoReader | None = None
        self._read_tf: dict[bool, tf.TransformReader] = {}
        self._chain = Chain(settings, behaviour, self.notes, zero_is_unset=True)
        self._matcher = LiveEgoMatcher(settings)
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
        frames = self._matcher.frames.fixed, self._matcher.frames.vehicle
        return Report(stamp, state, detail, frames, self._settings, *counts, step)

    def expect(self, role: str, topic: str, layout: Layout) -> None:
        """Get ready for the messages of objects, ego, mode, plan, tf or tf_static."""
        # A live node never stops for one bad value: it skips and counts it.
        faults = Faults(topic, True, self.notes)
        if role == "objects":
            self._read_lists = list_reader([layout], self._given, faults)
        elif role == "ego":
            self._read_ego = EgoReader([layout], self._given, faults)
        elif role == "mode":
            self._converter.modes.expect(topic, ModeReader(layout, self._given, self.notes))
        elif role == "plan":
            self._converter.plans.read = PlanReader(layout, self._given, self.notes)
        else:
            static = role == "tf_static"
            self._read_tf[static] = self._converter.transforms.reader([layout], faults, static)

    @property
    def ego_from_tf(self) -> bool:
        """Whether tf gives the ego. As in a bag, a pose comes first and a twist last."""
        named = self._given.input.odometry
        if named or self._given.motion.type:
            return names_tf(named)
        posed = self._read_ego is not None and self._read_ego.has_pose
        return not posed and self._converter.transforms.carrier() is not None

    def add_odometry(self, messages: Sequence[bytes], clock: int) -> None:
        """Take in the ego's serialized states, at this time of the node's clock."""
        if messages and self._read_ego and not self.ego_from_tf:
            try:
                self._matcher.add(self._read_ego(messages, np.full(len(messages), clock)))
                self.problem = ""
            except InputError as error:
                self.problem = str(error)

    def add_transforms(self, messages: Sequence[bytes], clock: int, static: bool) -> None:
        """Take in serialized transforms."""
        if messages:
            moves = self._read_tf[static](messages, np.full(len(messages), clock))
            if self.ego_from_tf and (ego := self._converter.transforms.ego(moves)):
                self._matcher.add(ego)
            self._converter.transforms.forget(clock, clock)

    def add_modes(self, topic: str, messages: Sequence[bytes], clock: int) -> None:
        """Take in serialized driving modes."""
        if messages:
            self._converter.modes.add(topic, messages, np.full(len(messages), clock))
            self._converter.modes.forget(self._oldest(clock))

    def add_plans(self, messages: Sequence[bytes], clock: int) -> None:
        """Take in the ego's serialized plans."""
        if messages:
            self._converter.plans.add(messages, np.full(len(messages), clock))
            self._converter.plans.forget(self._oldest(clock))

    def _oldest(self, clock: int) -> int:
        return min([clock, *(int(each.lists.arrival[0]) for each in self._waiting if each.lists)])

    def add_lists(self, messages: Sequence[bytes], now: float, clock: int) -> None:
        """Take in serialized lists. If too many came at once, only the newest."""
        if 0 < self._max_backlog < len(messages):
            self._drop(len(self._waiting) + len(messages) - 1)
            self._waiting.clear()
            messages = messages[-1:]
        self._converter.modes.turn_back(clock)
        self._converter.plans.latest.turn_back(clock)
        for message in messages:
            before = self.notes[Note.INVALID_OBJECT]
            try:
                lists = self._read_lists([message], np.array([clock]))
                fault = Note.INVALID_OBJECT.value * (self.notes[Note.INVALID_OBJECT] > before)
            except InputError as error:
                self._waiting.append(_Waiting(None, now, str(error)))
                continue
            if len(lists.stamp):
                self._waiting.append(_Waiting(lists, now, fault))
            else:
                self._waiting.append(_Waiting(None, now, "a list's bytes do not match its type"))

    def refuse_lists(self, count: int, now: float, mixed: str) -> None:
        """Answer lists unread, as they or their ego may come from either of two publishers."""
        self.notes[Note.SEVERAL_SENDERS] += count
        self._waiting += [_Waiting(None, now, f"{Note.SEVERAL_SENDERS.value}: {mixed}")] * count

    def _drop(self, count: int) -> None:
        self.lists += count
        self.notes[Note.DROPPED] += count

    def reports(self, now: float, clock: Callable[[], int]) -> Iterator[Report]:
        """Assess the lists whose odometry has come, or will not come any more."""
        while self._waiting:
            lists, self.received, fault = self._waiting[0]
            ready = lists is None or self._is_ready(int(lists.stamp[0]))
            if not ready and now < self.received + self._patience:
                return
            self._waiting.popleft()
            self.lists += 1
            if lists is None:
                yield self.report(clock(), State.BAD_INPUT, fault)
                continue
            report = self._assess(lists, int(lists.stamp[0]), fault)
            yield report
            if report.step:  # after the report has gone out, so that it waits for nothing
                self.statistics.add(report.step.stretch.scenes)

    def _is_ready(self, stamp: int) -> bool:
        # On a vehicle no threat waits for the mode or the plan; a replay can afford to.
        slow, first = (self._converter.modes, self._converter.plans), not self.history
        told = self._max_backlog > 0 or all(each.is_ready(stamp, first) for each in slow)
        return told and self._matcher.is_ready(stamp)

    def _assess(self, lists: Lists, stamp: int, fault: str) -> Report:
        ego = self._matcher.ego_for(lists)
        known = not np.isnan(ego[0, HEADING])
        try:
            scenes = self._converter.place(lists, ego, self._matcher.frames)
        except InputError as error:
            return self.report(stamp, State.BAD_INPUT, str(error))
        if not len(scenes) and known:
            return self.report(stamp, State.BAD_INPUT, Note.NO_TRANSFORM.value)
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
