"""Columns of a CSV or Parquet file, as numbers or as text."""

import csv
import gzip
import io
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from closecall.errors import InputError, first_line
from closecall.scene import Floats, Ints

_BLANK = ["", "na", "n/a", "nan", "null", "none"]


class Cells:
    """A table whose columns go by their lower-case names."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            if path.suffix.lower() == ".parquet":
                table = pyarrow.parquet.ParquetFile(path).read()
            else:
                table = _read_csv(path)
        except (OSError, EOFError, UnicodeError, zlib.error, csv.Error, pa.ArrowException) as error:
            raise InputError(
                f"{path}: cannot be read as a table ({first_line(error)[:200]}). Save it as"
                " comma-separated UTF-8 text with a header line, or as Parquet."
            ) from None
        self.names = [name.strip().lower() for name in table.column_names]
        self._table = table
        if len(table) == 0:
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
            column = self._text(name)
            blank = pc.is_in(pc.utf8_lower(column), pa.array(_BLANK))
            column = pc.if_else(blank, pa.scalar(None, pa.string()), column)
        try:
            return np.array(column.cast(pa.float64(), safe=False).to_numpy(), np.float64)
        except pa.ArrowInvalid:
            row = _first_bad_row(column)
            raise InputError(
                f"{self.path}, row {row + 1}: {name} is {column[row].as_py()[:40]!r}, not a"
                " number. Write plain numbers with a decimal point."
            ) from None

    def _text(self, name: str) -> Any:
        try:
            return pc.utf8_trim_whitespace(self._column(name).cast(pa.string()).fill_null(""))
        except pa.ArrowException:
            raise InputError(
                f"{self.path}: the column {name} holds neither text nor numbers. Convert it."
            ) from None

    def labels(self, name: str) -> tuple[list[str], Ints]:
        """A column of text, as its sorted distinct values and each row's index among them."""
        text = self._text(name)
        distinct = sorted(pc.unique(text).to_pylist())
        return distinct, pc.index_in(text, pa.array(distinct)).to_numpy().astype(np.int64)


def _read_csv(path: Path) -> Any:
    data = path.read_bytes()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    header = next(csv.reader(io.TextIOWrapper(io.BytesIO(data), "utf-8-sig")), [])
    # All as text: ids keep their spelling, and a bad number can be pointed to.
    as_text = pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(header, pa.string()))
    return pyarrow.csv.read_csv(pa.BufferReader(data), convert_options=as_text)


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
