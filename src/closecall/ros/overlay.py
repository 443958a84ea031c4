"""The overlay node: threats in, the alert and the markers out."""

import math
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from closecall_ros import msg
from closecall_ros.msg import Alert, RecorderState, Supplement, Threats
from rclpy.qos import QoSProfile, ReliabilityPolicy
from visualization_msgs.msg import MarkerArray

from closecall.core.event import Event
from closecall.core.frames import SECOND
from closecall.core.measures import RELEASED
from closecall.live.warm_up import warm_up, warm_up_overlay
from closecall.metrics import Assessor, load_behaviour
from closecall.pipeline import alerts
from closecall.ros.node import (
    ASSESSING,
    COLLISIONS_QOS,
    OK,
    RECORDER_STATE,
    SUPPLEMENTS,
    THREATS,
    WARN,
    BaseNode,
    Contact,
    RateMeter,
    take_queued,
)
from closecall.serialization import alert
from closecall.serialization.overlay import LastIncident, Painter, encode_markers
from closecall.serialization.supplement import SupplementBuffer
from closecall.serialization.threats import Report, ReportReader, State
from closecall.settings import Settings

ALERT_PERIOD = 0.1  # s
RECORDER_GONE = 2.5  # s without its state; a long write may hold up one or two
_RECENT = QoSProfile(depth=20, reliability=ReliabilityPolicy.BEST_EFFORT)
"""Best effort, so that it can never hold up the threat node."""


class OverlayNode(BaseNode):
    """Judges every frame, so that it misses no short peak. It draws only while someone looks."""

    uses = (*ASSESSING, "live.stale_after")
    adjustable = ("live.overlay_rate", "live.alert_hold", "live.caution_risk", "live.danger_risk")

    def __init__(self) -> None:
        super().__init__("overlay")
        behaviour = load_behaviour(self.settings.risk.behaviour)
        self._painter = Painter(self.settings, behaviour, self.settings.ego.centre_offset)
        self._assessor = Assessor(self.settings, behaviour, first=len(RELEASED))
        self._alerter, self._read = alerts.Alerter(self.settings.live), ReportReader()
        made_up = warm_up(self.settings, behaviour)
        warm_up_overlay(made_up, self._read, self._assessor, self._painter)
        self._settings_id = made_up.settings
        self._report = self._assessed = replace(made_up, state=State.NO_OBJECTS, step=None)
        self._assessed_at = time.monotonic()
        self._contact, self._drawn, self._rate = Contact(self), 0, RateMeter()
        self._alerts = self.create_publisher(Alert, "alert", 10)
        self._told = alerts.Level.UNKNOWN
        self._pictures = self.create_publisher(MarkerArray, "markers", 1)
        self._details = self.create_publisher(MarkerArray, "markers/details", 1)
        self._buffer = SupplementBuffer()
        self._supplements = self.create_subscription(
            Supplement, SUPPLEMENTS, self._buffer.add, _RECENT, raw=True
        )
        self._threats = self.create_subscription(
            Threats, THREATS, self._on_threats, _RECENT, raw=True
        )
        self._incidents = LastIncident()
        self.create_subscription(msg.Event, "events", self._on_event, COLLISIONS_QOS)
        self._recorder = "silent", -math.inf  # its state, and when that came
        self.create_subscription(RecorderState, RECORDER_STATE, self._on_recorder, 1)
        self.every(ALERT_PERIOD, self._tell)
        self.every(lambda: 1 / self.settings.live.overlay_rate, self._draw)

    def adjust(self, settings: Settings) -> None:
        """Hand the levels' settings on."""
        self.settings = settings
        self._alerter.given = self._painter.given = settings.live

    def _on_threats(self, first: bytes) -> None:
        self._contact.heard()
        messages = [first, *(message for message, _ in take_queued(self._threats))]
        for message, _ in take_queued(self._supplements):
            self._buffer.add(message)
        for message in messages:
            self._take(self._buffer.complete(self._read(message)))
        if self._alert().level != self._told:
            self._tell()

    def _take(self, report: Report) -> None:
        if step := report.step:
            step = step._replace(threats=self._assessor.complete(step.tracked, step.threats))
            self._assessed, self._assessed_at = replace(report, step=step), time.monotonic()
        self._report = report
        self._alerter.add(report.stamp, step, alert.CAUSES[report.state], time.monotonic())

    def _on_event(self, message: Any) -> None:
        stamp = message.header.stamp.sec * SECOND + message.header.stamp.nanosec
        where = message.ego_speed, message.ego_x, message.ego_y
        about = {name: getattr(message, name) for name in ("type", "status", "object_class")}
        self._incidents.add(message.id, Event(message.kind, stamp, stamp, stamp, *where, **about))

    def _on_recorder(self, message: Any) -> None:
        self._recorder = message.state, time.monotonic()

    def _alert(self) -> alerts.Alert:
        now = self._alerter.alert(time.monotonic())
        if now.level == alerts.Level.UNKNOWN and self._contact.silence():
            return now._replace(stamp=self.now(), cause="no threat node")
        return now

    def _tell(self) -> None:
        now = self._alert()
        changed, self._told = now.level != self._told, now.level
        self._alerts.publish(alert.encode(now, self._report.frame_ids[1]))
        if changed:  # at a low rate, a whole danger could lie between two pictures
            self._draw()

    def _draw(self) -> None:
        now, period = time.monotonic(), 1 / self.settings.live.overlay_rate
        step = None if self._alerter.is_blind(now) else self._assessed.step
        stamp = self._assessed.stamp if step else self.now()
        # A bag's stamps may be years behind the node's clock.
        latest = self._assessed.stamp + round((now - self._assessed_at) * SECOND)
        where = stamp, self._report.frame_ids[1], period
        if self._pictures.get_subscription_count():
            recorder = self._recorder[0] if now - self._recorder[1] < RECORDER_GONE else "silent"
            last = self._incidents.event
            drawn = self._painter.draw(
                step, self._alert(), latest if self._assessed.step else stamp, last, recorder
            )
            self._pictures.publish(encode_markers(drawn, *where))
            self._drawn += 1
        if self._details.get_subscription_count():
            self._details.publish(encode_markers(self._painter.details(step), *where))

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
