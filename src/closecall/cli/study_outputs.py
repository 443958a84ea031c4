"""What the scenario studies write: the store's row, the cases, and a folder for a simulator."""

import csv
import math
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from closecall.cli import options
from closecall.cli.output import WIDTH, command, progress_bar, say, say_json, say_next, say_warnings
from closecall.core import files
from closecall.core.errors import ErrorCode, InputError
from closecall.core.notes import counted

if TYPE_CHECKING:
    from closecall.external import Folder
    from closecall.external.folder import OpenBatch
    from closecall.studies.cases import Case
    from closecall.studies.records import StudyRecord

WAITING = 4
"""The exit status while runs are to be made outside."""


class Outputs:
    """Claimed before the work begins."""

    def __init__(
        self,
        store: Path | None,
        table: Path | None,
        bag: Path | None,
        scenarios: Path | None,
        source: Path | None,
        controller: str,
    ) -> None:
        from closecall.store import is_store

        where = controller.rpartition(":")[0]
        code = Path(where if where.endswith(".py") else where.replace(".", "/") + ".py")
        # A study may be kept in the store that it started from.
        options.claim_store(files.Guard(code, None if store and is_store(store) else source), store)
        self._guard, self._store = files.Guard(code, source, store), store
        self._table, self._bag = (
            self._guard.claim(table, files.CASES),
            self._guard.claim(bag, files.BAG),
        )
        self._scenarios = self._guard.claim(scenarios, files.SCENARIOS)

    @contextmanager
    def simulating(
        self, outside: Path | None, failed_as_crashes: bool, asked: dict[str, Any], json: bool
    ) -> "Iterator[Folder | None]":
        """Show that it is at work, and end the command where the folder has no answer yet."""
        if failed_as_crashes and not outside:
            raise InputError(
                "--failed-as-crashes is about runs made outside",
                "Add --outside.",
                code=ErrorCode.INVALID_SETTING,
            )
        if outside and self._bag:
            raise InputError(
                "--bag-out needs runs made by closecall",
                "Take --xosc-out instead.",
                code=ErrorCode.INVALID_SETTING,
            )
        if not outside:
            with progress_bar() as bar:
                bar.add_task("simulating", total=None)
                yield None
            return
        from closecall.external import Folder, Waiting

        try:
            with progress_bar() as bar:
                yield Folder(
                    outside, asked, self._guard, failed_as_crashes,
                    lambda cases: bar.track(cases, description="reading recordings"),
                )  # fmt: skip
        except Waiting as waiting:
            say_json(waiting.facts) if json else _say_waiting(waiting.facts, outside)
            raise typer.Exit(WAITING) from None

    def write(
        self, answer: "StudyRecord", cases: "Sequence[Case]", kind: str, title: str
    ) -> list[list[str]]:
        """Add the cases to the answer, write what was asked for, and return rows that say so."""
        from closecall.store import Store
        from closecall.store.read import save_study

        rows, many = [], counted(len(cases), "case")
        answer["cases"] = [case.facts for case in cases]
        if self._store:
            sketches = [case.sketch() for case in cases if len(case.time)]
            with Store(self._store, write=True) as opened:
                save_study(opened, kind, title, {**answer, "cases": sketches})
            rows.append(["Kept", f"in {self._store}"])
        if (self._table or self._bag or self._scenarios) and not cases:
            answer["warnings"].append("No run had the event, so there is no case to write.")
            return rows
        if self._table:
            with self._table.text() as file:
                writer = csv.writer(file)
                writer.writerow(cases[0].facts)
                for case in cases:
                    writer.writerow("" if _unknown(each) else each for each in case.facts.values())
            rows.append(["Wrote", f"{many} to {self._table.path}"])
        if self._bag:
            from closecall.simulate import write_bag
            from closecall.simulate.cases import scenes_of

            with self._bag.draft() as draft:
                write_bag(draft, scenes_of(cases))
            rows.append(["Wrote", f"{many} to the bag {self._bag.path}"])
        if self._scenarios:
            from closecall.export.cases import likeliest

            with self._scenarios.draft() as draft:
                draft.mkdir()
                for name, lines in likeliest(cases).items():
                    (draft / name).write_text("".join(lines), "utf-8")
            rows.append(["Wrote", f"{many} as OpenSCENARIO to {self._scenarios.path}"])
        return rows


def _unknown(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)


def again(*more: object) -> str:
    """The command that is running, with more flags. The last of a repeated flag wins."""
    words, given = [], iter(sys.argv[1:])
    for word in given:
        if more and word.partition("=")[0] in ("--bag-out", "--xosc-out"):  # they exist by now
            if "=" not in word:
                next(given, None)
        else:
            words.append(word)
    lines = [command()]
    for word in (shlex.quote(str(each)) for each in (*words, *more)):
        if len(lines[-1]) + len(word) > WIDTH - 12:
            lines.append(word)
        else:
            lines[-1] += f" {word}"
    return " \\\n        ".join(lines)


def _say_waiting(facts: "OpenBatch", folder: Path) -> None:
    todo, failed = facts["todo"], facts["failed"]
    part = f", of {facts['cases']:,}" * (todo < facts["cases"])
    say(
        f"There is no estimate yet. Batch {facts['batch']} waits for {counted(todo, 'run')}{part}:"
        f" see {folder / 'todo.csv'}."
    )
    retry = (
        f"{counted(failed, 'run')} failed, and a failed run never counts as safe. Run each again,"
        " or add --failed-as-crashes."
    )
    say_warnings([*[retry] * bool(failed), *facts["problems"][:3], *facts["warnings"]])
    example = shlex.join(["python", "examples/sumo_runner.py", str(folder)])
    say_next(
        (example, f"or your own simulator, which writes {folder / 'outcomes.csv'}"),
        (again(), "then ask again"),
    )
