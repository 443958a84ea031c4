"""Read text as people save it, and write files so that a failure loses nothing."""

import codecs
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from closecall.support.errors import InputError, first_line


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


def decode_text(data: bytes, encoding: str = "") -> tuple[str, bool]:
    """Decode as told, or as the bytes mark themselves. Also say whether it had to be guessed."""
    marks = {codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32"}
    marks |= {
        codecs.BOM_UTF16_LE: "utf-16",
        codecs.BOM_UTF16_BE: "utf-16",
        codecs.BOM_UTF8: "utf-8",
    }
    encoding = next((name for mark, name in marks.items() if data.startswith(mark)), encoding)
    if not encoding and data[:4].count(0) == 2:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff"), False
    except UnicodeError:
        if encoding:
            raise
        return data.decode("cp1252", errors="backslashreplace"), True


def read_text(path: Path) -> tuple[str, bool]:
    """Read a text file in any usual encoding, as ``decode_text`` does."""
    try:
        return decode_text(path.read_bytes())
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path}: {first_line(error)}. Check the path and the file.") from None
