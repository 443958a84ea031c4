"""The threat node: object lists and odometry in, threats out."""

import time
from collections.abc import Mapping

from closecall_ros.msg import Threats

from closecall.live.assessing import Assessing
from closecall.live.warm_up import warm_up
from closecall.notes import Note, by_name
from closecall.ros.inlet import Inlet
from closecall.ros.interfaces import installed_types
from closecall.ros.node import ERROR, OK, THREATS, THREATS_QOS, WARN, BaseNode, Rate
from closecall.scene import SECOND
from closecall.sources import autoware, odometry
from closecall.sources.recording import Faults
from closecall.threat import load_behaviour
from closecall.wire.threats import Report, State, encode

HEARTBEAT = 0.25  # s
_LOSSES = (Note.DROPPED, Note.INVALID_OBJECT, Note.INVALID_EGO, Note.INVALID_MESSAGE, Note.NO_EGO)


class ThreatNode(BaseNode):
    """Publishes for every list, and says by name when there is none to go by."""

    def __init__(self) -> None:
        super().__init__("threat")
        behaviour = load_behaviour(self.settings.risk.behaviour)
        self.get_logger().info("preparing the kernels; the first start compiles for about 20 s")
        encode(warm_up(self.settings, behaviour))
        self._work = Assessing(self.settings, behaviour)
        self._publisher = self.create_publisher(Threats, THREATS, THREATS_QOS)
        given = self.settings.input
        self._lists = Inlet(
            self, "input.objects", given.objects, autoware.TYPES, self._on_type, self._turn
        )
        self._ego = Inlet(
            self, "input.odometry", given.odometry, [odometry.TYPE], self._on_type, self._on_ego
        )
        self._latest = self._work.report(0, State.NO_OBJECTS, self._lists.silence())
        self._answered = -float("inf")  # when a list last was
        self._latencies: list[float] = []
        self._rates, self._losses = (Rate(), Rate()), dict.fromkeys(_LOSSES, 0)
        self.every(HEARTBEAT, self._watch)

    def _on_type(self, topic: str, typename: str) -> None:
        # A live node never stops for one bad value: it skips and counts it.
        types, faults = installed_types(typename), Faults(topic, True, self._work.notes)
        if typename == odometry.TYPE:
            self._work.read_ego = odometry.OdometryReader(types, faults)
        else:
            self._work.read_lists = autoware.AutowareReader(types, typename, faults)
        self.get_logger().info(f"reading {topic} ({typename})")

    def _on_ego(self) -> None:
        if self._work.is_waiting:
            self._turn()
        else:
            self._work.add_odometry(self._ego.take())

    def _clock_now(self) -> int:
        return int(self.get_clock().now().nanoseconds)

    def _turn(self) -> None:
        now = time.monotonic()
        self._work.add_odometry(self._ego.take())
        self._work.add_lists(self._lists.take(), now)
        for report in self._work.reports(now, self._clock_now):
            self._publish(report)
            self._answered = time.monotonic()
            self._latencies.append(self._answered - self._work.received)

    def _publish(self, report: Report) -> None:
        self._publisher.publish(encode(report))
        self._latest = report

    def _watch(self) -> None:
        self._turn()
        self._lists.look()
        self._ego.look()
        if time.monotonic() - self._answered < self.settings.live.stale_after:
            return
        if problem := self._lists.problem or self._ego.problem:
            state, detail = State.BAD_INPUT, problem
        elif self._work.is_waiting:
            state, detail = State.NO_EGO, self._ego.silence()
        else:
            state = State.STALE if self._lists.count else State.NO_OBJECTS
            detail = self._lists.silence()
        self._publish(self._work.report(self._clock_now(), state, detail))

    def diagnose(self) -> tuple[bytes, str, Mapping[str, object]]:
        """Report the state, rates, latency and losses."""
        latest, notes = self._latest, self._work.notes
        latencies, self._latencies = self._latencies, []
        values: dict[str, object] = {
            "state": latest.state.value,
            "objects_topic": self._lists.topic,
            "objects_hz": self._rates[0](self._lists.count),
            "odometry_topic": self._ego.topic,
            "odometry_hz": self._rates[1](self._ego.count),
            "dropped": 0,
        }
        if latencies:
            values["latency_mean_ms"] = round(1000 * sum(latencies) / len(latencies), 2)
            values["latency_max_ms"] = round(1000 * max(latencies), 2)
            values["stamp_age_s"] = round((self._clock_now() - latest.stamp) / SECOND, 3)
        values |= by_name(notes)
        new = [note for note in _LOSSES if notes[note] > self._losses[note]]
        self._losses = {note: notes[note] for note in _LOSSES}
        if latest.state == State.NO_EGO:
            cause = self._ego.problem or (
                latest.detail if values["odometry_hz"] else self._ego.silence()
            )
            return ERROR, f"no_ego: {cause}", values
        if latest.state != State.OK:
            return (
                (WARN if latest.step else ERROR),
                f"{latest.state.value}: {latest.detail}",
                values,
            )
        return (WARN, new[0].value, values) if new else (OK, "ok", values)
