"""The replay node: plays a bag with /clock, and can hold back for the other nodes."""

import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from closecall_ros.msg import Threats
from rclpy.duration import Duration
from rclpy.qos import DurabilityPolicy, QoSProfile
from rosgraph_msgs.msg import Clock
from std_msgs.msg import UInt64

from closecall.ros.interfaces import message_class
from closecall.ros.node import OK, PROGRESS, THREATS, THREATS_QOS, WARN, BaseNode
from closecall.scene import SECOND
from closecall.sources import open_input
from closecall.sources.bag import Bag
from closecall.support.errors import InputError
from closecall.wire.threats import ReportReader

WINDOW = 20
"""Lists that may be under way. Far fewer than any queue holds, so none overflows."""
CLOCK_STEP = SECOND // 100
STALL = 30.0  # s without progress before giving up
POLL = 0.05  # s
MODE_WAIT = 10.0  # s for the threat node to find the driving mode


class ReplayNode(BaseNode):
    """Plays every topic whose type is installed."""

    def __init__(self) -> None:
        super().__init__("replay")
        self._replay = self.settings.replay
        if not self._replay.bag:
            raise InputError("replay.bag is not set. Name a bag, as in bag:=PATH.")
        path = Path(self._replay.bag).expanduser()
        bag = open_input(path, self.settings)
        if not isinstance(bag, Bag):
            raise InputError(f"{path}: a table cannot be played. Name a bag.")
        recording = bag.recordings(None)[0]
        self._bag, self._lists_topic = bag, recording.objects
        self._modes = recording.modes
        self._needed = [recording.objects, recording.ego]
        if any(
            topic.definition.encoding != "cdr" for topic in bag.topics if topic.name in self._needed
        ):
            raise InputError(f"{path}: a ROS 1 bag cannot be played. Use `closecall analyze`.")
        for warning in recording.warnings:
            self.get_logger().warning(f"{path}: {warning}")
        self._topics, self._outlets = [], []
        for topic in bag.topics:
            if (
                topic.messages
                and topic.name != "/clock"
                and (outlet := self._outlet(topic.name, topic.type))
            ):
                self._topics.append(topic)
                self._outlets.append(outlet)
        self._clock_outlet = self.create_publisher(Clock, "/clock", 10)

        # How many lists each awaited node has dealt with.
        self._progress: dict[str, int | None] = {}
        self._read = ReportReader()
        if self._replay.wait_for != "nobody":
            self._progress["threat"] = None
            self.create_subscription(Threats, THREATS, self._on_threats, THREATS_QOS, raw=True)
        if self._replay.wait_for == "recorder":
            self._progress["recorder"] = None
            self.create_subscription(UInt64, PROGRESS, self._on_progress, 10)
        self._sent, self._state = 0, "starting"
        self._playing = self._play()

    def _outlet(self, topic: str, typename: str) -> Any:
        qos = QoSProfile(depth=1000)
        if topic == "/tf_static" or topic in self._modes:
            qos.durability = DurabilityPolicy.TRANSIENT_LOCAL
        try:
            return self.create_publisher(message_class(typename), "/" + topic.lstrip("/"), qos)
        except InputError as error:
            if topic in self._needed:
                raise InputError(f"{self._replay.bag}, topic {topic}: {error}") from None
            self.get_logger().warning(f"not playing {topic}: {error}")
            return None

    def _on_threats(self, message: bytes) -> None:
        self._progress["threat"] = self._read(message).lists

    def _on_progress(self, message: Any) -> None:
        self._progress["recorder"] = message.data

    def work(self) -> float:
        """Play on until something has to be waited for."""
        wait = next(self._playing, None)
        self.done = wait is None
        return min(wait or 0.0, super().work())

    def _play(self) -> Iterator[float]:
        """Yield how long to wait whenever there is nothing to do."""
        needed = [
            o
            for t, o in zip(self._topics, self._outlets, strict=True)
            if t.name in (*self._needed, "/tf", "/tf_static")
        ]
        while self._progress and (
            (absent := [name for name, lists in self._progress.items() if lists is None])
            or not all(outlet.get_subscription_count() for outlet in needed)
        ):
            self._state = f"waiting for the {(absent or ['threat'])[0]} node"
            yield POLL
        # Not for ever: the node may have been told to read no mode.
        end = time.monotonic() + MODE_WAIT
        for topic, outlet in zip(self._topics, self._outlets, strict=True):
            while (
                self._progress and topic.name in self._modes and not outlet.get_subscription_count()
            ):
                if time.monotonic() > end:
                    self.get_logger().warning(f"no node reads the driving mode on {topic.name}")
                    break
                yield POLL
        yield from self._sleep_until(time.monotonic() + 0.5)  # for the other ends to match too
        self._state, self._sent = "playing", self._progress.get("threat") or 0
        before = self._sent
        while True:
            yield from self._play_once()
            yield from self._catch_up(0)
            if not self._replay.loop:
                break
        for outlet in needed:
            outlet.wait_for_all_acked(Duration(seconds=1))
        self.get_logger().info(f"played {self._sent - before} object lists to the end")

    def _play_once(self) -> Iterator[float]:
        rate, start, first, clock = self._replay.rate, time.monotonic(), None, 0
        for index, arrival, data in self._bag.storage.messages(self._topics):
            if first is None:
                first, clock = arrival, arrival - CLOCK_STEP
            is_list = self._topics[index].name == self._lists_topic
            if is_list:
                held = time.monotonic()
                yield from self._catch_up(WINDOW)
                start += time.monotonic() - held
            # Simulated time runs on through a silence in the bag.
            while arrival - clock >= CLOCK_STEP:
                clock = min(arrival, clock + SECOND // 10) if rate else arrival
                if rate:
                    yield from self._sleep_until(start + (clock - first) / SECOND / rate)
                message = Clock()
                message.clock.sec, message.clock.nanosec = divmod(clock, SECOND)
                self._clock_outlet.publish(message)
            self._outlets[index].publish(bytes(data))
            self._sent += is_list
            yield 0.0

    def _sleep_until(self, moment: float) -> Iterator[float]:
        while (left := moment - time.monotonic()) > 0:
            yield left

    def _catch_up(self, allowed: int) -> Iterator[float]:
        since = time.monotonic()
        while behind := [
            n for n, lists in self._progress.items() if self._sent - (lists or 0) > allowed
        ]:
            if time.monotonic() - since > STALL:
                raise InputError(
                    f"the {behind[0]} node has not kept up for {STALL:g} s. See its log, or set"
                    " replay.wait_for to nobody."
                )
            yield POLL

    def diagnose(self) -> tuple[bytes, str, Mapping[str, object]]:
        """Report what it waits for."""
        return OK if self._state == "playing" else WARN, self._state, {"lists": self._sent}
