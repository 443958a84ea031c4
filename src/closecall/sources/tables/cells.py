"""Columns of a CSV or Parquet file, as numbers or as text."""

import csv
import re
import zlib
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from closecall.scene import Floats, Ints
from closecall.settings import Settings
from closecall.sources.tables.dates import looks_like_time, seconds_of
from closecall.sources.tables.delimited import read_delimited
from closecall.support.errors import InputError, first_line
from closecall.support.notes import Note, Notes

BLANK = ["", "na", "n/a", "#n/a", "nan", "null", "none"]
_GAP = "[ \u00a0\u202f\u2009'\u2019]"


def plain_name(name: str) -> str:
    """A column's name without its case and spacing."""
    return re.sub(r"[\s-]+", "_", name.strip().lstrip("#").strip().lower())


class Cells:
    """A table whose columns go by their plain names."""

    def __init__(self, path: Path, settings: Settings | None = None) -> None:
        self.path, self.notes = path, Notes()
        self._given, self._separator = (settings or Settings()).table, ""
        try:
            if path.suffix.lower() == ".parquet":
                table = pyarrow.parquet.ParquetFile(path).read()
            else:
                table, self._separator = read_delimited(path, self._given.encoding, self.notes)
        except (OSError, EOFError, UnicodeError, zlib.error, csv.Error, pa.ArrowException) as error:
            raise InputError(
                f"{path}: cannot be read as a table ({first_line(error)[:200]}). Save it as"
                " comma-separated UTF-8 text with a header line, or as Parquet."
            ) from None
        self.names = [plain_name(name) for name in table.column_names]
        empty = np.full(len(table), len(self.names) > 1)
        for column in table.columns:
            if empty.any():
                empty &= pa.types.is_string(column.type) and _is_empty(column)
        self.rows = np.flatnonzero(~empty) + 1
        """Each row's number, counted from the header."""
        self.notes[Note.BLANK_ROW] += int(empty.sum())
        self._table = table.filter(~empty) if empty.any() else table
        if len(self._table) == 0:
            raise InputError(f"{path}: the table has no rows. Give one that has.")

    def __len__(self) -> int:
        return len(self._table)

    def _column(self, name: str) -> Any:
        if self.names.count(name) > 1:
            raise InputError(f"{self.path}: two columns are named {name}. Rename one.")
        return self._table.column(self.names.index(name))

    def numbers(self, name: str) -> Floats:
        """A column of numbers, with NaN for blank cells and where the column is absent."""
        if name not in self.names:
            return np.full(len(self), np.nan)
        column = self._column(name)
        if not (pa.types.is_floating(column.type) or pa.types.is_integer(column.type)):
            column = self._with_points(name, self._text(name))
            blank = pc.is_in(pc.utf8_lower(column), pa.array(BLANK))
            column = pc.if_else(blank, pa.scalar(None, pa.string()), column)
        try:
            return np.array(column.cast(pa.float64(), safe=False).to_numpy(), np.float64)
        except pa.ArrowInvalid:
            row = _first_bad_row(column)
            raise InputError(
                f"{self.path}, row {self.rows[row]}: {name} is"
                f" {self._text(name)[row].as_py()[:40]!r}, not a number. Write plain numbers, all"
                " with the same decimal mark."
            ) from None

    def _with_points(self, name: str, column: Any) -> Any:
        """Spell numbers as Python does. What fits no known spelling is left to fail."""
        odd = _any(column, "[^-+.0-9a-zA-Z]")
        if (
            not odd
            and (self._separator == "," or not _any(column, r"\."))
            and self._given.decimal != "comma"
        ):
            return column
        mark = self._decimal_mark
        if not mark and _any(column, ","):
            example = column.filter(pc.match_substring(column, ","))[0].as_py()
            raise InputError(
                f"{self.path}: {name} holds {example!r}, where the comma may mark decimals or"
                " thousands. Save it with decimal points, or set table.decimal to comma or point."
            )
        mark, group = (",", r"\.") if mark == "," else (r"\.", ",")
        column = pc.replace_substring(column, "\u2212", "-")
        grouped = pc.match_substring_regex(
            column, rf"^[-+]?[1-9]\d{{0,2}}(({group}|{_GAP})\d{{3}})+({mark}\d*)?$"
        )
        column = pc.if_else(
            grouped, pc.replace_substring_regex(column, f"{group}|{_GAP}", ""), column
        )
        if mark == ",":
            column = pc.replace_substring(pc.replace_substring(column, ".", "?"), ",", ".")
        return column

    @cached_property
    def _decimal_mark(self) -> str:
        """From any cell that can be read in only one way; empty if there is none."""
        if self._given.decimal != "auto":
            return "," if self._given.decimal == "comma" else "."
        votes = {",": 0, ".": 0}
        for column in (each for each in self._table.columns if pa.types.is_string(each.type)):
            text = pc.replace_substring_regex(column, f"{_GAP}|^[-+\u2212]", "")
            for mark, other in (",.", ".,"):
                decimal = pc.match_substring_regex(
                    text, rf"^[\d{other}]*[{mark}]\d+([eE][-+]?\d+)?$"
                )
                thousands = pc.match_substring_regex(text, rf"^[1-9]\d{{0,2}}[{mark}]\d{{3}}$")
                millions = pc.match_substring_regex(
                    text, rf"^[1-9]\d{{0,2}}([{other}]\d{{3}}){{2,}}$"
                )
                votes[mark] += pc.sum(pc.or_(pc.and_not(decimal, thousands), millions)).as_py() or 0
        if any(votes.values()):
            return max(votes, key=votes.__getitem__)
        commas = any(
            _any(each, ",") for each in self._table.columns if pa.types.is_string(each.type)
        )
        return "," if commas and self._separator == ";" else ""

    def dates(self, name: str) -> Floats | None:
        """A column of dates and times, as seconds; None if it holds something else."""
        column = self._column(name)
        if pa.types.is_timestamp(column.type) or pa.types.is_duration(column.type):
            micro = column.to_numpy().astype(
                "M8[us]" if pa.types.is_timestamp(column.type) else "m8[us]"
            )
            return np.where(np.isnat(micro), np.nan, micro.astype(np.int64) / 1e6)
        if not any(map(looks_like_time, self._text(name)[:50].to_pylist())):
            return None
        texts, codes = self.labels(name)
        return seconds_of(texts, lambda i: f"{self.path}, row {self.rows[np.argmax(codes == i)]}")[
            codes
        ]

    def _text(self, name: str) -> Any:
        try:
            text = pc.utf8_trim_whitespace(self._column(name).cast(pa.string()).fill_null(""))
        except pa.ArrowException:
            raise InputError(
                f"{self.path}: the column {name} holds neither text nor numbers. Convert it."
            ) from None
        # Spreadsheets keep a text from becoming a number in this way.
        return pc.replace_substring_regex(text, '^="(.*)"$', r"\1") if _any(text, '^="') else text

    def labels(self, name: str) -> tuple[list[str], Ints]:
        """A column of text, as its sorted distinct values and each row's index among them."""
        text = self._text(name)
        distinct = sorted(pc.unique(text).to_pylist())
        return distinct, pc.index_in(text, pa.array(distinct)).to_numpy().astype(np.int64)


def _is_empty(column: Any) -> Any:
    return pc.equal(pc.utf8_trim_whitespace(column.fill_null("")), "").to_numpy()


def _any(column: Any, pattern: str) -> bool:
    return bool(pc.any(pc.match_substring_regex(column, pattern)).as_py())


def _first_bad_row(column: Any) -> int:
    low, high = 0, len(column)
    while high - low > 1:
        middle = (low + high) // 2
        try:
            column[low:middle].cast(pa.float64())
            low = middle
        except pa.ArrowInvalid:
            high = middle
    return low
