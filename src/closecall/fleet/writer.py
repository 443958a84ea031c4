"""The one writer of a run: it keeps each input as it comes, and knows which are done."""

from collections.abc import Sequence
from pathlib import Path

from closecall.fleet.job import Analysed, Job
from closecall.store import Store, progress, save


class Writer:
    """The store is opened for each input, so that others can use it in between."""

    def __init__(self, path: Path, jobs: Sequence[Job]) -> None:
        self._path, self._jobs = path, jobs
        self._task = progress.task_digest(jobs[0].settings, jobs[0].behaviour, jobs[0].ego)
        # Taken before the reading, so that a file that grows meanwhile is read again.
        self._marks = {job.path: progress.file_marks(job.path) for job in jobs}
        self.replaced = 0
        self.other_settings = False

    def recall(self, job: Job, finished_too: bool) -> Analysed | None:
        """An input that an interrupted run has kept, or with ``finished_too`` any run."""
        if not self._path.exists():
            return None
        with Store(self._path) as store:
            found = progress.recall(
                store, job.path, self._task, self._marks[job.path], finished_too
            )
        return found and Analysed(*found)

    def keep(self, job: Job, analysed: Analysed) -> list[str]:
        """Store an input, and return what there is to warn of."""
        with Store(self._path, write=True) as store, store.transaction(write=True):
            saved = save(store, analysed.results, job.settings, job.behaviour)
            warnings = [
                f"{job.path}: seems to hold some of the same driving as {other} in the store. If"
                " it does, that driving counts twice: analyse one of them into a new store."
                for other in sorted(set(saved.overlaps))[:1]
            ]
            marks, told = self._marks[job.path], warnings + analysed.warnings
            progress.note_done(store, job.path, self._task, marks, saved.keys, told)
        self.replaced, self.other_settings = self.replaced + saved.replaced, saved.other_settings
        return warnings

    def finish(self) -> None:
        """After this, the same command analyses everything anew."""
        if self._path.exists():
            with Store(self._path, write=True) as store:
                progress.note_finished(store, [job.path for job in self._jobs], self._task)
