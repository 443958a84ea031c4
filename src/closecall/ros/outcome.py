"""The result of a replay, for a script to read."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from closecall.answers.check import Check, Verdict, refused
from closecall.answers.rules import Rules, load_rules
from closecall.core import files
from closecall.present.junit import write_junit
from closecall.settings import Settings, files_named

RESULT = files.FileKind("a replay's result", rb'\{\s*"passed": \w+,\s*"finished": ')
BROKEN_RULE = 3
"""The exit status, as of `closecall check`."""


def rules_of(settings: Settings) -> Rules:
    """Without a file, a replay only has to be assessed."""
    named = settings.replay.rules
    return load_rules(Path(named).expanduser()) if named else {"allow_empty": True}


class Outcome:
    """Keeps the files that a script reads. Until the end they say that the replay has failed."""

    def __init__(self, settings: Settings, config: Path | None) -> None:
        given = settings.replay
        bag, rules, result, junit, store = (
            Path(each).expanduser() if each else None
            for each in (given.bag, given.rules, given.result, given.junit, settings.live.store)
        )
        guard = files.Guard(bag, rules, store, config, *files_named(settings))
        self._json, self._xml = guard.claim(result, RESULT), guard.claim(junit, files.JUNIT)
        self._name = given.bag
        self.fail("The replay did not come to its end.")

    def fail(self, why: str) -> None:
        """Say why there is no result."""
        self._write(refused(self._name, why), False, {})

    def finish(
        self, told: dict[str, Any], problems: Sequence[str], warnings: Sequence[str]
    ) -> Verdict:
        """Write what ``sum_up`` gave, with what only the replay knows."""
        verdict: Verdict = told.pop("verdict")
        verdict["input"] = self._name
        verdict["problems"] += problems
        verdict["warnings"] += warnings
        verdict["passed"] &= not verdict["problems"]
        self._write(verdict, True, told)
        return verdict

    def _write(self, verdict: Verdict, finished: bool, totals: dict[str, Any]) -> None:
        check = Check(passed=verdict["passed"], inputs=[verdict])
        if self._xml:
            with self._xml.text() as file:
                write_junit(file, check)
        if self._json:
            whole = {"passed": check["passed"], "finished": finished, **totals, **check}
            strict = json.loads(json.dumps(whole), parse_constant=lambda _: None)
            with self._json.text() as file:
                file.write(json.dumps(strict, indent=2) + "\n")
