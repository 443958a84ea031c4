"""Delimited text, with whatever encoding, separator and title its program gave it."""

import csv
import gzip
import io
import re
from collections import Counter
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.csv

from closecall.support.errors import InputError
from closecall.support.files import decode_text
from closecall.support.notes import Note, Notes

SEPARATORS = ",;\t|"
LOOKED_AT = 200
"""Lines in which the header and the separator are looked for."""
_NUMBER = re.compile(r"[-+\u2212]?[\d.,]+([eE][-+]?\d+)?")


def read_delimited(path: Path, encoding: str, notes: Notes) -> tuple[Any, str]:
    """Return a table of texts, so that ids keep their spelling, and its separator."""
    data = path.read_bytes()
    text, guessed = decode_text(
        gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data, encoding
    )
    notes[Note.ENCODING_ASSUMED] += guessed
    if "\0" in text.rstrip("\0"):
        raise csv.Error("it is not text")
    text = text.rstrip("\0\x1a").replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n", LOOKED_AT)[:LOOKED_AT]
    declared = re.fullmatch(r'"?sep=(.)"?[,;\t]*', lines[0], re.IGNORECASE)
    found = [
        _find_header(lines, bool(declared), each)
        for each in (declared[1] if declared else SEPARATORS)
    ]
    _, header, names, separator = max(found, key=lambda each: each[0])
    notes[Note.BLANK_ROW] += header - bool(declared)

    body = "".join(text.split("\n", header + 1)[header + 1 :])
    width = max((len(row) for row in _split(lines[header:], separator)), default=len(names))
    if len(names) == 1:
        # One column has no separator, so a comma in it is a decimal mark.
        cells = [line.strip().strip(",;\t").strip().strip('"') for line in body.splitlines()]
        return pa.table({names[0]: pa.array(cells, pa.string())}), ""
    if separator != "\t":
        body = re.sub(rf'(?<={re.escape(separator)}) +"', '"', body) if ' "' in body else body
    return _parse(path, body, names, min(width, len(names) + 8), separator), separator


def _split(lines: list[str], separator: str) -> list[list[str]]:
    return [
        next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in lines
    ]


def _find_header(
    lines: list[str], skip_first: bool, separator: str
) -> tuple[tuple[float, ...], int, list[str], str]:
    """The first line of words as wide as the data below it, and how well the separator fits."""
    rows = [[cell.strip() for cell in row] for row in _split(lines, separator)]
    for row in rows:
        while row and not row[-1]:
            row.pop()
    filled = [index for index, row in enumerate(rows) if row and index >= skip_first]
    worded = [i for i in filled if not any(_NUMBER.fullmatch(cell) for cell in rows[i])]
    data = next((i for i in filled if i not in worded and any(j < i for j in worded)), len(rows))
    # A title may hold numbers too, so the data is what follows the widest line of words.
    best = max(worded, key=lambda i: (sum(map(bool, rows[i])), -i if i > data else i), default=None)
    if best is None:
        return (0,), filled[0] if filled else 0, rows[filled[0]] if filled else [""], separator
    if len(rows[best]) > 1:
        best = next(i for i in worded if sum(map(bool, rows[i])) == sum(map(bool, rows[best])))
    below = Counter(len(row) for row in _split([lines[i] for i in filled if i > best], separator))
    width = len(rows[best])
    fitting = sum(count for size, count in below.items() if size >= width) / max(below.total(), 1)
    return (width > 1 and fitting > 0.5, width), best, rows[best], separator


def _parse(path: Path, body: str, names: list[str], width: int, separator: str) -> Any:
    def read() -> Any:
        keys = [str(index) for index in range(width)]
        return pyarrow.csv.read_csv(
            pa.BufferReader(body.encode() + b"\n"),
            pyarrow.csv.ReadOptions(column_names=keys, use_threads=False),
            pyarrow.csv.ParseOptions(delimiter=separator, newlines_in_values=True),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(keys, pa.string())),
        )

    if not body.strip():
        return pa.table([pa.array([], pa.string())] * len(names), names=names)
    try:
        table = read()
        if not any("".join(column.to_pylist()).strip() for column in table.columns[len(names) :]):
            return pa.table(table.columns[: len(names)], names=names)
    except pa.ArrowInvalid:
        pass
    # Rows of uneven length take the slow way, which can also name the culprit.
    rows = []
    for number, row in enumerate(
        filter(None, csv.reader(io.StringIO(body), delimiter=separator)), 1
    ):
        blank = not "".join(row).strip()
        if "".join(row[len(names) :]).strip() or (len(row) < len(names) and not blank):
            raise InputError(
                f"{path}, row {number}: it has {len(row)} cells, and the header {len(names)}. Mend"
                " or remove it; decimal commas need semicolons between the cells."
            )
        rows.append([""] * len(names) if blank else row[: len(names)])
    return pa.table([pa.array(each, pa.string()) for each in zip(*rows, strict=True)], names=names)
