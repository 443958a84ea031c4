"""From the reports of two topics to a stored comparison."""

from pathlib import Path

from closecall.core.errors import InputError
from closecall.core.notes import Notes
from closecall.core.tags import parse_live_tags
from closecall.live.origin import Origin
from closecall.live.recording import LOCK_WAIT, explain, probe_store
from closecall.perception import Comparer, Comparison, Episode
from closecall.serialization.threats import Report
from closecall.settings import Settings
from closecall.store import Store
from closecall.store.comparisons import save_comparison


class PerceptionRecorder:
    """The perception node's work, once its lists are read and tracked."""

    def __init__(self, settings: Settings) -> None:
        self.path = Path(settings.live.store).expanduser().absolute()
        self.notes = Notes()
        self.comparer = Comparer(settings, self.notes)
        self.problem = probe_store(self.path)
        """Why the last attempt to write failed, if it did."""
        self._settings, self._told = settings, 0
        self._tags = parse_live_tags(settings.live.tags)
        self.origin = Origin()
        self._key: int | None = None
        self._saved_frames = 0

    def add(self, report: Report, true: bool) -> None:
        """Take in one list."""
        if report.step:
            self.comparer.add(report.step.tracked, report.step.stretch, true)

    def news(self) -> list[Episode]:
        """The episodes that have ended since this was last asked."""
        new, self._told = self.comparer.episodes[self._told :], len(self.comparer.episodes)
        return new

    def checkpoint(self, topics: tuple[str, str], last: bool = False) -> None:
        """Write all that there is, unless the topics cannot be compared."""
        if last:
            self.comparer.end()
        if self.comparer.problem() or (self.comparer.frames == self._saved_frames and not last):
            return
        inputs = [self.origin._replace(objects=topic).recording() for topic in topics]
        result: Comparison = self.comparer.result()
        try:
            with Store(self.path, write=True, lock_wait=LOCK_WAIT) as store:
                self._key, _ = save_comparison(
                    store, inputs, result, self._settings, self._key, self._tags
                )
            self.problem, self._saved_frames = "", self.comparer.frames
        except InputError as error:
            self.problem = explain(self.path, error)
