"""A few bytes for each frame: enough to know the drive again, and to count any part of it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import zstandard

from closecall.core.frames import (
    LATERAL,
    SECOND,
    SPEED,
    Bools,
    Floats,
    FrameBatch,
    Ints,
    Plane,
    X,
    Y,
)

MILLISECOND = SECOND // 1000
CHUNK = 4096
"""Frames that are packed together. A live recording writes only its last chunk anew."""
_BETWEEN_PASSES = 60_000  # ms


class Trace(NamedTuple):
    """Whole numbers, in milliseconds and centimetres. The order is part of the store's format."""

    time: Ints
    """The stamp, but rising even where the clock was reset."""
    shift: Ints
    """What was added to the stamp for that."""
    x: Ints
    y: Ints
    speed: Ints
    objects: Ints
    east: Ints
    """With ``north``, the objects' mean position from the ego."""
    north: Ints
    nearest: Ints
    coarse: Ints
    """1 if every position is a whole number of decimetres."""
    counts: Ints
    """1 if the interval that ends here is exposure."""
    mode: Ints

    @property
    def place(self) -> Plane:
        """The ego's positions, in metres."""
        return np.asarray((self.x + 1j * self.y) / 100)

    @property
    def traffic(self) -> Plane:
        """The objects' mean position from the ego, in metres."""
        return np.asarray((self.east + 1j * self.north) / 100)

    def at(self, frames: Ints | Bools) -> "Trace":
        """Some of its frames."""
        return Trace._make(column[frames] for column in self)

    def spans(self) -> Ints:
        """The starts and ends of its unbroken stretches of exposure."""
        edges = np.flatnonzero(np.diff(self.counts[1:], prepend=0, append=0))
        return np.asarray(self.time[edges].reshape(-1, 2))

    def intervals(self) -> tuple[Floats, Floats]:
        """The seconds of exposure and the mean speed between each frame and the next."""
        seconds = np.diff(self.time) / 1000 * self.counts[1:]
        return seconds, (self.speed[1:] + self.speed[:-1]) / 200

    @classmethod
    def unpack(cls, chunks: Sequence[bytes]) -> "Trace":
        """Join packed chunks."""
        parts = [np.zeros((len(cls._fields), 0), np.int64)]
        for chunk in chunks:
            raw = np.frombuffer(zstandard.decompress(chunk), np.uint8).reshape(8, -1)
            folded = raw.T.copy().view("<u8").reshape(len(cls._fields), -1)
            steps = (folded >> np.uint64(1)).astype(np.int64) ^ -(folded & np.uint64(1)).astype(
                np.int64
            )
            steps[_SMOOTH] = steps[_SMOOTH].cumsum(axis=1)
            parts.append(steps.cumsum(axis=1))
        return cls._make(np.concatenate(parts, axis=1))


_SMOOTH = [Trace._fields.index(name) for name in ("time", "x", "y", "east", "north", "nearest")]


def _pack(columns: Ints) -> bytes:
    """Steps are small, so with the sign in the lowest bit most of their bytes are zero."""
    steps = np.diff(columns, prepend=0)
    steps[_SMOOTH] = np.diff(steps[_SMOOTH], prepend=0)
    folded = np.ascontiguousarray((steps << 1) ^ (steps >> 63), "<i8")
    return zstandard.compress(folded.view(np.uint8).reshape(-1, 8).T.tobytes())


class TraceBuilder:
    """Packs the frames as they come."""

    def __init__(self) -> None:
        self._packed: list[bytes] = []
        self._open, self._filled = np.zeros((len(Trace._fields), CHUNK), np.int64), 0
        self._last: int | None = None
        self._shift = 0

    def add(self, scenes: FrameBatch, counted: Ints) -> None:
        """Take in frames with rising stamps, and those among them that end some exposure."""
        stamp = (scenes.stamp + MILLISECOND // 2) // MILLISECOND
        if self._last is not None and stamp[0] + self._shift < self._last:
            self._shift = self._last + _BETWEEN_PASSES - int(stamp[0])
        self._last = int(stamp[-1]) + self._shift
        columns = np.zeros((len(Trace._fields), len(scenes)), np.int64)
        new, ego, count = Trace._make(columns), scenes.ego, np.diff(scenes.offsets)
        new.time[:], new.shift[:], new.objects[:] = stamp + self._shift, self._shift, count
        new.counts[counted], new.mode[:] = 1, scenes.modes()
        lengths = np.zeros((6, len(scenes)))
        lengths[:3] = ego[:, X], ego[:, Y], np.hypot(ego[:, SPEED], ego[:, LATERAL])
        fine = _is_fine(ego[:, X]) | _is_fine(ego[:, Y])
        if count.any():
            held, firsts = count > 0, scenes.offsets[:-1][count > 0]
            east, north = (scenes.objects[:, axis] - ego[:, axis].repeat(count) for axis in (X, Y))
            lengths[3:5, held] = np.add.reduceat([east, north], firsts, axis=1) / count[held]
            lengths[5, held] = np.sqrt(np.minimum.reduceat(east**2 + north**2, firsts))
            fine[held] |= _is_fine(scenes.objects[firsts, X]) | _is_fine(scenes.objects[firsts, Y])
        new.x[:], new.y[:], new.speed[:], new.east[:], new.north[:], new.nearest[:] = np.rint(
            100 * lengths
        )
        new.coarse[:] = ~fine
        while columns.shape[1]:
            room = min(CHUNK - self._filled, columns.shape[1])
            self._open[:, self._filled : self._filled + room] = columns[:, :room]
            columns, self._filled = columns[:, room:], (self._filled + room) % CHUNK
            if not self._filled:
                self._packed.append(_pack(self._open))

    def chunks(self) -> list[bytes]:
        """All frames so far."""
        return self._packed + ([_pack(self._open[:, : self._filled])] if self._filled else [])


def _is_fine(metres: Floats) -> Bools:
    return np.asarray(np.abs(10 * metres - np.rint(10 * metres)) > 1e-4)
