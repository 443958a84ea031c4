"""From reports to a store that is never more than a moment behind."""

import threading
import time
from pathlib import Path

from closecall.events import Collision, Peak, Takeover
from closecall.live.warm_up import warm_up_recording
from closecall.measures import RELEASED
from closecall.pipeline import Result, ResultBuilder, Step, shaping
from closecall.settings import Settings
from closecall.sources import Recording
from closecall.store import Store, save
from closecall.store.write import LIVE
from closecall.support.errors import InputError
from closecall.support.notes import Note, Notes
from closecall.support.tags import parse_live_tags
from closecall.threat import Assessor, Behaviour
from closecall.wire.collisions import Herald
from closecall.wire.threats import Report, State

LOCK_WAIT = 3.0  # s; short enough to finish within the time that a launch gives to stop
_SILENT = (State.STALE, State.NO_EGO)


class Recorder:
    """Keeps the result in memory. A thread writes it, so that the disk holds nothing up."""

    def __init__(self, settings: Settings, behaviour: Behaviour) -> None:
        self.path = Path(settings.live.store).expanduser().absolute()
        Store(self.path, write=True).close()
        self.notes = Notes()
        self.frames = 0
        self.problem = ""
        """Why the last attempt to write failed, if it did."""
        self.warning = ""
        """What the store has said of the recording."""
        self._tags = parse_live_tags(settings.live.tags)
        self.unsaved_since: float | None = None
        self._settings, self._behaviour = settings, behaviour
        self._id = shaping(settings, behaviour)[0]
        self._builder = ResultBuilder(settings, self.notes)
        # The message holds the released measures only, so any other is worked out here.
        self._assessor = Assessor(settings, behaviour, first=len(RELEASED))
        warm_up_recording(settings, self._assessor)
        self._herald = Herald()
        self.takeover_count = 0
        self._recording = Recording(Path(LIVE), "ego", "", 0)
        self._last: Report | None = None
        self._last_frame: Report | None = None
        self._key: int | None = None
        self._saved_frames = 0
        self._writing: threading.Thread | None = None

    def add(self, report: Report) -> list[Peak]:
        """Take in a report, and return the peaks that are now certain."""
        if report.settings != self._id:
            raise InputError(
                "the threat node runs with other settings than the recorder, so nothing is"
                " recorded. Give both the same config."
            )
        if self._last:
            # Lists that no report tells of were dropped, there or on the way here.
            self.notes[Note.DROPPED] += max(report.lists - self._last.lists - 1, 0)
        self._last, last = report, self._last_frame
        if report.step is None:
            return []
        fresh = last is None or report.history != last.history or report.stamp <= last.stamp
        fresh = fresh or (last is not None and report.lists < last.lists)
        self._last_frame = report
        tracked, threats, stretch = report.step
        self.notes[Note.REPEATED_FRAME] += stretch.replay
        self.frames += not stretch.replay
        threats = self._assessor.complete(tracked, threats)
        return self._builder.add(Step(tracked, threats, stretch._replace(fresh=fresh)))

    def collisions(self, stopping: bool = False) -> list[Collision]:
        """Those that are new, or have a new status. A crash can be the end of the object lists."""
        silent = stopping or (self._last is not None and self._last.state in _SILENT)
        known = self._builder.collisions(silent)
        news = self._herald.news(known, silent)
        settled = {(each.stamp, each.object_id) for each in known if each.counts}
        if self._herald.told.keys() - settled:  # told in a silence that has ended
            pending = self._builder.collisions(ended=True)
            told = [each for each in pending if (each.stamp, each.object_id) in self._herald.told]
            news += self._herald.news(told, complete=True)
        return news

    def takeovers(self) -> list[Takeover]:
        """Those that are new."""
        news = self._builder.takeovers()[self.takeover_count :]
        self.takeover_count += len(news)
        return news

    @property
    def collision_count(self) -> int:
        """How many have been told, and not taken back."""
        return len(self._herald.told)

    def checkpoint(self) -> None:
        """Start writing all that there is, pending peaks included, unless a write is under way."""
        if self.frames == self._saved_frames or (self._writing and self._writing.is_alive()):
            return
        self.unsaved_since = self.unsaved_since or time.monotonic()
        self._writing = threading.Thread(
            target=self._write, args=[self._builder.result()], daemon=True
        )
        self._writing.start()

    def close(self) -> list[Peak]:
        """Write for the last time, and return the peaks that were pending."""
        pending = self._builder.end_pass()
        if self._writing:
            self._writing.join()
        if self.frames:
            self._write(self._builder.result())
        return pending

    def _write(self, result: Result) -> None:
        try:
            # Opened anew each time: the disk may have been away, or the file moved.
            with Store(self.path, write=True, lock_wait=LOCK_WAIT) as store:
                results = [(self._recording, result)]
                saved = save(store, results, self._settings, self._behaviour, self._key, self._tags)
        except InputError as error:
            self.problem = str(error)
            return
        self._key, self._saved_frames = saved.keys[0], result.frames
        self.warning = " ".join(saved.warnings)
        self.problem, self.unsaved_since = "", None
