"""Threats, events and the overlay as an MCAP bag, for ``closecall analyze --bag-out``."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer

from closecall.core.files import Output
from closecall.core.frames import SECOND
from closecall.core.notes import Notes
from closecall.detectors import KINDS
from closecall.metrics import Behaviour
from closecall.pipeline import Announcer, AssessedBatch, ResultBuilder, settings_digest
from closecall.pipeline.alerts import Alerter
from closecall.serialization import alert, events, planar, supplement, threats
from closecall.serialization.overlay import (
    MARKERS_TYPE,
    LastIncident,
    Marker,
    Painter,
    encode_markers,
)
from closecall.serialization.threats import Report, State
from closecall.settings import Settings

THREATS_TOPIC, MARKERS_TOPIC = "/closecall/threats", "/closecall/markers"
ALERT_TOPIC, DETAILS_TOPIC = "/closecall/alert", "/closecall/markers/details"
SUPPLEMENTS_TOPIC, PLANAR_TOPIC = "/closecall/supplements", "/closecall/threats_2d"


@contextmanager
def writing_bag(
    output: Output, settings: Settings, behaviour: Behaviour, centre_offset: float
) -> Iterator["BagOut"]:
    """Write a bag's folder, or a bare file if the name ends in .mcap. It appears when complete."""
    with output.draft() as draft, output.scratch() as scratch:
        folder = scratch / draft.name
        writer = Writer(folder, version=8, storage_plugin=StoragePlugin.MCAP)
        writer.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
        with writer:
            out = BagOut(writer, settings, behaviour, centre_offset)
            yield out
            out.end_pass()
        (next(folder.glob("*.mcap")) if draft.suffix == ".mcap" else folder).rename(draft)


class BagOut:
    """Writes one recording's frames."""

    def __init__(
        self, writer: Writer, settings: Settings, behaviour: Behaviour, centre_offset: float
    ) -> None:
        self._writer, self._connections = writer, dict[str, Any]()
        self._builder = ResultBuilder(settings, Notes())
        self._announcer = Announcer(self._builder)
        self._latest: Report | None = None
        self._painter = Painter(settings, behaviour, centre_offset)
        # In a recording, only what is a gap in the exposure is one in the alert.
        patience = max(settings.live.stale_after, settings.timing.max_gap + 1e-4)
        self._alerter = Alerter(settings.live.model_copy(update={"stale_after": patience}))
        self._period, self._incidents = 0.0, LastIncident()
        self._settings = settings_digest(settings, behaviour)[0]
        self._max_gap = round(settings.timing.max_gap * SECOND)
        self._frames = self._history = self._shift = 0
        self._last: int | None = None

    def write(self, step: AssessedBatch) -> None:
        """Add assessed frames."""
        if step.stretch.fresh:
            self.end_pass()
        scenes, self._history = step.tracked.scenes, self._history + step.stretch.fresh
        for index, stamp in enumerate(scenes.stamp.tolist()):
            frame = step.frame(index)
            self._builder.add(frame)
            if frame.tracked.scenes.silences()[0]:
                continue
            if self._last is None:
                self._shift = max(-stamp, 0)
            elif stamp <= self._last:
                # A bag's own time has to rise, so passes are laid one after the other.
                self._shift += self._last - stamp + self._max_gap
            elif stamp > self._last + self._max_gap:
                silent = self._last + self._max_gap
                about = "no frame was assessed", scenes.frame_ids, self._settings, self._frames
                self._add(Report(silent, State.STALE, *about, 0, self._history))
            self._period = min(abs(stamp - (self._last or stamp)), self._max_gap) / SECOND
            self._last, self._frames = stamp, self._frames + 1
            state, counts = threats.state_of(frame), (self._frames, 0, self._history)
            report = Report(stamp, *state, scenes.frame_ids, self._settings, *counts, frame)
            self._add(report)

    def end_pass(self) -> None:
        """Write the events that were still waiting for hindsight."""
        self._builder.end_pass()
        if self._latest and self._announce(self._latest):
            self._draw(self._latest)

    def _add(self, report: Report) -> None:
        self._latest = report
        scenes = report.step.tracked.scenes if report.step else None
        if scenes and supplement.is_needed(scenes):
            self._put(SUPPLEMENTS_TOPIC, supplement.TYPE, report, supplement.encode(report))
        self._put(THREATS_TOPIC, threats.TYPE, report, threats.encode(report))
        if report.step:
            self._put(PLANAR_TOPIC, planar.TYPE, report, planar.encode(report, report.step))
        self._announce(report)
        now = self._time(report)
        self._alerter.add(report.stamp, report.step, alert.CAUSES[report.state], now)
        told = alert.encode(self._alerter.alert(now), report.frame_ids[1])
        self._put(ALERT_TOPIC, alert.TYPE, report, told)
        self._show(DETAILS_TOPIC, report, self._painter.details(report.step))
        self._draw(report)

    def _time(self, report: Report) -> float:
        """A silence is stamped at the last moment that is none yet."""
        return (report.stamp + self._shift) / SECOND + 1e-3 * (report.step is None)

    def _announce(self, report: Report) -> bool:
        """Write the events that are new, and say whether the overlay changes with them."""
        news = [each for each in self._announcer.news() if KINDS[each.kind].is_listed]
        shown = self._incidents.event
        for each in news:
            self._incidents.add(KINDS[each.kind].key(each), each)
            for topic, message in events.encode(each, "", report.frame_ids[0]):
                typename = f"closecall_ros/msg/{events.TOPICS[topic]}"
                self._put(f"/closecall/{topic}", typename, report, message)
        return self._incidents.event is not shown

    def _draw(self, report: Report) -> None:
        now = self._alerter.alert(self._time(report))
        last = self._incidents.event
        self._show(MARKERS_TOPIC, report, self._painter.draw(report.step, now, report.stamp, last))

    def _show(self, topic: str, report: Report, markers: Sequence[Marker]) -> None:
        picture = encode_markers(markers, report.stamp, report.frame_ids[1], self._period)
        self._put(topic, MARKERS_TYPE, report, picture)

    def _put(self, topic: str, typename: str, report: Report, message: bytes) -> None:
        if topic not in self._connections:
            types = threats.own_types()
            self._connections[topic] = self._writer.add_connection(topic, typename, typestore=types)
        self._writer.write(self._connections[topic], report.stamp + self._shift, message)
