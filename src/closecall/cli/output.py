"""The screen, the same in every command.

It gives the answer (``say``), what changes its meaning (``say_warnings``), a small table
(``say_rows``), the rest if ``--verbose`` is given, and what to do next (``say_next``).
"""

import json
import math
import os
import re
import shlex
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.progress import Progress

    from closecall.answers.records import Basis

WIDTH = 110
_LEAST = 24  # characters that a table's last column keeps
_ALIKE = 3  # further warnings of one kind, from which on they are only counted


def _width() -> int:
    columns = shutil.get_terminal_size((WIDTH, 0)).columns
    return columns if "COLUMNS" in os.environ else min(columns, WIDTH)


def _wrap(text: str, width: int, indent: str = "") -> list[str]:
    """Paths, ids and flags stay whole, so that they can be copied."""
    options: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.wrap(text, width, subsequent_indent=indent, **options) or [""]


def printable(text: str) -> str:
    """Keep control characters in names and ids from acting on the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def say(text: str = "") -> None:
    """Print paragraphs, wrapped."""
    for line in printable(text).split("\n"):
        print(*_wrap(line, _width(), " " * (len(line) - len(line.lstrip()))), sep="\n")


def say_warnings(warnings: Iterable[str]) -> None:
    """Print what changes the meaning of an answer, with the answer."""
    for each in warnings:
        print(*_wrap(printable(f"WARNING: {each}"), _width(), "  "), sep="\n")


def command(*words: object) -> str:
    """A command that can be pasted into a shell."""
    return shlex.join(["closecall", *map(str, words)])


def say_next(*steps: tuple[str, str]) -> None:
    """Print commands to go on with, each with what it is for."""
    print()
    width = max(len(line) for line, _ in steps)
    if len("Next:   # ") + width + max(len(why) for _, why in steps) > _width():
        width = 1
    for index, (line, why) in enumerate(steps):
        start = "      " if index else "Next: "
        whole = f"{start}{line:{width}}  # {why}"
        if len(whole) > _width():
            whole = f"{start}{line}\n        # {why}"
        print(printable(whole))


def say_next_with(store: Path, filled: bool, *steps: tuple[str, str]) -> None:
    """The same for a question to a store, unless it has nothing to ask about."""
    fill = command("analyze", "INPUT", "--store", store), "add some driving"
    say_next(*(steps if filled else [fill]))


def complain(text: str, level: str = "error") -> None:
    """Print an error or a warning."""
    said = f"{level}: {printable(text)}"
    # An error stays as it is: it may hold lines to paste.
    lines = _wrap(said, _width(), "  ") if level == "warning" else [said]
    print(*lines, sep="\n", file=sys.stderr)


def warn_of_inputs(warnings: Iterable[str], verbose: bool) -> None:
    """Print warnings that begin with a path. Of many alike, the first stands for the others."""
    kinds: dict[str, list[str]] = {}
    for each in warnings:
        kinds.setdefault(re.sub(r"\d[\d.,]*", "", each.split(": ", 1)[-1]), []).append(each)
    for first, *others in kinds.values():
        if len(others) >= _ALIKE and not verbose:
            first += f" The same goes for {len(others):,} more inputs; --verbose lists all."
            others = []
        for each in (first, *others):
            complain(each, "warning")


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def say_json(content: Any) -> None:
    """Print strict JSON, in which infinity and "no answer" are null."""
    print(json.dumps(_finite(content), indent=2, allow_nan=False))


def say_rows(rows: Sequence[Sequence[str]], remarks: Sequence[str] = ()) -> None:
    """Print indented, aligned columns, and remarks below them.

    Where they are too wide, a ``Place`` is shortened, and the last column wraps or goes below.
    """
    whole = rows
    for form in (0, 1):
        if sum(max(map(len, column)) + 2 for column in zip(*rows, strict=True)) > _width():
            rows = [[getattr(c, "shorter", (c, c))[form] for c in row] for row in whole]
    rows = [[printable(cell).replace("\n", "\\n") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, remark in zip_longest(rows, remarks):
        start = "  " + "".join(map(str.ljust, row[:-1], (each + 2 for each in widths)))
        below = " " * (min(widths[0], 12) + 4)
        first, *rest = _wrap(row[-1], max(_width() - len(start), _LEAST))
        if len(start) + max(map(len, [first, *rest])) > _width() and start.strip():
            first, rest = "", _wrap(row[-1], max(_width() - len(below), _LEAST))
        print((start + first).rstrip())
        for line in filter(None, rest):
            print((" " * len(start) if first else below) + line)
        for line in remark.splitlines() if remark else ():
            say(below + line)


def say_blocks(blocks: Iterable[str | Sequence[Sequence[str]]]) -> None:
    """Print paragraphs and tables."""
    for block in blocks:
        say(block) if isinstance(block, str) else say_rows(block)


def say_basis(basis: "Basis") -> None:
    """Print which driving an answer is about, and what is in doubt about it."""
    say_blocks(basis["notes"])
    say_warnings(basis["warnings"])


def progress_bar() -> "Progress":
    """A bar on standard error that leaves no trace, and shows only on a terminal."""
    from rich import progress
    from rich.console import Console

    console = Console(file=sys.stderr)
    return progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    )
