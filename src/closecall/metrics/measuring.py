"""What the function ``measure`` of a module is given, and what it returns."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from closecall.core.frames import Floats, Records
from closecall.core.measures import DECLARED
from closecall.metrics.body import Rules
from closecall.metrics.futures import Prediction, Room

if TYPE_CHECKING:
    from closecall.settings import Settings

Columns = Mapping[str, Floats] | Records
"""By the name of a measure: a value for each object row."""


class Setup(NamedTuple):
    """The settings, also in the forms that kernels take."""

    settings: Settings
    rules: Rules
    prediction: Prediction
    rooms: list[Room]
    """Working memory that no thread is using."""


class Combined(NamedTuple):
    """For measures in which the objects of a frame add up, so that the worst one is not enough."""

    objects: Columns
    frames: Mapping[str, Floats]
    """By the name of such a measure: a value for each group and frame."""


def record_of(module: str) -> np.dtype[Any]:
    """A record with a field for each measure of a module, for a kernel to fill."""
    return np.dtype([(each.name, np.float64) for each in DECLARED if each.module == module])
