"""The driving and the events of each group in a comparison, by range of speed."""

import math
from collections import defaultdict
from typing import NamedTuple, TypedDict, cast

import numpy as np

from closecall.core.event import AUTOMATED
from closecall.core.frames import Floats
from closecall.core.measures import severity
from closecall.core.numbers import IntervalRecord
from closecall.detectors import COLLISION, COUNTABLE, TAKEOVER, EventKind
from closecall.detectors.exposure import BAND_KMH, BANDS, band_of
from closecall.estimates.extreme_value import ratios
from closecall.store import Sample
from closecall.store.ledger import Row

_BY_KEY = {kind.plural.replace(" ", "_"): kind for kind in COUNTABLE.values()}
JUDGED = COLLISIONS, TAKEOVERS, NEAR_MISSES = COLLISION.plural, TAKEOVER.plural, "near_misses"
"""The verdict rests on these. Fewer of others need not be safer: a build may brake too little."""
OTHERS = tuple(key for key in _BY_KEY if key not in JUDGED)
KINDS = (*JUDGED, *OTHERS)
RANGE_KMH = 10
_WIDTH = RANGE_KMH // BAND_KMH

Events = defaultdict[int, list[float]]
"""The ego's speeds at the events of one kind, by recording."""


class DrivingAmount(TypedDict):
    """How much driving some recordings hold."""

    recordings: int
    km: float
    hours: float


class SpeedBand(TypedDict):
    """A group's driving in one range of speed."""

    from_kmh: int
    to_kmh: int
    km: float
    hours: float


class KindCount(TypedDict):
    """A group's events of one kind, in the driving that could have shown them."""

    events: int | None
    km: float
    per_1000_km: float


class MatchedSide(TypedDict):
    """A group's events and driving at the speeds that both groups share."""

    events: int
    km: float
    unmatched_events: int
    unmatched_share: float


class DrivingNeeded(TypedDict):
    """What would show a ratio. The lists are of the baseline and the group."""

    case: str
    ratio: float
    at_least: bool
    km: float
    hours: float
    more_km: list[float]
    more_hours: list[float]


class KindContrast(TypedDict):
    """A group's rate of one kind of event over the baseline's."""

    ratio: IntervalRecord
    crude_ratio: IntervalRecord
    shown: str | None
    dispersion: float
    widening: float
    baseline: MatchedSide
    group: MatchedSide
    needed: list[DrivingNeeded]


class Judgement(TypedDict):
    """A group against the baseline. Each of ``KINDS`` is a key too, of a ``KindContrast``."""

    verdict: str
    doubts: list[str]
    warnings: list[str]


class GroupRecord(DrivingAmount):
    """A group. Each of ``KINDS`` is a key too, of a ``KindCount``."""

    value: str
    speeds: list[SpeedBand]
    comparison: Judgement | None
    """None for the baseline."""


def count_of(group: GroupRecord, kind: str) -> KindCount:
    """Its events of one of ``KINDS``."""
    return cast("dict[str, KindCount]", group)[kind]


def judgement_of(group: GroupRecord) -> Judgement:
    """That of any group but the baseline."""
    assert group["comparison"]
    return group["comparison"]


def contrast_of(group: GroupRecord, kind: str) -> KindContrast:
    """One of ``KINDS`` against the baseline."""
    return cast("dict[str, KindContrast]", judgement_of(group))[kind]


class Group(NamedTuple):
    """The recordings with one value of the tag."""

    value: str
    rows: list[Row]
    amounts: Floats
    """Kilometres and hours, by recording and range of speed."""
    tallies: dict[str, ratios.Tally]
    """With no driving for a recording that could not have shown the kind."""
    counts: dict[str, int]
    """Also of events that are in no tally."""


def find_events(sample: Sample, level: float) -> dict[str, Events]:
    """The events of each kind."""
    found: dict[str, Events] = {kind: defaultdict(list) for kind in KINDS}
    bar = severity(sample.measure, level)
    # A collision is a near miss too, unless a peak stands for it already.
    for each in (*sample.peaks.reaching(bar), *sample.unseen(bar)):
        found[NEAR_MISSES][each.recording["id"]].append(each.found.ego_speed)
    for key, kind in _BY_KEY.items():
        for each in sample.events(kind.name):
            # A conflict that ended in a collision is one all the same.
            version = each.recording["methods"].kinds.get(kind.name, kind.version)
            if each.is_real and (version == kind.version or kind is COLLISION):
                found[key][each.recording["id"]].append(each.found.ego_speed)
    return found


def make_group(sample: Sample, value: str, rows: list[Row], events: dict[str, Events]) -> Group:
    """Tally some recordings' driving and events by speed."""
    bands = np.array([sample.ledger.bands[row["id"]] for row in rows]).reshape(-1, BANDS, 2)
    lowest = np.arange(BANDS)[:, None] * BAND_KMH
    bands = bands * ((sample.speeds.low <= lowest) & (lowest < sample.speeds.high))
    amounts = bands.reshape(len(rows), BANDS // _WIDTH, _WIDTH, 2).sum(axis=2)
    able = {key: [_shows(kind, row, sample) for row in rows] for key, kind in _BY_KEY.items()}
    able[NEAR_MISSES] = [not row["blind"] for row in rows]
    tallies, counts = {}, {}
    for kind in KINDS:
        tally = ratios.Tally(
            np.zeros(amounts.shape[:2]), amounts[..., 0] * np.array(able[kind])[:, None]
        )
        for index, row in enumerate(rows):
            if able[kind][index] and (own := events[kind].get(row["id"])):
                speeds = np.abs(own)
                np.add.at(tally.events[index], band_of(speeds[~np.isnan(speeds)]) // _WIDTH, 1)
        tallies[kind] = tally
        counts[kind] = sum(len(events[kind].get(row["id"], ())) for row in rows)
    return Group(value, rows, amounts, tallies, counts)


def _shows(kind: EventKind, row: Row, sample: Sample) -> bool:
    """Whether a recording would hold an event of a kind, had one happened."""
    if row["methods"].kinds.get(kind.name) != kind.version:
        return False
    if kind.needs_mode:
        return sample.query.driving == AUTOMATED and bool(row["has_modes"])
    return not (kind.has_object and row["blind"])


def size(group: Group) -> DrivingAmount:
    """How much driving it holds."""
    km, hours = group.amounts.sum(axis=(0, 1)).tolist()
    return {"recordings": len(group.rows), "km": km, "hours": hours}


def describe(group: Group, comparison: Judgement | None = None) -> GroupRecord:
    """Its part of the answer."""
    kinds = {}
    for kind, tally in group.tallies.items():
        km, count = float(tally.km.sum()), group.counts[kind]
        rate = 1000 * count / km if km else math.nan
        kinds[kind] = KindCount(events=count if km or count else None, km=km, per_1000_km=rate)
    speeds = [
        SpeedBand(from_kmh=index * RANGE_KMH, to_kmh=(index + 1) * RANGE_KMH, km=km, hours=hours)
        for index, (km, hours) in enumerate(group.amounts.sum(axis=0).tolist())
        if hours
    ]
    record = GroupRecord(value=group.value, **size(group), speeds=speeds, comparison=comparison)
    return cast("GroupRecord", {**record, **kinds})
