"""The recorder node: threats in, collisions, takeovers and peaks out and into the store."""

import time
from collections import deque
from collections.abc import Mapping
from dataclasses import asdict

from closecall_ros.msg import Collision, Peak, Supplement, Takeover, Threats
from rclpy.duration import Duration
from std_msgs.msg import UInt64

from closecall import events
from closecall.live.recording import Recorder
from closecall.ros.node import (
    COLLISIONS,
    COLLISIONS_QOS,
    ERROR,
    OK,
    PROGRESS,
    SUPPLEMENTS,
    TAKEOVERS,
    THREATS,
    THREATS_QOS,
    WARN,
    BaseNode,
    Contact,
    Rate,
    take_queued,
)
from closecall.scene import SECOND
from closecall.support.errors import InputError
from closecall.support.notes import Note, by_name
from closecall.threat import load_behaviour
from closecall.wire import collisions, supplement
from closecall.wire.threats import Report, ReportReader, State, encode

CHECKPOINT = 1.0  # s
BEHIND = 3.0  # s; a write that takes longer is a fault
UNDER_WAY = 0.5  # s; on stopping, for threats that were sent to arrive


class RecorderNode(BaseNode):
    """Its own process, so that no disk can stall the threats."""

    def __init__(self) -> None:
        super().__init__("recorder")
        self._recorder = Recorder(self.settings, load_behaviour(self.settings.risk.behaviour))
        self._read = ReportReader()
        self._shelf, self._waiting = supplement.Shelf(), deque[tuple[float, Report]]()
        blank = Report(0, State.NO_OBJECTS, "", ("", ""), "")
        self._read(encode(blank))  # readies the decoders
        self._shelf.add(supplement.encode(blank))
        self._frame_id, self._refusal, self._rate = "", "", Rate()
        self._peaks = self.create_publisher(Peak, "peaks", 100)
        self._collisions = self.create_publisher(Collision, COLLISIONS, COLLISIONS_QOS)
        self._takeovers = self.create_publisher(Takeover, TAKEOVERS, COLLISIONS_QOS)
        self._progress = self.create_publisher(UInt64, PROGRESS, 10)
        self._contact = Contact(self)
        self._supplements = self.create_subscription(
            Supplement, SUPPLEMENTS, self._on_supplement, THREATS_QOS, raw=True
        )
        self._threats = self.create_subscription(
            Threats, THREATS, self._on_threats, THREATS_QOS, raw=True
        )
        self.every(UNDER_WAY, self._work_off)
        self.every(CHECKPOINT, self._recorder.checkpoint)

    def _on_supplement(self, message: bytes) -> None:
        self._shelf.add(message)
        self._work_off()

    def _on_threats(self, message: bytes) -> None:
        self._contact.heard()
        self._waiting.append((time.monotonic(), self._read(message)))
        self._work_off()

    def _work_off(self, patience: float = UNDER_WAY) -> None:
        """Record each frame once its supplement has come, or will not come any more."""
        while self._waiting:
            since, report = self._waiting[0]
            while not self._shelf.has(report) and (queued := take_queued(self._supplements, 1)):
                self._shelf.add(*queued)
                if self._shelf.is_past(report):
                    break
            if not self._shelf.has(report):
                if time.monotonic() < since + patience and not self._shelf.is_past(report):
                    return
                self._recorder.notes[Note.SUPPLEMENT_LOST] += 1
            self._record(self._shelf.complete(self._waiting.popleft()[1]))

    def _record(self, report: Report) -> None:
        try:
            peaks = self._recorder.add(report)
        except InputError as error:
            self._refusal = str(error)
            return
        self._frame_id, self._refusal = report.frame_ids[0], ""
        self._publish(peaks)
        self._announce(self._recorder.collisions())
        for each in self._recorder.takeovers():
            self._takeovers.publish(collisions.encode_takeover(each, self._frame_id))
        if self._progress.get_subscription_count():
            self._progress.publish(UInt64(data=report.lists))

    def _publish(self, peaks: list[events.Peak]) -> None:
        for peak in peaks:
            fields = asdict(peak) | {"set_aside": peak.set_aside or ""}
            del fields["stamp"]
            message = Peak(**fields)
            message.header.stamp.sec, message.header.stamp.nanosec = divmod(peak.stamp, SECOND)
            message.header.frame_id = self._frame_id
            self._peaks.publish(message)

    def _announce(self, news: list[events.Collision]) -> None:
        for each in news:
            self._collisions.publish(collisions.encode(each, self._frame_id))
            speed = f"{each.impact_speed * 3.6:.0f} km/h"
            self.get_logger().warning(f"collision {each.status}: {each.type}, at {speed}")

    def diagnose(self) -> tuple[bytes, str, Mapping[str, object]]:
        """Report whether threats come, and the store keeps up."""
        recorder = self._recorder
        behind = time.monotonic() - (recorder.unsaved_since or time.monotonic())
        values = {
            "store": recorder.path,
            "collisions": recorder.collision_count,
            "takeovers": recorder.takeover_count,
            "frames": recorder.frames,
            "frames_hz": self._rate(recorder.frames),
            "unsaved_s": round(behind, 1),
        } | by_name(recorder.notes)
        if problem := self._refusal or recorder.problem:
            return ERROR, problem, values
        if behind > BEHIND:
            return (
                ERROR,
                f"{recorder.path}: the disk does not answer; results wait in memory",
                values,
            )
        if silence := self._contact.silence():
            return WARN, silence, values
        if recorder.warning:
            return WARN, f"{recorder.path}: {recorder.warning}", values
        return OK, f"recording to {recorder.path}", values

    def close(self) -> None:
        """Take in what is still queued, then keep and publish what is pending."""
        time.sleep(UNDER_WAY)
        for message in take_queued(self._threats):
            self._on_threats(message)
        self._work_off(patience=0)
        self._announce(self._recorder.collisions(stopping=True))
        self._publish(self._recorder.close())
        for publisher in (self._collisions, self._takeovers, self._peaks):
            publisher.wait_for_all_acked(Duration(seconds=0.3))
        if self._recorder.problem:
            raise InputError(f"the last results are lost: {self._recorder.problem}")
