"""A list of peaks of any length. Of most, only the severity and the ego's speed are at hand."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from closecall.core.frames import Floats, Ints
from closecall.core.spool import Series, Spool

if TYPE_CHECKING:
    from closecall.store.peaks import StoredPeak

NUMBERS = np.dtype([("severity", "f8"), ("ego_speed", "f8")])


class PeakList(Sequence["StoredPeak"]):
    """In order of time. Going through it reads a large store again; its methods mostly do not."""

    def __init__(self, read: Callable[[int, int], list[StoredPeak]] = lambda *_: []) -> None:
        """``read`` is given a recording's key, and how many peaks that had."""
        self._read, self._numbers = read, Spool(NUMBERS)
        self._counts: dict[int, int] = {}
        self._keys: list[int] = []
        self._starts: list[int] = []
        self._held: dict[int, list[StoredPeak]] = {}
        self._last: tuple[int, list[StoredPeak]] | None = None
        self.decided: list[StoredPeak] = []
        """Those that a review concerns, or has outdone."""

    def add(self, key: int, numbers: Any, peaks: list[StoredPeak] | None = None) -> None:
        """Append a recording's. Unless they are given in full, they are read again when needed."""
        if len(numbers):
            self._keys.append(key)
            self._starts.append(len(self))
            self._counts[key] = len(numbers)
            self._numbers.add(numbers)
            if peaks:
                self._held[key] = peaks

    def of(self, key: int) -> list[StoredPeak]:
        """One recording's."""
        if key in self._held or key not in self._counts:
            return self._held.get(key, [])
        if self._last is None or self._last[0] != key:
            self._last = key, self._read(key, self._counts[key])
        return self._last[1]

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[StoredPeak]:
        return (peak for key in self._keys for peak in self.of(key))

    def __getitem__(self, index: Any) -> Any:
        found = range(len(self))[index]
        if isinstance(found, range):
            return [self[each] for each in found]
        place = bisect_right(self._starts, found) - 1
        return self.of(self._keys[place])[found - self._starts[place]]

    @property
    def severities(self) -> Series:
        """Their values, with larger being worse."""
        return Series(lambda: (part["severity"] for part in self._numbers), len(self))

    def worst(self, count: int) -> list[StoredPeak]:
        """The worst first."""
        return [self[index] for index in self.severities.highest(count)]

    def reaching(self, level: float) -> Iterator[StoredPeak]:
        """Those of at least some severity."""
        for start, part in self.severities:
            yield from (self[start + at] for at in np.flatnonzero(part >= level).tolist())

    def by_speed(self, edges: Floats | Ints, above: float = -np.inf) -> Ints:
        """Count those above a severity by the ego's km/h. The last range holds all faster ones."""
        counts = np.zeros(len(edges) - 1, np.int64)
        for part in self._numbers:
            kmh = np.minimum(part["ego_speed"][part["severity"] > above] * 3.6, edges[-1])
            counts += np.histogram(kmh, edges)[0]
        return counts
