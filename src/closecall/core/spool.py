"""Arrays that may outgrow the memory: they wait on disk, and are gone through in parts."""

import tempfile
import weakref
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
PART = 1 << 21
"""Bytes that are handled at a time. A shorter spool never touches the disk."""


def parts_of(array: Array) -> Iterator[Array]:
    """Cut an array up, so that what is worked out from it stays small."""
    size = max(PART // array.itemsize, 1)
    return (array[start : start + size] for start in range(0, len(array), size))


class Spool:
    """Rows in the order in which they were added."""

    def __init__(self, dtype: DTypeLike) -> None:
        self._dtype, self._count = np.dtype(dtype), 0
        self._file = tempfile.SpooledTemporaryFile(PART)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def __len__(self) -> int:
        return self._count

    def add(self, rows: Any) -> None:
        """Append some."""
        rows = np.asarray(rows, self._dtype)
        self._file.seek(0, 2)
        self._file.write(rows.tobytes())
        self._count += len(rows)

    def between(self, start: int, stop: int) -> Array:
        """A run of them, to be read only."""
        self._file.seek(start * self._dtype.itemsize)
        return np.frombuffer(self._file.read((stop - start) * self._dtype.itemsize), self._dtype)

    def __iter__(self) -> Iterator[Array]:
        size = max(PART // self._dtype.itemsize, 1)
        return (self.between(at, at + size) for at in range(0, self._count, size))


class Series:
    """Numbers in order of time, of which only the highest are ever in memory together."""

    def __init__(self, parts: Callable[[], Iterator[Array]], count: int) -> None:
        self._parts, self._count, self._top = parts, count, np.zeros(0)

    @classmethod
    def of(cls, values: "Array | Series") -> "Series":
        """Take an array as one."""
        return values if isinstance(values, Series) else cls(lambda: parts_of(values), len(values))

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[tuple[int, Array]]:
        """Each part that is not empty, after the index of its first value."""
        start = 0
        for part in filter(len, self._parts()):
            yield start, part
            start += len(part)

    def whole(self) -> Array:
        """All at once, however many."""
        return np.concatenate([np.zeros(0), *self._parts()])

    def reaching(self, level: float) -> int:
        """How many are at least this high."""
        return sum(int(np.count_nonzero(part >= level)) for part in self._parts())

    def top(self, count: float) -> Array:
        """So many of the highest, rising."""
        count = min(int(count), self._count)
        if count > len(self._top):
            room = np.empty(min(count + count // 8 + PART // 8, self._count))
            held, floor = 0, -np.inf
            for part in (piece for each in self._parts() for piece in parts_of(each)):
                new = part[part >= floor]
                if held + len(new) > len(room):
                    # Turned round, so that the highest end up in front without a copy.
                    room[:held].partition(count - 1)
                    held, floor = count, -room[count - 1]
                room[held : held + len(new)] = -new
                held += len(new)
            self._top = np.negative(room[:held], out=room[:held])
            self._top.sort()
            self._top = self._top[held - count :]
        return self._top[len(self._top) - count :]

    def highest(self, count: int) -> list[int]:
        """Where the highest are, the highest first. Of equal ones the earlier comes first."""
        found, least = np.zeros((0, 2)), self.top(count).min(initial=np.inf)
        for start, part in self:
            own = np.flatnonzero(part >= least)
            found = np.concatenate([found, np.column_stack([-part[own], start + own])])
            found = found[np.argsort(found[:, 0], kind="stable")[:count]]
        return [int(index) for index in found[:, 1]]

    def without(self, index: int) -> "Series":
        """The same, less one value."""

        def parts() -> Iterator[Array]:
            for start, part in self:
                yield np.delete(part, index - start) if 0 <= index - start < len(part) else part

        return Series(parts, self._count - 1)

    def pairs(self) -> Iterator[tuple[Array, Array]]:
        """Each value but the last, beside the next."""
        last = np.zeros(0)
        for _, part in self:
            joined, last = np.concatenate([last, part]), part[-1:]
            yield joined[:-1], joined[1:]
