"""The folder of one study.

A study is a function of its seed and its outcomes. So it keeps no state: each call runs it again
from the start, and the folder answers from its files until it meets a batch that is not done.
"""

import copy
import csv
import hashlib
import io
import itertools
import json
import math
import secrets
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, cast

import numpy as np

from closecall.core import files
from closecall.core.errors import ErrorCode, InputError
from closecall.core.frames import Floats
from closecall.core.notes import counted
from closecall.export import cases as scenarios
from closecall.external import outcomes
from closecall.external.outcomes import (
    CRASH,
    FAILED,
    JUDGED,
    REHEARSED,
    SAFE,
    RunOutcome,
    RunRecordings,
    write_outcomes,
)
from closecall.studies.cases import SETUP, setups, untraced
from closecall.studies.controllers import load_controller
from closecall.studies.records import OutsideRuns
from closecall.studies.risk import Category, Observed
from closecall.studies.simulator import NO_TTC, Outcome, SimulationRules, Start, inside

STUDY, TODO, SEEN = "study.json", "todo.csv", "scenarios.csv"
_COLUMNS = "weight", *SETUP
Cases = dict[str, dict[str, float]]
_COUNTS = {
    "failed": "{} failed and count as crashes, so the estimate is too high rather than too low.",
    "contradicted": "{} are both safe and a crash in the outcomes, and count as crashes.",
    "no_impact_speed": "{} crashed with no impact_speed. Injuries take the ego's first speed.",
    "no_least_ttc": "{} came closer but have no least_ttc, so a guess at it aimed the batches.",
    "broken_rows": "The rows of {} have too few or too many cells, and were skipped.",
    "unknown": "The outcomes name {} that this study does not have. They were skipped.",
    "unknown_recordings": "The recordings of {} name no case of this study, and were skipped.",
}


class OpenBatch(OutsideRuns):
    """What a study prints while it waits. ``failed`` counts the runs of this batch."""

    waiting: bool
    batch: int
    cases: int
    todo: int
    problems: list[str]
    warnings: list[str]


class Waiting(Exception):  # noqa: N818
    """A batch has runs without an outcome."""

    def __init__(self, facts: OpenBatch) -> None:
        self.facts = facts


def read_study(folder: Path) -> dict[str, Any]:
    """What its first call asked for, and the rules of closecall's own simulator."""
    try:
        study: dict[str, Any] = json.loads(files.read_text(folder / STUDY)[0])
        return study | {"asked": dict(study["closecall_study"]), "rules": dict(study["rules"])}
    except (InputError, ValueError, KeyError, TypeError):
        raise InputError(
            f"holds no sound {STUDY}, so it is no study's folder",
            "Give --outside a new or an empty one, or put that file back.",
            code=ErrorCode.UNREADABLE,
            origin=folder,
        ) from None


def read_cases(path: Path) -> Cases:
    """A batch, or what is left of it, in the order in which it was drawn."""
    rows = csv.DictReader(io.StringIO(files.read_text(path)[0], newline=""))
    try:
        ordered = sorted(rows, key=lambda row: int(row["case"].split("_")[1]))
        return {row["case"]: {name: float(row[name]) for name in _COLUMNS} for row in ordered}
    except (LookupError, AttributeError, TypeError, ValueError, csv.Error):
        raise InputError(
            "is no longer as closecall wrote it",
            "Remove it, and continue the study.",
            code=ErrorCode.MISMATCH,
            origin=path,
        ) from None


