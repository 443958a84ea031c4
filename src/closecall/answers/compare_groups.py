"""The driving and the events of each group in a comparison, by range of speed."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from closecall.answers.records import Part
from closecall.core.frames import Floats
from closecall.core.measures import severity
from closecall.detectors.exposure import BAND_KMH, BANDS, band_of
from closecall.estimates.extreme_value import ratios
from closecall.store import Sample
from closecall.store.collisions import Collisions, StoredCollision
from closecall.store.ledger import AUTOMATED, Row

KINDS = COLLISIONS, TAKEOVERS, NEAR_MISSES = "collisions", "takeovers", "near_misses"
RANGE_KMH = 10
_WIDTH = RANGE_KMH // BAND_KMH

Events = defaultdict[int, list[float]]
"""The ego's speeds at the events of one kind, by recording."""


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
    crashes: defaultdict[int, list[StoredCollision]] = defaultdict(list)
    for peak in sample.peaks.reaching(bar):
        found[NEAR_MISSES][peak.recording["id"]].append(peak.ego_speed)
    for takeover in sample.takeovers:
        found[TAKEOVERS][takeover.recording["id"]].append(takeover.found.ego_speed)
    for crash in sample.collisions.counted:
        key = crash.recording["id"]
        found[COLLISIONS][key].append(crash.found.ego_speed)
        # It is a near miss too, unless a peak stands for it already.
        before = replace(sample, collisions=Collisions(crashes[key])).unseen(bar)
        crashes[key].append(crash)
        if replace(sample, collisions=Collisions(crashes[key])).unseen(bar) > before:
            found[NEAR_MISSES][key].append(crash.found.ego_speed)
    return found


def make_group(sample: Sample, value: str, rows: list[Row], events: dict[str, Events]) -> Group:
    """Tally some recordings' driving and events by speed."""
    bands = np.array([sample.ledger.bands[row["id"]] for row in rows]).reshape(-1, BANDS, 2)
    lowest = np.arange(BANDS)[:, None] * BAND_KMH
    bands = bands * ((sample.speeds.low <= lowest) & (lowest < sample.speeds.high))
    amounts = bands.reshape(len(rows), BANDS // _WIDTH, _WIDTH, 2).sum(axis=2)
    # Only automated driving can end in a takeover.
    automated = sample.ledger.selection.driving == AUTOMATED
    able = {
        COLLISIONS: [row["collisions"] is not None and not row["blind"] for row in rows],
        TAKEOVERS: [automated and bool(row["has_modes"]) for row in rows],
        NEAR_MISSES: [not row["blind"] for row in rows],
    }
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


def size(group: Group) -> Part:
    """How much driving it holds."""
    km, hours = group.amounts.sum(axis=(0, 1)).tolist()
    return {"recordings": len(group.rows), "km": km, "hours": hours}


def describe(group: Group) -> Part:
    """Its part of the answer."""
    part = {"value": group.value, **size(group)}
    for kind, tally in group.tallies.items():
        km, count = float(tally.km.sum()), group.counts[kind]
        rate = 1000 * count / km if km else math.nan
        part[kind] = {"events": count if km or count else None, "km": km, "per_1000_km": rate}
    part["speeds"] = [
        {"from_kmh": index * RANGE_KMH, "to_kmh": (index + 1) * RANGE_KMH, "km": km, "hours": hours}
        for index, (km, hours) in enumerate(group.amounts.sum(axis=0).tolist())
        if hours
    ]
    return part
