"""Any table's file, a few megabytes at a time."""

import csv
import io
import zlib
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from closecall.core.errors import InputError, first_line
from closecall.core.notes import Notes
from closecall.io.file_names import OSI_FILES, SHEETS, XML_FILES, open_packed
from closecall.io.tables.delimited import Piece, read_delimited
from closecall.io.tables.fcd import read_fcd
from closecall.io.tables.osi import read_osi
from closecall.io.tables.sheets import sheet_as_text
from closecall.settings.inputs import Table

ROWS = 100_000


def read_pieces(path: Path, given: Table, notes: Notes) -> Iterator[Piece]:
    """Yield its rows in their order."""
    name = path.name.lower()
    try:
        if name.endswith(".parquet"):
            with pyarrow.parquet.ParquetFile(path, buffer_size=1 << 20, pre_buffer=False) as file:
                for batch in file.iter_batches(ROWS, use_threads=False):
                    yield Piece(pa.Table.from_batches([batch]))
        elif name.endswith(XML_FILES):
            yield from map(Piece, read_fcd(path, notes))
        elif name.endswith(OSI_FILES):
            yield from map(Piece, read_osi(path, notes))
        elif name.endswith(SHEETS):
            text = io.BytesIO(sheet_as_text(path, given.sheet).encode(errors="replace"))
            yield from read_delimited(path, text, "utf-8", notes)
        else:
            with open_packed(path) as opened:
                yield from read_delimited(path, opened, given.encoding, notes)
    except MemoryError:
        raise
    except (OSError, EOFError, UnicodeError, zlib.error, csv.Error, pa.ArrowException) as error:
        raise InputError(
            f"{path}: cannot be read as a table ({first_line(error)[:200]}). Save it as"
            " comma-separated UTF-8 text with a header line, or as Parquet."
        ) from None