class Folder:
    """Stands in for a simulator. It raises ``Waiting`` where it has no answer yet."""

    def __init__(
        self,
        path: Path,
        asked: Mapping[str, Any],
        guard: files.Guard,
        failed_as_crashes: bool = False,
        track: Callable[[Sequence[str]], Iterable[str]] = iter,
    ) -> None:
        """``asked`` holds the flags that decide which cases are drawn."""
        self.path, self._asked, self._guard = path, json.loads(json.dumps(asked)), guard
        self._failed_as_crashes, self._makers = failed_as_crashes, set[str]()
        self._counts, self._batches, self._known = Counter[str](), 0, set[str]()
        self._seen: tuple[Category, Observed] | None = None
        if path.exists() and not path.is_dir():
            raise InputError(
                "this is a file",
                "Give --outside a folder.",
                code=ErrorCode.INVALID_SETTING,
                origin=path,
            )
        held = {each.name for each in path.glob("[!.]*")}
        # A first call may have been stopped between its files.
        self._begun = bool(held - {STUDY})
        self._study: dict[str, Any] = read_study(path) if held else {"id": secrets.token_hex(8)}
        earlier = self._study.get("asked", self._asked)
        for name, value in self._asked.items():
            if earlier.get(name) != value:
                then, now = (
                    f"no {name}" if each is None else f"{name} {each}"
                    for each in (earlier.get(name), value)
                )
                raise InputError(
                    f"its study began with {then}, and this has {now}",
                    "Ask as before, or name a new folder.",
                    code=ErrorCode.MISMATCH,
                    origin=path,
                )
        paths = sorted(each for each in path.glob(outcomes.PATTERN) if each.name != JUDGED)
        self._results = outcomes.read_outcomes(paths, self._counts)
        self._recordings = RunRecordings(path, track)

    def known_of(self, source: Path, hours: float | None) -> dict[str, Any]:
        """If the source is the folder's own copy of the scenarios: what a table cannot hold."""
        own = source.resolve() == (self.path / SEEN).resolve()
        kept: dict[str, Any] = self._study.get("seen", {}) if own else {}
        if kept and hours and not math.isclose(hours, kept["hours"], rel_tol=0.01):
            raise InputError(
                f"is from {kept['hours']:g} h of driving",
                "Drop --hours.",
                code=ErrorCode.INVALID_SETTING,
                origin=source,
            )
        return kept

    def starts_from(self, category: Category, observed: Observed) -> None:
        """Have the scenarios kept, since a store may grow while the runs are made."""
        self._seen = category, observed

    def __call__(self, start: Start, rules: SimulationRules, log_weights: Floats) -> Outcome:
        """Answer for the next batch."""
        self._batches += 1
        if not self._begun:
            self._begin(rules)
        cases = self._batch(np.column_stack([np.exp(log_weights), *setups(start, rules).values()]))
        self._known |= cases.keys()
        self._check(cases)
        judged, problems = self._recordings.judge(
            cases, lambda: self._output(JUDGED, files.OUTCOMES)
        )
        for case, result in judged.items():
            outcomes.enter(self._results, case, result, self._counts)
        self._check_makers(cases)
        failed = [c for c in cases if c in self._results and self._results[c].result == FAILED]
        if todo := self._todo(cases):
            self._write_todo(todo)
            about, warnings = self._describe()
            about["failed"] = len(failed)
            raise Waiting(
                OpenBatch(
                    waiting=True, **about, warnings=warnings, batch=self._batches,
                    cases=len(cases), todo=len(todo), problems=problems,
                )
            )  # fmt: skip
        self._counts["failed"] += len(failed)
        return self._outcome([self._results[case] for case in cases], start, rules)

    def finish(self) -> tuple[OutsideRuns, list[str]]:
        """Leave nothing to do, and say what the files were like, with the warnings."""
        if self._begun:
            self._write_todo({})
        return self._describe()

    def _describe(self) -> tuple[OutsideRuns, list[str]]:
        self._counts["unknown"] = len(self._results.keys() - self._known)
        self._counts["unknown_recordings"] = len(self._recordings.paths.keys() - self._known)
        counts = {name: self._counts[name] for name in _COUNTS}
        warnings = [_COUNTS[name].format(counted(n, "run")) for name, n in counts.items() if n]
        about = {"folder": str(self.path), "batches": self._batches, "runs": len(self._known)}
        if rehearsed := next(iter(self._makers), ""):
            warnings.insert(
                0, f"closecall made these runs itself, with {rehearsed}. They say nothing of yours."
            )
        return cast("OutsideRuns", about | counts | {"rehearsed": rehearsed or None}), warnings

    def _check(self, cases: Cases) -> None:
        """One outcome that cannot be its case's puts all in doubt, so none is just skipped."""
        given = (case for case in cases if case in self._results)
        wrong = [(c, why) for c in given if (why := outcomes.misfit(self._results[c], cases[c]))]
        if wrong:
            raise InputError(
                f"{counted(len(wrong), 'run')} cannot have ended as stated",
                f"In {wrong[0][0]}, {wrong[0][1]}. Check that, and that each row has its own"
                " case's name. Then mend or remove the rows.",
                code=ErrorCode.INVALID_VALUE,
                origin=self.path / outcomes.PATTERN,
            )

    def _check_makers(self, cases: Cases) -> None:
        made = (self._results[case] for case in cases if case in self._results)
        self._makers |= {each.rehearsed for each in made if each.result != FAILED}
        if len(self._makers) > 1:
            names = (
                f"`scenarios run --controller {each}`" if each else "your simulator"
                for each in sorted(self._makers)
            )
            raise InputError(
                f"holds runs made by {' and by '.join(names)}, and an estimate needs one vehicle",
                "Remove the other's outcomes, or name a new folder.",
                code=ErrorCode.MISMATCH,
                origin=self.path,
            )

    def _todo(self, cases: Cases) -> Cases:
        open_ = (None,) if self._failed_as_crashes else (None, FAILED)
        words = {case: result.result for case, result in self._results.items()}
        return {case: row for case, row in cases.items() if words.get(case) in open_}

    def _output(self, name: str, kind: files.FileKind) -> files.Output:
        return copy.deepcopy(self._guard).claim(self.path / name, kind, probe=False)

    def _begin(self, rules: SimulationRules) -> None:
        self.path.mkdir(exist_ok=True)
        self._study["rules"] = {"dt": rules.dt, "de_gelder": rules.de_gelder}
        if self._seen:
            keys = "origin", "hours", "simulated", "warnings"
            self._study["seen"] = {key: getattr(self._seen[1], key) for key in keys}
        with self._output(STUDY, files.STUDY).text() as file:
            study = {"closecall_study": self._asked} | self._study
            json.dump({key: study[key] for key in study if key != "asked"}, file, indent=2)
        if self._seen:
            category, seen = self._seen
            columns = dict(zip(category.columns, seen.data, strict=True))
            columns |= {} if seen.starts is None else {"time": seen.starts}
            with self._output(SEEN, files.BATCH).text() as file:
                rows = zip(*(each.tolist() for each in columns.values()), strict=True)
                csv.writer(file, lineterminator="\n").writerows([columns, *rows])
        self._begun = True

    def _batch(self, drawn: Floats) -> Cases:
        """Write it, or check that the file from an earlier call holds it."""
        name = f"batch_{self._batches}.csv"
        if not (self.path / name).exists():
            # The stamp keeps the outcomes of any other batch from being taken for this one's. The
            # study of another vehicle begins with the very same cases, hence the id.
            salt = str(self._study.get("id", "")).encode()
            stamp = hashlib.sha256(salt + drawn.astype(np.float32).tobytes()).hexdigest()[:6]
            cases = {
                f"b{self._batches}_{number:05d}_{stamp}": dict(zip(_COLUMNS, row, strict=True))
                for number, row in enumerate(drawn.tolist(), 1)
            }
            self._write(name, cases)
            return cases
        cases = read_cases(self.path / name)
        held = np.array([list(row.values()) for row in cases.values()])
        # Another processor rounds the density's sums differently.
        if held.shape == drawn.shape and np.allclose(held[:, 1:], drawn[:, 1:], 1e-3, 1e-3):
            return cases
        cause = (
            "Outcomes of an earlier batch have changed since it was drawn. Put them back, or remove"
            " this batch's file and the later ones to have them drawn anew"
        )
        if self._batches == 1:
            given = f"scenarios, which {self.path / SEEN} holds," if self._seen else "--drivers"
            cause = f"Give the {given} and the release that it began with"
        raise InputError(
            "holds other cases than the study draws now",
            f"{cause}.",
            code=ErrorCode.MISMATCH,
            origin=self.path / name,
        )

    def _write(self, name: str, cases: Cases) -> None:
        with self._output(name, files.BATCH).text() as file:
            rows = ([case, *row.values()] for case, row in cases.items())
            csv.writer(file, lineterminator="\n").writerows([["case", *_COLUMNS], *rows])

    def _write_todo(self, todo: Cases) -> None:
        self._write(TODO, todo)
        for name, lines in scenarios.parameterised(todo, "todo.xosc").items() if todo else ():
            kind = files.ROAD if name.endswith(".xodr") else files.SCENARIO
            # A user may have fitted the scenario and the road to a simulator.
            if name == "todo.xosc" or not (self.path / name).exists():
                with self._output(name, kind).text() as file:
                    file.writelines(lines)
        if not todo:
            self._output("todo.xosc", files.SCENARIO).path.unlink(missing_ok=True)

    def _outcome(
        self, results: Sequence[RunOutcome], start: Start, rules: SimulationRules
    ) -> Outcome:
        words = np.array([each.result for each in results])
        impact, gap, ttc = np.array([each[1:4] for each in results]).T
        # Without TTCs, the next batch would be aimed at the first cases and not at the worst.
        fastest = start.speed - start.lead_speed + start.drop
        guessed = (words == SAFE) & np.isnan(ttc) & (gap < start.gap - 0.1) & (fastest > 0)
        ttc = np.divide(gap, fastest, out=ttc, where=guessed)
        self._counts["no_least_ttc"] += int(guessed.sum())
        crashed = (words == CRASH) | (words == FAILED)
        self._counts["no_impact_speed"] += int((np.isnan(impact) & (words == CRASH)).sum())
        gap = np.where(crashed, -math.ulp(1.0), gap)
        return untraced(np.where(np.isnan(impact), start.speed, impact))._replace(
            hit=gap < rules.floor, least_gap=gap, least_ttc=np.fmin(ttc, NO_TTC)
        )


def rehearse(folder: Path, name: str) -> tuple[dict[str, RunOutcome], Path | None]:
    """Return the outcomes, and the new file that holds them."""
    controller = load_controller(name)
    stepping, cases = read_study(folder)["rules"], read_cases(folder / TODO)
    if not cases:
        return {}, None
    paths = (folder / f"outcomes_{number}.csv" for number in itertools.count(1))
    output = files.Guard().claim(next(each for each in paths if not each.exists()), files.OUTCOMES)
    gap, speed, lead, drop, duration, least, most = (
        np.array([row[key] for row in cases.values()]) for key in SETUP
    )
    dt = stepping["dt"]
    rules = SimulationRules(
        dt, round(most[0] / dt), round(least[0] / dt), de_gelder=stepping["de_gelder"]
    )
    outcome = inside(controller)(Start(gap, speed, lead, speed, drop, duration), rules, 0 * gap)
    numbers = zip(outcome.impact, outcome.least_gap, outcome.least_ttc, strict=True)
    results = {
        case: RunOutcome(CRASH if hit else SAFE, *row, REHEARSED + name)
        for case, hit, row in zip(cases, outcome.hit, numbers, strict=True)
    }
    write_outcomes(output, results)
    return results, output.path
