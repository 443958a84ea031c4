"""The overlay node: threats in, markers out."""

from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from closecall_ros.msg import Collision, Supplement, Threats
from rclpy.qos import QoSProfile, ReliabilityPolicy
from visualization_msgs.msg import MarkerArray

from closecall.core.event import Event
from closecall.core.frames import SECOND
from closecall.live.warm_up import warm_up
from closecall.metrics import load_behaviour
from closecall.ros.node import (
    COLLISIONS,
    COLLISIONS_QOS,
    OK,
    SUPPLEMENTS,
    THREATS,
    WARN,
    BaseNode,
    Contact,
    RateMeter,
)
from closecall.serialization.overlay import Painter, encode_markers
from closecall.serialization.supplement import SupplementBuffer
from closecall.serialization.threats import ReportReader, State, encode


class OverlayNode(BaseNode):
    """Draws the newest frame a few times a second, and only while someone looks."""

    def __init__(self) -> None:
        super().__init__("overlay")
        behaviour = load_behaviour(self.settings.risk.behaviour)
        self._painter = Painter(self.settings, behaviour, self.settings.ego.centre_offset)
        self._read = ReportReader()
        self._report = self._read(encode(warm_up(self.settings, behaviour)))
        self._painter.draw(self._report)
        self._settings_id = self._report.settings
        self._message: bytes | None = None
        self._contact, self._drawn, self._rate = Contact(self), 0, RateMeter()
        self._publisher = self.create_publisher(MarkerArray, "markers", 1)
        newest = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
        self.create_subscription(Threats, THREATS, self._on_threats, newest, raw=True)
        self._buffer, self._supplements = SupplementBuffer(), deque[bytes](maxlen=3)
        self.create_subscription(Supplement, SUPPLEMENTS, self._on_supplement, newest, raw=True)
        self._collisions: dict[tuple[int, str], Event] = {}
        self.create_subscription(Collision, COLLISIONS, self._on_collision, COLLISIONS_QOS)
        self.every(1 / self.settings.live.overlay_rate, self._draw)

    def _on_threats(self, message: bytes) -> None:
        self._message = message
        self._contact.heard()

    def _on_supplement(self, message: bytes) -> None:
        self._supplements.append(message)

    def _on_collision(self, message: Any) -> None:
        stamp = message.header.stamp.sec * SECOND + message.header.stamp.nanosec
        where = message.ego_speed, message.ego_x, message.ego_y
        event = Event(
            "collision", stamp, stamp, stamp, *where, {"impact_speed": message.impact_speed}
        )
        shown = event._replace(type=message.type, status=message.status)
        self._collisions[stamp, message.object_id] = shown

    def _draw(self) -> None:
        if not self._publisher.get_subscription_count():
            return
        if self._contact.silence():
            now = self.get_clock().now().nanoseconds
            self._report = replace(self._report, stamp=now, state=State.STALE, step=None)
        elif self._message:
            while self._supplements:
                self._buffer.add(self._supplements.popleft())
            self._report, self._message = self._buffer.complete(self._read(self._message)), None
        report = self._report
        drawn = self._painter.draw(report, [c for c in self._collisions.values() if c.counts])
        picture = encode_markers(drawn, report.stamp, report.frame_ids[1])
        self._publisher.publish(picture)
        self._drawn += 1

    def diagnose(self) -> tuple[bytes, str, Mapping[str, object]]:
        """Report how often it draws."""
        values = {"drawn": self._drawn, "drawn_hz": self._rate(self._drawn)}
        if silence := self._contact.silence():
            return WARN, silence, values
        if self._report.settings != self._settings_id:
            return (
                WARN,
                "the threat node has other settings, so the paths drawn may be wrong",
                values,
            )
        return OK, "ready", values
