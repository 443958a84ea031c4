"""Write files so that a failure loses nothing."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from closecall.errors import InputError, first_line


def refuse_overwrite(output: Path | None, others: Sequence[Path | None]) -> None:
    """Stop before an output takes the place of an input or of another output."""
    if output and any(other and other.resolve() == output.resolve() for other in others):
        raise InputError(
            f"{output}: this command also uses that file. Name another for the output."
        )


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """Write a text file that takes the place of an older one only when it is complete."""
    # A pipe or a device is written to, not replaced.
    direct = path.exists() and not path.is_file()
    target = path.resolve()
    draft = path if direct else target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        file = draft.open("w", encoding="utf-8", errors="backslashreplace", newline="")
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({first_line(error)}). Name another."
        ) from None
    try:
        with file:
            yield file
        if not direct:
            draft.replace(target)
    finally:
        if not direct:
            draft.unlink(missing_ok=True)
