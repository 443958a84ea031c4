"""What became of the runs, as the user's files say it."""

import csv
import io
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from closecall.support import files
from closecall.support.errors import InputError

CRASH, SAFE, FAILED = "crash", "safe", "failed"
PATTERN = "outcomes*.csv"


class Result(NamedTuple):
    """One run. What is not known is NaN."""

    result: str
    impact_speed: float = math.nan
    least_gap: float = math.nan
    least_ttc: float = math.nan

    @property
    def gravity(self) -> tuple[int, float]:
        """A run that was made after all replaces a failure, and otherwise the worse one counts."""
        harm = self.impact_speed if self.result == CRASH else -self.least_gap
        return (FAILED, SAFE, CRASH).index(self.result), -math.inf if math.isnan(harm) else harm


HEADER = "case", *Result._fields


def read_outcomes(paths: Iterable[Path], counts: Counter[str]) -> dict[str, Result]:
    """The result of each case, over all files."""
    found: dict[str, Result] = {}
    for path in paths:
        for case, result in _rows(path, counts):
            enter(found, case, result, counts)
    return found


def enter(found: dict[str, Result], case: str, result: Result, counts: Counter[str]) -> None:
    """Add a result to those that may already hold the case."""
    earlier = found.get(case, result)
    counts["contradicted"] += {earlier.result, result.result} == {CRASH, SAFE}
    found[case] = max(earlier, result, key=lambda each: each.gravity)


def _rows(path: Path, counts: Counter[str]) -> Iterable[tuple[str, Result]]:
    text = files.read_text(path)[0].replace("\0", "")
    if not text.strip():  # a runner that has only just started
        return
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text.lstrip(), newline=""), delimiter=delimiter)
    try:
        header, *rows = reader
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}. Mend the file.") from None
    names = [name.strip().lower() for name in header]
    if missing := [name for name in HEADER if name not in names]:
        raise InputError(
            f"{path}: has no column {missing[0]}. Its first line must name {','.join(HEADER)}."
        )
    for line, row in enumerate(rows, 2):
        cells = dict(zip(names, (cell.strip() for cell in row), strict=False))
        if not any(cells.values()) or cells.get("case", "").lower() == "case":
            continue  # files that were joined repeat their first line
        if len(row) != len(names):
            counts["broken_rows"] += 1  # as when a runner is stopped while it writes
            continue
        try:
            yield cells["case"], _result(cells)
        except ValueError as error:
            raise InputError(f"{path}, row {line}: {error}. Mend the row, or remove it.") from None


def _result(cells: Mapping[str, str]) -> Result:
    word = cells["result"].lower() or FAILED
    if word not in (CRASH, SAFE, FAILED):
        raise ValueError(f"result is {cells['result']!r}, and not {CRASH}, {SAFE} or {FAILED}")
    if word == FAILED:
        return Result(FAILED)
    numbers = []
    for name in Result._fields[1:]:
        try:
            numbers.append(float(cells[name].replace(",", ".") or math.nan))
        except ValueError:
            raise ValueError(f"{name} is {cells[name]!r}, which is no number") from None
    impact, gap, ttc = numbers
    if word == CRASH:
        return Result(CRASH, abs(impact) if math.isfinite(impact) else math.nan)
    if not math.isfinite(gap):  # a simulation that diverged reports no crash either
        return Result(FAILED)
    if gap < 0:
        raise ValueError(f"a run whose least_gap is {gap:g} m cannot be {SAFE}")
    return Result(SAFE, 0.0, gap, ttc if ttc >= 0 else math.inf)


def write_outcomes(output: files.Output, results: Mapping[str, Result]) -> None:
    """Write them as a user would."""
    with output.text() as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(HEADER)
        for case, (word, *numbers) in results.items():
            writer.writerow([case, word, *("" if math.isnan(n) else float(n) for n in numbers)])
