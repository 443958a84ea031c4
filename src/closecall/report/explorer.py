"""The explorer's rows and scenes, packed so that a fleet's page stays small."""

import base64
import gzip
import json
import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from closecall.answers.explorer import ROWS, Entry, Explorer
from closecall.report.entry_words import NAMES, describe
from closecall.report.phrases import place
from closecall.report.scenes import scene

TABLE_BYTES, ALL_BYTES = 1_500_000, 4_000_000
"""With the plotting library and the figures, the page then stays under 10 MB."""


class Packed(NamedTuple):
    """JSON, compressed and in base 64."""

    table: str
    scenes: dict[str, str]
    """By the event's id."""
    unlisted: list[str]
    """For each kind that is cut short, how many are listed."""
    has_pictures: bool


def _packed(content: Any) -> str:
    text = json.dumps(content, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _round(value: float) -> float | None:
    return round(value, 1) if math.isfinite(value) else None


def pack(found: Explorer) -> Packed:
    """Where all do not fit, keep the worst of each kind."""
    recordings: dict[tuple[int | None, str], int] = {}

    def row(entry: Entry) -> list[Any]:
        event = entry.event
        recording = recordings.setdefault((entry.recording, place(event)), len(recordings))
        numbers = event["ego_speed"] * 3.6, event["since_start"], entry.place.real, entry.place.imag
        return [event["id"], *describe(entry), recording, *map(_round, numbers)]

    most = ROWS
    while True:
        recordings.clear()
        rows = [row(each) for listed in found.entries.values() for each in listed[:most]]
        routes = (found.routes.get(key or 0, np.zeros(0, complex)) for key, _ in recordings)
        named = [
            [name, [*map(_round, route.real.tolist())], [*map(_round, route.imag.tolist())]]
            for (_, name), route in zip(recordings, routes, strict=True)
        ]
        table = _packed({"rows": rows, "recordings": named})
        if len(table) <= TABLE_BYTES or most <= 100:
            break
        most //= 2
    scenes, left, pictures = {}, ALL_BYTES - len(table), False
    for entry in _in_turn(found):
        if left > 0 and len(data := _packed(scene(entry))) <= left:
            scenes[entry.event["id"]], left = data, left - len(data)
            pictures |= bool(entry.pictures)
    unlisted = [
        f"{listed:,} of {found.totals[kind]:,} {NAMES[kind]}"
        for kind, entries in found.entries.items()
        if (listed := min(len(entries), most)) < found.totals[kind]
    ]
    return Packed(table, scenes, unlisted, pictures)


def _in_turn(found: Explorer) -> Iterator[Entry]:
    """The worst of each kind, then the second worst, and so on."""
    played = ([e for e in listed if e.clip or e.pictures] for listed in found.entries.values())
    return (each for turn in zip_longest(*played) for each in turn if each)
