"""Longitude and latitude as metres east and north of a first point."""

from pathlib import Path

import numpy as np

from closecall.core.errors import InputError
from closecall.core.frames import Floats, Plane

_RADIUS, _SQUARED_ECCENTRICITY = 6378137.0, 6.69437999014e-3  # WGS 84
FARTHEST = 500e3  # m; there the plane shortens lengths by 0.3 %


class Globe:
    """The plane that touches the Earth at the first point that it is given."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._origin: tuple[float, float] | None = None

    def flatten(self, longitude: Floats, latitude: Floats) -> tuple[Plane, Floats]:
        """Return the places, and how far east has turned from x at each."""
        if (abs(latitude) > 90).any() or (abs(longitude) > 360).any():
            raise InputError(
                f"{self._path}: its latitudes pass 90° or its longitudes 360°. Check table.x and"
                " table.y; they may be swapped, or in metres."
            )
        self._origin = self._origin or (float(longitude[0]), float(latitude[0]))
        east = np.radians(np.append(self._origin[0], longitude) - self._origin[0])
        north = np.radians(np.append(self._origin[1], latitude))
        across = _RADIUS / np.sqrt(1 - _SQUARED_ECCENTRICITY * np.sin(north) ** 2)
        out, up = across * np.cos(north), across * (1 - _SQUARED_ECCENTRICITY) * np.sin(north)
        x, y, z = out * np.cos(east) - out[0], out * np.sin(east), up - up[0]
        if (x**2 + y**2 + z**2 > FARTHEST**2).any():
            raise InputError(
                f"{self._path}: it reaches over {FARTHEST / 1000:g} km from its first point. Split"
                " it, or remove the rows that have no true position."
            )
        places = y + 1j * (z * np.cos(north[0]) - x * np.sin(north[0]))
        return places[1:], np.arctan2(np.sin(north[0]) * np.sin(east), np.cos(east))[1:]
