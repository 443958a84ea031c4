"""What a format says of its tables."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from closecall.io.tables.cells import Cells


@dataclass(frozen=True)
class Dataset:
    """Its columns are given as the ``table`` settings would give them, and may be absent."""

    name: str = "plain"
    columns: Mapping[str, str] = field(default_factory=dict)
    reference: str = "centre"
    """Also ``corner``: the least x and the greatest y of a box along the x axis."""
    kinds: str = ""
    kind_by_id: Mapping[str, str] = field(default_factory=dict)
    road: float = math.nan
    """The heading of a vehicle that never moves."""
    ego: str = "ego"
    recording: str = ""
    """The column that tells recordings apart, of which a file may hold only one."""
    prepare: Callable[[Cells], None] | None = None
    """Adds the columns that have to be worked out, and drops the rows that are no objects."""
    companions: Sequence[Path] = ()
    """Files with more rows of the same recording."""
    zero_is_unset: bool = False
    warnings: list[str] = field(default_factory=list)
