"""Rows in the order of a key, on disk once they are more than one piece."""

import tempfile
import weakref
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import IO, NamedTuple

import numpy as np

from closecall.core.frames import Plane, Records

STEP, PIECE = 256, 100_000
"""Every so many rows' keys stay in memory, and so many rows are handed on together."""
FIRST, LAST = complex(-np.inf, 0), complex(np.inf, 0)


class _Run(NamedTuple):
    start: int
    size: int
    marks: Plane
    last: complex


class Spill:
    """A key has two parts. It is a complex number, as NumPy orders those by both."""

    def __init__(self, key: Callable[[Records], Plane]) -> None:
        self._key, self._runs = key, list[_Run]()
        self._only: tuple[Records, Plane] | None = None
        self._file: IO[bytes] | None = None
        self._none: Records = np.zeros(0)

    def add(self, rows: Records) -> None:
        """Take in rows in any order."""
        if not len(rows):
            return
        rows, keys = self._sorted(rows)
        if self._file is None and self._only is None:
            self._only, self._none = (rows, keys), rows[:0].copy()
            return
        if self._file is None:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
            weakref.finalize(self, self._file.close)
        for each, own in filter(None, (self._only, (rows, keys))):
            start = self._file.seek(0, 2)
            self._file.write(each.tobytes())
            self._runs.append(_Run(start, len(each), own[::STEP].copy(), complex(own[-1])))
        self._only = None

    def between(self, low: complex, high: complex) -> Records:
        """The rows from one key up to another, without that."""
        if self._only:
            rows, keys = self._only
            return rows[slice(*keys.searchsorted([low, high]))]
        parts, size = [self._none], self._none.itemsize
        for start, count, marks, last in self._runs:
            if last.real < low.real or marks[0].real > high.real:
                continue
            first, stop = (STEP * marks.searchsorted([low, high])).tolist()
            first = max(first - STEP, 0)
            if self._file and stop:
                self._file.seek(start + first * size)
                data = self._file.read((min(stop, count) - first) * size)
                rows = np.frombuffer(data, self._none.dtype)
                parts.append(rows[slice(*self._key(rows).searchsorted([low, high]))])
        return parts[1].copy() if len(parts) == 2 else self._sorted(np.concatenate(parts))[0]

    def pieces(self, whole: bool = False) -> Iterator[Records]:
        """All rows. With ``whole``, those that share a key's first part stay together."""
        marks = np.sort(np.concatenate([np.zeros(0, complex), *(run.marks for run in self._runs)]))
        edges = marks[PIECE // STEP :: PIECE // STEP]
        edges = np.unique(edges.real - 1j if whole else edges).tolist()
        for low, high in pairwise([FIRST, *edges, LAST]):
            if (self._only or self._runs) and len(rows := self.between(low, high)):
                yield rows

    def _sorted(self, rows: Records) -> tuple[Records, Plane]:
        keys = self._key(rows)
        order = keys.argsort(kind="stable")
        return rows.take(order), keys[order]
