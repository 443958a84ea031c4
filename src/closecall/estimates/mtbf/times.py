"""The time in each situation, added up block by block, for any amount of driving."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from scipy import special

from closecall.core.frames import Bools, Floats, Ints
from closecall.core.spool import Spool
from closecall.detectors.exposure import BAND_KMH, BANDS
from closecall.detectors.situations import DRIVING, FOLLOWER, LEADS

SITUATIONS = (*LEADS, FOLLOWER, DRIVING)
TOTAL = SITUATIONS.index(DRIVING)
DANGEROUS = {"type1": [SITUATIONS.index(FOLLOWER)], "type2": list(range(len(LEADS)))}
_SPEED = np.dtype([("block", "i4"), ("band", "i4"), ("seconds", "f8")])
_AT_ONCE = 10_000


def range_name(edges: Sequence[float], index: int) -> str:
    """Such as 80-100."""
    return f"{edges[index]:g}-{edges[index + 1]:g}".removesuffix("inf")


def range_of(values: Any, edges: Sequence[float]) -> Ints:
    """The range of each value, or -1."""
    index = np.searchsorted(edges, values, "right") - 1
    return np.where(index < len(edges) - 1, index, -1)


def _tables(rows: Iterable[tuple[Any, ...]]) -> Iterator[Floats]:
    """Whole blocks as numbers. Rows that are not a list have to come block by block."""
    code = {name: index for index, name in enumerate(SITUATIONS)}
    table: list[tuple[Any, ...]] = []
    given = sorted(rows, key=lambda row: row[:2]) if isinstance(rows, list) else rows
    for block, (_, own) in enumerate(groupby(given, lambda row: row[:2])):
        table += [(block, kmh, code[name], lead, time) for _, _, kmh, name, lead, time in own]
        if len(table) >= _AT_ONCE:
            yield np.array(table, np.float64)
            table = []
    if table:
        yield np.array(table, np.float64)


class Times:
    """Of rows of a recording's place, block, ego's km/h, situation, lead's km/h and seconds."""

    def __init__(self, rows: Iterable[tuple[Any, ...]], edges: Sequence[float]) -> None:
        shape = len(edges) - 1, len(SITUATIONS)
        self._record = np.dtype([("seconds", "f8", shape)])
        self._cubes, self._speeds = Spool(self._record), Spool(_SPEED)
        self._sums, self._leads = np.zeros(shape), np.zeros((shape[0], BANDS * BAND_KMH * 2))
        self.blocks, self.hours = np.zeros(shape[0], np.int64), 0.0
        for table in _tables(rows):
            self._add(table, edges)
        self.driven = self._sums[:, TOTAL]

    def _add(self, table: Floats, edges: Sequence[float]) -> None:
        self.hours += float(table[table[:, 2] == TOTAL, 4].sum()) / 3600
        first, cubes = int(table[0, 0]), np.zeros(int(table[-1, 0] - table[0, 0]) + 1, self._record)
        ranges = range_of(table[:, 1], edges)
        table, ranges = table[ranges >= 0], ranges[ranges >= 0]
        (block, kmh, situation, lead), seconds = table[:, :4].astype(np.int64).T, table[:, 4]
        np.add.at(cubes["seconds"], (block - first, ranges, situation), seconds)
        self._cubes.add(cubes)
        self._sums += cubes["seconds"].sum(axis=0)
        self.blocks += (cubes["seconds"][:, :, TOTAL] > 0).sum(axis=0)
        led, every = situation < len(LEADS), situation == TOTAL
        np.add.at(self._leads, (ranges[led], lead[led]), seconds[led])
        columns = [block[every], kmh[every] // BAND_KMH, seconds[every]]
        self._speeds.add(np.rec.fromarrays(columns, _SPEED))

    def _by_block(self) -> Iterator[Floats]:
        """Seconds by block, range and situation."""
        return (part["seconds"] for part in self._cubes)

    def share(self, index: int, situations: list[int]) -> float:
        """Of a range's time, that in some situations."""
        return min(float(self._sums[index, situations].sum() / self.driven[index]), 1.0)

    def samples(self, index: int, situations: list[int], confidence: float) -> float:
        """The effective number of samples, from the blocks' scatter, after Korn and Graubard."""
        share, total, squares, scatter = self.share(index, situations), self.driven[index], 0.0, 0.0
        for cube in self._by_block():
            time, hits = cube[:, index, TOTAL], cube[:, index, situations].sum(axis=1)
            squares, scatter = (
                squares + (time**2).sum(),
                scatter + ((hits - share * time) ** 2).sum(),
            )
        blocks, variance = float(total**2 / squares), float(scatter / total**2)
        if blocks < 2 or variance < 1e-18:
            return blocks
        level = (1 + confidence) / 2
        widening = (special.stdtrit(blocks - 1, level) / special.ndtri(level)) ** 2
        variance *= blocks / (blocks - 1) * widening
        return float(np.clip(share * (1 - share) / variance, 1, max(total, 1)))

    def lead_speeds(self, index: int, edges: Sequence[float]) -> dict[str, float]:
        """The shares of the leads' ranges of speed."""
        time = np.bincount(range_of(np.arange(self._leads.shape[1]), edges), self._leads[index])
        return {range_name(edges, i): float(t / time.sum()) for i, t in enumerate(time) if t}

    def speed_drift(self) -> float:
        """The Kolmogorov-Smirnov distance between the speeds of the first and the second half."""
        count = len(self._speeds)
        ends = [self._speeds.between(at, at + 1)["block"] for at in (0, max(count - 1, 0))]
        if not count or ends[0] == ends[1]:
            return math.nan
        middle, left = int(ends[1][0]) - 1, sum(part["seconds"].sum() for part in self._speeds) / 2
        for part in self._speeds:
            time = part["seconds"].cumsum()
            if time[-1] >= left:
                middle = min(middle, part["block"][time.searchsorted(left)])
                break
            left -= time[-1]
        halves = np.zeros((2, BANDS))
        for part in self._speeds:
            np.add.at(halves, (1 * (part["block"] > middle), part["band"]), part["seconds"])
        early, late = halves.cumsum(axis=1)
        return float(np.abs(early / early[-1] - late / late[-1]).max())

    def course(self, used: Bools) -> list[list[float]]:
        """Hours, and the κ of Type II up to then."""

        def parts() -> Iterator[Floats]:
            last = np.zeros(len(SITUATIONS))
            for cube in self._by_block():
                sums = last + cube[:, used].sum(axis=1).cumsum(axis=0)
                last = sums[-1]
                yield sums[sums[:, TOTAL] > 0]

        wanted, found = np.unique(np.linspace(0, sum(map(len, parts())) - 1, 200).astype(int)), []
        for part in parts():
            found.append(part[wanted[(wanted >= 0) & (wanted < len(part))]])
            wanted -= len(part)
        sums = np.concatenate(found)
        kappa = sums[:, DANGEROUS["type2"]].sum(axis=1) / sums[:, TOTAL]
        return [list(each) for each in zip(sums[:, TOTAL] / 3600, kappa, strict=True)]
