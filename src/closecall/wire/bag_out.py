"""Threats and the overlay as an MCAP bag, for ``closecall analyze --bag-out``."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer

from closecall.errors import InputError, first_line
from closecall.pipeline import Step, shaping
from closecall.scene import SECOND
from closecall.settings import Settings
from closecall.threat import Behaviour
from closecall.wire import markers, threats
from closecall.wire.overlay import Painter
from closecall.wire.threats import Report, State

THREATS_TOPIC, MARKERS_TOPIC = "/closecall/threats", "/closecall/markers"


@contextmanager
def writing_bag(
    path: Path, settings: Settings, behaviour: Behaviour, centre_offset: float
) -> Iterator["BagOut"]:
    """Write a bag's folder, or a bare file if the name ends in .mcap. It appears when complete."""
    try:
        scratch = tempfile.TemporaryDirectory(prefix=f".{path.name}.", dir=path.parent)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({first_line(error)}). Name another."
        ) from None
    with scratch as folder:
        draft = Path(folder, path.name)
        writer = Writer(draft, version=8, storage_plugin=StoragePlugin.MCAP)
        writer.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
        with writer:
            yield BagOut(writer, settings, behaviour, centre_offset)
        (next(draft.glob("*.mcap")) if path.suffix == ".mcap" else draft).rename(path)


class BagOut:
    """Writes one recording's frames."""

    def __init__(
        self, writer: Writer, settings: Settings, behaviour: Behaviour, centre_offset: float
    ) -> None:
        self._writer, types = writer, threats.own_types()
        self._threats = writer.add_connection(THREATS_TOPIC, threats.TYPE, typestore=types)
        self._markers = writer.add_connection(MARKERS_TOPIC, markers.TYPE, typestore=types)
        self._painter = Painter(settings, behaviour, centre_offset)
        self._settings = shaping(settings, behaviour)[0]
        self._max_gap = round(settings.timing.max_gap * SECOND)
        self._frames = self._history = self._shift = 0
        self._last: int | None = None

    def write(self, step: Step) -> None:
        """Add assessed frames."""
        scenes, self._history = step.tracked.scenes, self._history + step.stretch.fresh
        for index, stamp in enumerate(scenes.stamp.tolist()):
            if self._last is None:
                self._shift = max(-stamp, 0)
            elif stamp <= self._last:
                # A bag's own time has to rise, so passes are laid one after the other.
                self._shift += self._last - stamp + self._max_gap
            elif stamp > self._last + self._max_gap:
                silent = self._last + self._max_gap
                detail = "no frame was assessed"
                self._add(Report(silent, State.STALE, detail, scenes.frame_ids, self._settings))
            self._last, self._frames = stamp, self._frames + 1
            frame = step.frame(index)
            state, counts = threats.state_of(frame), (self._frames, 0, self._history)
            self._add(Report(stamp, *state, scenes.frame_ids, self._settings, *counts, frame))

    def _add(self, report: Report) -> None:
        picture = markers.encode(self._painter.draw(report), report.stamp, report.frame_ids[1])
        self._writer.write(self._threats, report.stamp + self._shift, threats.encode(report))
        self._writer.write(self._markers, report.stamp + self._shift, picture)
