"""The explorer's rows and scenes, packed so that a fleet's page stays small."""

import base64
import gzip
import json
import math
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest
from typing import Any, NamedTuple

import numpy as np

from closecall.answers.explorer import Entry, Explorer
from closecall.present.entry_words import NAMES, describe
from closecall.present.phrases import place
from closecall.present.scenes import scene

TABLE_BYTES, ALL_BYTES = 3_900_000, 4_600_000
"""With the plotting library and the figures, the page then stays under 10 MB."""
_FIRST, _BLOCK = 64, 4096  # rows


class Packed(NamedTuple):
    """JSON, compressed and in base 64."""

    blocks: list[str]
    """Of the table."""
    scenes: dict[str, str]
    """By the event's id."""
    unlisted: list[str]
    """For each kind that is cut short, how many are listed."""
    has_pictures: bool


def _packed(content: Any) -> str:
    text = json.dumps(content, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _round(value: float, digits: int | None = 1) -> float | None:
    return round(value, digits) if math.isfinite(value) else None


class _Table:
    """Blocks of rows of one kind. Each is packed by columns, which takes the least room."""

    def __init__(self, found: Explorer) -> None:
        self._found, self.size = found, 0
        self._recordings: dict[tuple[int | None, str], int] = {}
        self.blocks: list[str] = []
        self.listed = Counter[str]()

    def fill(self) -> None:
        """The kinds take turns, so that many of one leave room for the worst of the others."""
        left: dict[str, Iterable[Entry]] = {k: iter(v) for k, v in self._found.entries.items()}
        left["conflict"] = chain(left["conflict"], self._found.more_conflicts)
        count = _FIRST
        while left:
            for kind in list(left):
                entries = list(islice(left[kind], count))
                if self._add(kind, entries) < count:
                    del left[kind]
            count = _BLOCK

    def _add(self, kind: str, entries: list[Entry]) -> int:
        """Take the first of some entries, as many as fit. The worst of a kind always does."""
        start, count = 0, len(entries)
        while count := min(count, len(entries) - start):
            block, new = self._block(kind, entries[start : start + count])
            if self.size + len(block) > TABLE_BYTES and (count > 1 or self.listed[kind]):
                count //= 2
                continue
            self.blocks.append(block)
            self._recordings |= new
            self.size, start = self.size + len(block), start + count
            self.listed[kind] += count
        return start

    def _block(self, kind: str, entries: list[Entry]) -> tuple[str, dict[Any, int]]:
        """With it come the recordings that no earlier block names."""
        known, rows = self._recordings, []
        new: dict[tuple[int | None, str], int] = {}
        for entry in entries:
            event, where = entry.event, entry.place
            key = entry.recording, place(event)
            at = known[key] if key in known else new.setdefault(key, len(known) + len(new))
            speed, x, y = (
                _round(each, None) for each in (event["ego_speed"] * 3.6, where.real, where.imag)
            )
            # The cell shows only the start of a long id, so a checksum tells such objects apart.
            rest = zlib.crc32((event.get("object_id") or "")[12:].encode(errors="replace")) % 100
            numbers = at, rest, speed, _round(event["since_start"]), x, y
            rows.append([event["id"], *describe(entry), entry.decided, *numbers])
        routes = (self._found.routes.get(key or 0, np.zeros(0, complex)) for key, _ in new)
        named = [
            [name, [*map(_round, route.real.tolist())], [*map(_round, route.imag.tolist())]]
            for (_, name), route in zip(new, routes, strict=True)
        ]
        content = {"order": list(NAMES).index(kind), "recordings": named}
        return _packed(content | {"columns": list(zip(*rows, strict=True))}), new


def pack(found: Explorer) -> Packed:
    """Where all do not fit, keep the worst of each kind."""
    table = _Table(found)
    table.fill()
    scenes, left, pictures = {}, ALL_BYTES - table.size, False
    for entry in _in_turn(found):
        if left > 0 and len(data := _packed(scene(entry))) <= left:
            scenes[entry.event["id"]], left = data, left - len(data)
            pictures |= bool(entry.pictures)
    unlisted = [
        f"{table.listed[kind]:,} of {total:,} {NAMES[kind]}"
        for kind, total in found.totals.items()
        if table.listed[kind] < total
    ]
    return Packed(table.blocks, scenes, unlisted, pictures)


def _in_turn(found: Explorer) -> Iterator[Entry]:
    """The worst of each kind, then the second worst, and so on."""
    played = ([e for e in listed if e.clip or e.pictures] for listed in found.entries.values())
    return (each for turn in zip_longest(*played) for each in turn if each)
