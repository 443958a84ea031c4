"""Give each object list the ego, transforms, mode and plan of its stamp, in a bag and live."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from enum import Enum, auto
from functools import partial

import numpy as np

from closecall.core.frames import Floats, FrameBatch, Ints, joined
from closecall.core.notes import Note, Notes
from closecall.io.ego_matching import EgoHistory
from closecall.io.fixed_frame import FrameConverter
from closecall.io.messages import tf
from closecall.io.messages.ego import EgoReader
from closecall.io.messages.families import list_reader
from closecall.io.messages.layouts import Layout
from closecall.io.messages.objects import ListReader, Lists
from closecall.io.modes import ModeReader
from closecall.io.plans import PlanReader
from closecall.io.recording import Faults
from closecall.io.silence import NEVER, Silence
from closecall.settings import Settings


class Role(Enum):
    """What a topic is read for."""

    OBJECTS = auto()
    EGO = auto()
    TF = auto()
    TF_STATIC = auto()
    MODE = auto()
    PLAN = auto()


def names_tf(topic: str) -> bool:
    """Whether ``input.odometry`` asks for tf."""
    return topic.rsplit("/", 1)[-1] == "tf"


def tf_role(topic: str) -> Role:
    """Tell a topic of static transforms by its own name, whatever its namespace."""
    return Role.TF_STATIC if "static" in topic.rsplit("/", 1)[-1] else Role.TF


class Synchronizer:
    """Decodes the messages of all topics, and holds each list until it can be placed.

    A bag has ``release``, which waits for seconds and then places whole batches. A node cannot
    wait so long: it asks ``is_ready`` of each list, and takes it with ``pop``.
    """

    def __init__(
        self, origin: str, settings: Settings, notes: Notes, ego_topic: Hashable = None
    ) -> None:
        """A bag names the topic that gives the ego. A node learns it as the topics appear."""
        self._settings, self._notes, self._ego_topic = settings, notes, ego_topic
        self.converter = FrameConverter(origin, settings, notes)
        self.ego = EgoHistory(settings, live=ego_topic is None)
        self._silence = Silence(self.ego, self.converter.modes, settings.timing.max_gap)
        self.waiting: deque[Lists] = deque()
        self._takers: dict[tuple[Role, Hashable], Callable[[Sequence[bytes], Ints], None]] = {}
        self._has_pose = False

    def expect(self, role: Role, topic: Hashable, layouts: list[Layout], faults: Faults) -> None:
        """Get ready for a topic's messages."""
        settings, converter = self._settings, self.converter
        take: Callable[[Sequence[bytes], Ints], None]
        if role is Role.OBJECTS:
            take = partial(self._take_lists, list_reader(layouts, settings, faults))
        elif role is Role.EGO:
            read = EgoReader(layouts, settings, faults)
            take, self._has_pose = partial(self._take_ego, read), read.has_pose
        elif role is Role.MODE:
            converter.modes.expect(topic, ModeReader(layouts[0], settings, self._notes))
            take = partial(converter.modes.add, topic)
        elif role is Role.PLAN:
            converter.plans.read = PlanReader(layouts[0], settings, self._notes)
            take = converter.plans.add
        else:
            moves = converter.transforms.reader(layouts, faults, role is Role.TF_STATIC)
            take = partial(self._take_transforms, moves, topic)
        self._takers[role, topic] = take

    def push(self, role: Role, topic: Hashable, messages: Sequence[bytes], arrival: Ints) -> None:
        """Take in a topic's next serialized messages. Many at once are decoded faster."""
        self._takers[role, topic](messages, arrival)

    def _take_lists(self, read: ListReader, messages: Sequence[bytes], arrival: Ints) -> None:
        if len((lists := read(messages, arrival)).stamp):
            self.waiting.append(lists)

    def _take_ego(self, read: EgoReader, messages: Sequence[bytes], arrival: Ints) -> None:
        if self._ego_topic is not None or not self.ego_from_tf:
            self.ego.add(read(messages, arrival))

    def _take_transforms(
        self, read: tf.TransformReader, topic: Hashable, messages: Sequence[bytes], arrival: Ints
    ) -> None:
        moves = read(messages, arrival)
        carries = self.ego_from_tf if self._ego_topic is None else topic == self._ego_topic
        if carries and (ego := self.converter.transforms.ego(moves)):
            self.ego.add(ego)

    @property
    def ego_from_tf(self) -> bool:
        """Whether tf gives a node the ego. As in a bag, a pose comes first and a twist last."""
        named = self._settings.input.odometry
        if named or self._settings.motion.type:
            return names_tf(named)
        return not self._has_pose and self.converter.transforms.carrier() is not None

    def release(self, now: int = NEVER) -> Iterator[FrameBatch]:
        """Hand on the lists whose ego must have been recorded by ``now``, and the silences."""
        while self.waiting and self.waiting[0].arrival.max() < now - tf.PATIENCE:
            lists = self.waiting.popleft()
            if self.ego.is_known:
                yield self._with_silences(lists, *self.ego.by_arrival(lists))
            else:
                self._notes[Note.NO_EGO] += len(lists.stamp)
        oldest = min([now, *(int(each.arrival.min()) for each in self.waiting)])
        yield from self._silence.so_far(arrival=oldest - tf.PATIENCE)
        self.ego.forget(self._forget(now, NEVER) - 2 * tf.PATIENCE)

    def _with_silences(self, lists: Lists, ego: Floats, passes: Ints) -> FrameBatch:
        scenes, stamps = self.place(lists, ego), lists.stamp.tolist()
        parts, done = list[FrameBatch](), 0
        for at, (number, stamp) in enumerate(zip(passes.tolist(), stamps, strict=True)):
            if silences := self._silence.before(number, stamp):
                placed = int(np.count_nonzero(self.converter.placed[:at]))
                parts, done = [*parts, scenes.cut(done, placed), *silences], placed
        return joined([*parts, scenes.cut(done, len(scenes))]) if parts else scenes

    def silence(self, lag: int) -> list[FrameBatch]:
        """For a node that gets no lists: the ego's frames, up to some time before its newest."""
        return self._silence.so_far(lag=lag)

    def follow(self, role: Role, clock: int) -> None:
        """Keep up with a node's clock, which may have been reset, as messages of a role come."""
        if role is Role.OBJECTS:
            self.converter.modes.turn_back(clock)
            self.converter.plans.latest.turn_back(clock)
        else:
            self._forget(clock, clock)

    def _forget(self, now: int, newest: int) -> int:
        oldest = min([now, *(int(each.arrival.min()) for each in self.waiting)])
        self.converter.transforms.forget(oldest, newest)
        self.converter.modes.forget(oldest)
        self.converter.plans.forget(oldest)
        return oldest

    def is_ready(self, patient: bool, first: bool) -> bool:
        """Whether the next list's ego has come and, if ``patient``, its mode and its plan."""
        stamp, slow = int(self.waiting[0].stamp[0]), (self.converter.modes, self.converter.plans)
        told = not patient or all(each.is_ready(stamp, first) for each in slow)
        return told and self.ego.is_ready(stamp)

    def pop(self) -> tuple[Lists, Floats, list[FrameBatch]]:
        """Take the next list, ready or not, with its ego or NaN, and the silence before it."""
        lists = self.waiting.popleft()
        ego, number = self.ego.in_order(lists)
        return lists, ego, self._silence.before(number, int(lists.stamp[0]))

    def place(self, lists: Lists, ego: Floats) -> FrameBatch:
        """Make frames of the lists that have an ego and a transform."""
        return self.converter.place(lists, ego, self.ego.frames)
