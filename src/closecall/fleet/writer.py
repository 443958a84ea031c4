"""The one writer of a run: it keeps each input as it comes, and knows which are done."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path

from closecall.answers.events import listing
from closecall.answers.records import KindSummary
from closecall.core.measures import CRITICAL
from closecall.core.tags import spell_tags
from closecall.detectors import COUNTABLE
from closecall.fleet.job import Analysed, Job
from closecall.pipeline import settings_digest
from closecall.store import Query, Sample, Store, progress, save
from closecall.store.database import MEMORY
from closecall.store.traces import has_overlaps


class Writer:
    """The store is opened for each input, so that others can use it in between."""

    def __init__(
        self, path: Path | None, jobs: Sequence[Job], tags: Mapping[Path, dict[str, str]]
    ) -> None:
        """Without a path, the results are kept in memory, only to count shared driving once."""
        self._path, self._jobs, self._tags = path, jobs, tags
        self._memory = None if path else Store(MEMORY, write=True)
        self._contents: set[str] = set()
        task = progress.task_digest(jobs[0].settings, jobs[0].behaviour, jobs[0].ego)
        self._tasks = {job.path: task + spell_tags(tags[job.path]) for job in jobs}
        # Taken before the reading, so that a file that grows meanwhile is read again.
        self._marks = {job.path: progress.file_marks(job.path) for job in jobs}
        self.replaced = 0
        self.other_settings = False

    def _open(self, write: bool = False) -> AbstractContextManager[Store]:
        return (
            nullcontext(self._memory) if self._memory else Store(self._path or MEMORY, write=write)
        )

    def recall(self, job: Job, finished_too: bool) -> Analysed | None:
        """An input that an interrupted run has kept, or with ``finished_too`` any run."""
        if not (self._path and self._path.exists()):
            return None
        with self._open() as store:
            task, marks = self._tasks[job.path], self._marks[job.path]
            found = progress.recall(store, job.path, task, marks, finished_too)
        self._contents.update(result.content for _, result in (found[0] if found else ()))
        return found and Analysed(*found)

    def keep(self, job: Job, analysed: Analysed) -> list[str]:
        """Store an input, and return what there is to warn of."""
        tags = self._tags[job.path]
        results = [
            (each, result if self._path else replace(result, clips={}))
            for each, result in analysed.results
        ]
        with self._open(write=True) as store, store.transaction(write=True):
            saved = save(store, results, job.settings, job.behaviour, tags=tags)
            warnings = [f"{job.path}: {warning}" for warning in saved.warnings]
            marks, told = self._marks[job.path], warnings + analysed.warnings
            progress.note_done(store, job.path, self._tasks[job.path], marks, saved.keys, told)
        self._contents.update(saved.contents)
        if self._path:
            self.replaced, self.other_settings = (
                self.replaced + saved.replaced,
                saved.other_settings,
            )
        return warnings

    def finish(self) -> tuple[list[Sample], dict[str, KindSummary]] | None:
        """End the run, so that the same command analyses everything anew.

        Returns:
            Its driving by each measure and the sums of its events, if its inputs share driving.
        """
        job = self._jobs[0]
        with self._open(write=True) as store:
            progress.note_finished(store, self._tasks)
            if len(self._contents) < 2 or not has_overlaps(store):
                return None
            run = Query([settings_digest(job.settings, job.behaviour)[0]], contents=self._contents)
            samples = [Sample(store, name, run) for name in CRITICAL]
            kinds = {name: listing(samples[0], kind, 1)[1] for name, kind in COUNTABLE.items()}
        return (samples, kinds) if samples[0].ledger.links else None
