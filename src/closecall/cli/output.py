"""Printing and writing, the same way in every command."""

import json
import math
import sys
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.progress import Progress

    from closecall.answers.records import Basis


def printable(text: str) -> str:
    """Keep control characters in names and ids from acting on the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def say(text: str = "") -> None:
    """Print a result."""
    print(printable(text))


def complain(text: str, level: str = "error") -> None:
    """Print an error or a warning."""
    print(f"{level}: {printable(text)}", file=sys.stderr)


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
    """Print indented, aligned columns that are never cut or wrapped, and remarks below them."""
    rows = [[printable(cell).replace("\n", "\\n") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row, remark in zip_longest(rows, remarks):
        say("  " + "  ".join(map(str.ljust, row, widths)).rstrip())
        if remark:
            say(" " * (widths[0] + 4) + remark)


def say_blocks(blocks: Iterable[str | Sequence[Sequence[str]]]) -> None:
    """Print paragraphs and tables."""
    for block in blocks:
        say(block) if isinstance(block, str) else say_rows(block)


def say_basis(basis: "Basis") -> None:
    """Print which driving an answer is about, and what is in doubt about it."""
    for line in (*basis["notes"], *(f"WARNING: {each}" for each in basis["warnings"])):
        say(line)


def progress_bar() -> "Progress":
    """A bar on standard error that leaves no trace, and shows only on a terminal."""
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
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
