"""A table's rows by time and place, so that an ego's work does not grow with distant traffic."""

import numpy as np

from closecall.core.frames import SECOND, Plane, Records, X, Y
from closecall.io.tables.spill import Spill

SLAB = 10 * SECOND
_STRIPS = 4096  # strips of y that lie so many apart share a key, which only adds candidates


class Nearby:
    """Orders rows by their slab of time, their strip of y, and then by x."""

    def __init__(self, by_time: Spill, width: float) -> None:
        def key(rows: Records) -> Plane:
            x, y = rows["state"][:, X], rows["state"][:, Y]
            return np.asarray(rows["stamp"] // SLAB * _STRIPS + y // width % _STRIPS + 1j * x)

        self._rows, self._width = Spill(key), width
        for piece in by_time.pieces():
            self._rows.add(piece)

    def around(self, slab: int, own: Records, reach: float) -> list[Records]:
        """At least those rows of a slab that lie within reach of some others, in no order."""
        places = own["state"][:, [X, Y]]
        (west, south), (east, north) = places.min(axis=0) - reach, places.max(axis=0) + reach
        strips = range(int(south // self._width), int(north // self._width) + 1)[:_STRIPS]
        keys = (slab * _STRIPS + strip % _STRIPS for strip in strips)
        return [self._rows.between(complex(key, west), complex(key, east)) for key in keys]
