"""A spreadsheet's sheet, as the text that its cells would be saved as."""

import csv
import io
from datetime import timedelta
from pathlib import Path

from closecall.core.errors import InputError, first_line


def sheet_as_text(path: Path, wanted: str) -> str:
    """Take the sheet named, or the only one that holds anything."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_path(str(path))
        names = [name for name in book.sheet_names if name.lower() == wanted.strip().lower()]
        sheets = {name: book.get_sheet_by_name(name) for name in names or book.sheet_names}
        filled = [name for name, sheet in sheets.items() if sheet.height]
        if (wanted and not names) or len(filled) > 1:
            cause = f"has no sheet {wanted}" if wanted else "has several sheets"
            choices = "".join(f"\n  --set 'table.sheet={name}'" for name in filled)
            raise InputError(f"{path}: it {cause}. Choose one:{choices}")
        text = io.StringIO("sep=\t\n")
        text.seek(0, io.SEEK_END)
        rows = sheets[filled[0]].to_python() if filled else []
        csv.writer(text, delimiter="\t").writerows(map(_spelt, row) for row in rows)
    except BaseException as error:
        # A panic of the library's Rust is no Exception.
        if not (isinstance(error, CalamineError) or type(error).__name__ == "PanicException"):
            raise
        raise InputError(
            f"{path}: cannot be read as a spreadsheet ({first_line(error)[:200]}). Save it again"
            " without a password, or as CSV."
        ) from None
    return text.getvalue()


def _spelt(cell: object) -> str:
    if isinstance(cell, timedelta):
        cell = cell.total_seconds()
    # A sheet has no integers, but an id of 7 is not 7.0.
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
