"""Just enough of a CDR writer for messages whose bulk is an array."""

import struct
from typing import Any

from numpy.typing import NDArray

from closecall.core.frames import SECOND


class CdrWriter:
    """Appends little-endian values, each aligned to its size."""

    def __init__(self) -> None:
        self._data = bytearray(b"\0\1\0\0")

    def block(self, alignment: int, data: bytes) -> None:
        """Append bytes that are already laid out."""
        if data:
            self._data += bytes((4 - len(self._data)) % alignment) + data

    def numbers(self, code: str, *values: float) -> None:
        """Append values of one ``struct`` type."""
        self.block(struct.calcsize(code), struct.pack(f"<{len(values)}{code}", *values))

    def sequence(self, values: NDArray[Any]) -> None:
        """Append an array's length and its numbers."""
        self.numbers("I", values.size)
        self.block(values.itemsize, values.astype(values.dtype.newbyteorder("<")).tobytes())

    def text(self, *values: str) -> None:
        """Append strings."""
        for value in values:
            encoded = value.encode(errors="replace") + b"\0"
            self.block(4, struct.pack("<I", len(encoded)) + encoded)

    def time(self, nanoseconds: int) -> None:
        """Append a Time or a Duration."""
        self.block(4, struct.pack("<iI", *divmod(nanoseconds, SECOND)))

    def finish(self) -> bytes:
        """Return the message."""
        return bytes(self._data)
