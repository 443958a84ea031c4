"""SUMO's floating car data as XML, read into the columns of its CSV."""

import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa

from closecall.core.errors import InputError
from closecall.core.notes import Note, Notes
from closecall.io.file_names import open_packed

ROWS = 50_000
_NAMES = "id", "x", "y", "angle", "type", "speed", "acceleration"


def read_fcd(path: Path, notes: Notes) -> Iterator[Any]:
    """Yield tables of whole steps. A run that was stopped leaves its last step unfinished."""
    rows: list[tuple[str, ...]] = []
    root, steps = None, 0
    with open_packed(path) as file:
        try:
            for event, element in ET.iterparse(file, ("start", "end")):
                root = element if root is None else root
                if root.tag != "fcd-export":
                    raise InputError(
                        f"{path}: it holds <{root.tag[:40]}>, not SUMO's floating car data. Write"
                        " that with sumo --fcd-output."
                    )
                if event == "end" and element.tag == "timestep":
                    rows += (
                        (element.get("time", ""), each.tag, *(each.get(n, "") for n in _NAMES))
                        for each in element.iter()
                        if each.tag in ("vehicle", "person")
                    )
                    root.clear()
                    steps += 1
                    if len(rows) >= ROWS:
                        yield _table(rows)
                        rows = []
        except (ET.ParseError, EOFError, LookupError, ValueError) as error:
            if not steps:
                raise InputError(f"{path}: it is no whole XML ({error}). Write it again.") from None
            notes[Note.DAMAGED_FILE] += 1
    if rows:
        yield _table(rows)


def _table(rows: list[tuple[str, ...]]) -> Any:
    names = ["timestep_time", "element", *(f"vehicle_{name}" for name in _NAMES)]
    return pa.table([pa.array(each, pa.string()) for each in zip(*rows, strict=True)], names=names)
