"""The folder's recordings, each read once."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from closecall.core import files
from closecall.core.errors import InputError
from closecall.external import outcomes
from closecall.external.outcomes import FAILED, RunOutcome
from closecall.settings import load_settings

JUDGED = "outcomes_of_recordings.csv"
_CASE = re.compile(r"b\d+_\d+_[0-9a-f]{6}")


class RunRecordings:
    """Keeps each outcome with a stamp of the files and the settings that it came from."""

    def __init__(self, folder: Path, track: Callable[[Sequence[str]], Iterable[str]]) -> None:
        self._track, self._config = track, list(folder.glob("settings.yaml"))
        self._kept = outcomes.read_outcomes(folder.glob(JUDGED), Counter())
        self.paths = defaultdict[str, list[Path]](list)
        """By the case that they name, or else by their own name."""
        for path in sorted(folder.glob("recordings/[!.]*")):
            self.paths[next(iter(_CASE.findall(path.name)), path.name)].append(path)

    def judge(
        self, cases: Mapping[str, Mapping[str, float]], output: Callable[[], files.Output]
    ) -> tuple[dict[str, RunOutcome], list[str]]:
        """Return the outcomes of these cases, and why some recordings show none."""
        stamps = {c: _stamp(self.paths[c] + self._config) for c in cases if c in self.paths}
        new = [c for c in stamps if c not in self._kept or self._kept[c].source != stamps[c]]
        problems: list[str] = []
        if new:
            from closecall.external.recordings import outcome_of
            from closecall.metrics import load_behaviour

            settings = load_settings(next(iter(self._config), None), ["risk.enabled=false"])
            behaviour = load_behaviour()
            try:
                for case in self._track(new):
                    found, causes = [], []
                    for path in self.paths[case]:
                        try:
                            found.append(outcome_of(path, cases[case], settings, behaviour))
                        except InputError as error:
                            causes.append(str(error))
                    # A failure gets no stamp, so that its cause is told again.
                    worst = max(found, key=lambda each: each.gravity, default=None)
                    self._kept[case] = (
                        worst._replace(source=stamps[case]) if worst else RunOutcome(FAILED)
                    )
                    problems += causes * (not found)
            finally:
                outcomes.write_outcomes(output(), self._kept)
        return {case: self._kept[case] for case in cases if case in self._kept}, problems


def _stamp(paths: Sequence[Path]) -> str:
    parts = (e for path in paths for e in (sorted(path.iterdir()) if path.is_dir() else [path]))
    facts = [(e.name, e.stat().st_size, e.stat().st_mtime_ns) for e in parts if e.exists()]
    return "recording " + hashlib.sha256(ascii(facts).encode()).hexdigest()[:12]
