"""Is one group of recordings safer than another?"""

import json
import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import NamedTuple, TypedDict

import numpy as np

from closecall.answers.ledger import basis
from closecall.answers.records import Basis, Interval, Part
from closecall.events.exposure import BAND_KMH, BANDS, band_of
from closecall.evt import counting_interval, ratios
from closecall.measures import CRITICAL, MEASURES, severity
from closecall.scene import Floats
from closecall.store import Sample
from closecall.store.collisions import Collisions, StoredCollision
from closecall.store.ledger import AUTOMATED, Row
from closecall.support.errors import InputError
from closecall.support.notes import Note, counted

KINDS = COLLISIONS, TAKEOVERS, NEAR_MISSES = "collisions", "takeovers", "near_misses"
SAFER, LESS_SAFE, MIXED, CANNOT_TELL, WITHHELD = (
    "safer", "less safe", "mixed", "cannot tell", "withheld",
)  # fmt: skip
RANGE_KMH = 10
_WIDTH = RANGE_KMH // BAND_KMH
_UNEVEN = 0.25  # of a group's driving; a mismatch of more is warned of

Events = defaultdict[int, list[float]]
"""The ego's speeds at the events of one kind, by recording."""


class Comparison(TypedDict):
    """``closecall compare``. The baseline is the first of the groups."""

    by: str
    baseline: str
    baseline_given: bool
    measure: str
    near_miss: float
    speeds: str
    confidence: float
    interval_confidence: float
    simulated: bool
    groups: list[Part]
    untagged: Part
    other_driving_collisions: int
    driving: Basis


class _Group(NamedTuple):
    value: str
    rows: list[Row]
    amounts: Floats
    """Kilometres and hours, by recording and range of speed."""
    tallies: dict[str, ratios.Tally]
    """With no driving for a recording that could not have shown the kind."""
    counts: dict[str, int]
    """Also of events that are in no tally."""


def compare(
    sample: Sample,
    key: str,
    baseline: str | None = None,
    near_miss: float | None = None,
    confidence: float = 0.9,
    name: str = "the store",
) -> Comparison:
    """Compare each value of a tag with the baseline."""
    level = near_miss_level(sample.measure, near_miss)
    rows: defaultdict[str, list[Row]] = defaultdict(list)
    for row in sample.recordings:
        rows[row["tags"].get(key, "")].append(row)
    untagged = rows.pop("", [])
    _check_groups(sample, name, key, [*rows], baseline)
    events = _events(sample, level)
    first, *others = (
        _group(sample, value, rows[value], events)
        for value in sorted(rows, key=lambda value: value != baseline)
    )
    pairs = [{kind: _Pair(kind, first, other) for kind in KINDS} for other in others]
    contrasts = [pair.matched for each in pairs for pair in each.values() if pair.matched]
    tail = ratios.shared_tail(contrasts, confidence)
    # With more driving, every kind may come to take its part of the error.
    later = (1 - confidence) / 2 / max(len(contrasts), 1)

    groups = [_describe(first) | {"comparison": None}]
    for other, own in zip(others, pairs, strict=True):
        kinds = {kind: pair.answer(tail, later) for kind, pair in own.items()}
        doubts = [*_dependence(sample, key, first, other)]
        if kinds[NEAR_MISSES]["shown"]:
            doubts += _other_sensing(first, other)
        judged = _judge(kinds, first, other, doubts)
        judged["warnings"] = [*_differences(key, first, other), *_poor_matches(kinds)]
        groups.append(_describe(other) | {"comparison": judged | kinds})
    rest = _group(sample, "", untagged, events)
    return Comparison(
        by=key,
        baseline=first.value,
        baseline_given=baseline is not None,
        measure=sample.measure,
        near_miss=level,
        speeds=str(sample.speeds),
        confidence=confidence,
        interval_confidence=round(1 - 2 * tail, 12),
        simulated=any(row["simulated"] for each in rows.values() for row in each),
        groups=groups,
        untagged=_size(rest) | {COLLISIONS: rest.counts[COLLISIONS]},
        other_driving_collisions=len(sample.collisions.other_driving),
        driving=basis(sample.ledger),
    )


def near_miss_level(measure: str, given: float | None) -> float:
    """The level that was asked for, or the measure's own."""
    if given is None and MEASURES[measure].near_miss is None:
        raise InputError(f"{measure} has no usual level of a near miss. Give one with --near-miss.")
    level, critical = (
        (MEASURES[measure].near_miss if given is None else given) or 0.0,
        CRITICAL[measure],
    )
    if not 0 < level < math.inf or severity(measure, level - critical) > 0:
        raise InputError(
            f"--near-miss cannot be {level:g} for {measure}. Give a positive value that is no"
            f" worse than {critical:g}, which stands for a collision."
        )
    return level


def _check_groups(
    sample: Sample, name: str, key: str, values: list[str], baseline: str | None
) -> None:
    if len(values) < 2:
        keys = ", ".join(sorted({each for row in sample.recordings for each in row["tags"]}))
        held = f"only {key}={values[0]}" if values else f"no tag {key}"
        raise InputError(
            f"{name}: a comparison needs two groups, but the chosen recordings have {held}."
            + f" Their tags are {keys}." * bool(keys and not values)
            + f" Tag some with `closecall recordings STORE ID --tag {key}=VALUE`."
        )
    if baseline is not None and baseline not in values:
        raise InputError(
            f"{name}: no chosen recording is tagged {key}={baseline}. Give --baseline one of"
            f" {', '.join(values[:30])}."
        )


def _events(sample: Sample, level: float) -> dict[str, Events]:
    found: dict[str, Events] = {kind: defaultdict(list) for kind in KINDS}
    bar, near = severity(sample.measure, level), defaultdict(list)
    crashes: defaultdict[int, list[StoredCollision]] = defaultdict(list)
    for peak in sample.peaks:
        if severity(sample.measure, peak.value) >= bar:
            near[peak.recording["id"]].append(peak)
            found[NEAR_MISSES][peak.recording["id"]].append(peak.ego_speed)
    for takeover in sample.takeovers:
        found[TAKEOVERS][takeover.recording["id"]].append(takeover.found.ego_speed)
    for crash in sample.collisions.counted:
        key = crash.recording["id"]
        found[COLLISIONS][key].append(crash.found.ego_speed)
        # It is a near miss too, unless a peak stands for it already.
        copies = [key, *(link.other["id"] for link in sample.ledger.links.get(key, ()))]
        own = replace(sample, peaks=[peak for each in copies for peak in near[each]])
        before = replace(own, collisions=Collisions(crashes[key])).unseen(bar)
        crashes[key].append(crash)
        if replace(own, collisions=Collisions(crashes[key])).unseen(bar) > before:
            found[NEAR_MISSES][key].append(crash.found.ego_speed)
    return found


def _group(sample: Sample, value: str, rows: list[Row], events: dict[str, Events]) -> _Group:
    bands = np.array([sample.ledger.bands[row["id"]] for row in rows]).reshape(-1, BANDS, 2)
    lowest = np.arange(BANDS)[:, None] * BAND_KMH
    bands = bands * ((sample.speeds.low <= lowest) & (lowest < sample.speeds.high))
    amounts = bands.reshape(len(rows), BANDS // _WIDTH, _WIDTH, 2).sum(axis=2)
    # Only automated driving can end in a takeover.
    automated = sample.ledger.selection.driving == AUTOMATED
    able = {
        COLLISIONS: [row["collisions"] is not None for row in rows],
        TAKEOVERS: [automated and bool(row["has_modes"]) for row in rows],
        NEAR_MISSES: [True] * len(rows),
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
    return _Group(value, rows, amounts, tallies, counts)


def _size(group: _Group) -> Part:
    km, hours = group.amounts.sum(axis=(0, 1)).tolist()
    return {"recordings": len(group.rows), "km": km, "hours": hours}


def _describe(group: _Group) -> Part:
    part = {"value": group.value, **_size(group)}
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


class _Pair:
    """One kind of event in the baseline and in another group."""

    def __init__(self, kind: str, *groups: _Group) -> None:
        self._kind, self._groups = kind, groups
        self._whole = [group.tallies[kind] for group in groups]
        self._shared = ratios.shared_speeds(*(each.km.sum(axis=0) for each in self._whole))
        self._tallies = [each.at(self._shared) for each in self._whole]
        self.matched = ratios.Contrast(*self._tallies) if self._shared.any() else None

    def answer(self, tail: float, later: float) -> Part:
        sides = [*map(self._side, self._groups, self._tallies)]
        unknown = dict.fromkeys(("estimate", "lower", "upper"), math.nan)
        ratio = asdict(self.matched.interval(tail)) if self.matched else unknown
        shown = "fewer" if ratio["upper"] < 1 else "more" if ratio["lower"] > 1 else None
        return {
            "ratio": ratio,
            "crude_ratio": self._crude(tail) or unknown,
            "shown": shown,
            "dispersion": self.matched.dispersion if self.matched else math.nan,
            "widening": self.matched.widening(tail) if self.matched else math.nan,
            "baseline": sides[0],
            "group": sides[1],
            "needed": [*self._needed(self.matched, later)] if self.matched and not shown else [],
        }

    def _side(self, group: _Group, tally: ratios.Tally) -> Part:
        km, whole, events = float(tally.km.sum()), _size(group)["km"], int(tally.events.sum())
        return {
            "events": events,
            "km": km,
            "unmatched_events": group.counts[self._kind] - events,
            "unmatched_share": max(1 - km / whole, 0.0) if whole else math.nan,
        }

    def _crude(self, tail: float) -> Interval | None:
        if not all(each.km.any() for each in self._whole):
            return None
        flat = []
        for group, tally in zip(self._groups, self._whole, strict=True):
            events, km = (each.sum(axis=1, keepdims=True) for each in tally)
            # Events without a speed are spread as the driving is.
            events += (group.counts[self._kind] - events.sum()) * km / km.sum()
            flat.append(ratios.Tally(events, km))
        return asdict(ratios.Contrast(*flat).interval(tail))

    def _needed(self, contrast: ratios.Contrast, tail: float) -> Iterator[Part]:
        """The driving in each group that would show a ratio, if the present rate holds."""
        driven = [float(each.km.sum()) for each in self._tallies]
        km, hours = np.vstack([each.amounts for each in self._groups])[:, self._shared].sum((0, 1))
        cases = {"doubled": 2.0, "halved": 0.5}
        if 0 < contrast.estimate < math.inf:
            cases["observed"] = contrast.estimate
        for case, ratio in cases.items():
            exposure = driven[0] + driven[1] * (ratio if case == "observed" else 1)
            # Without an event, the highest rate that is still possible gives the least driving.
            between = counting_interval(int(contrast.events), exposure, 1 - 2 * tail)
            apart = between.estimate if contrast.events else between.lower
            events = ratios.events_needed(ratio, tail) * float(np.fmax(contrast.dispersion, 1))
            each = events * apart / (1 + ratio)
            more = [max(each - own, 0.0) for own in driven]
            yield {
                "case": case,
                "ratio": ratio,
                "at_least": not contrast.events,
                "km": each,
                "hours": float(each * hours / km),
                "more_km": more,
                "more_hours": [float(own * hours / km) for own in more],
            }


def _judge(kinds: dict[str, Part], first: _Group, other: _Group, doubts: list[str]) -> Part:
    fewer, more = ([k for k in KINDS if kinds[k]["shown"] == way] for way in ("fewer", "more"))
    verdict = (MIXED if fewer else LESS_SAFE) if more else SAFER if fewer else CANNOT_TELL
    if any(math.isnan(kinds[kind]["dispersion"]) for kind in fewer + more):
        doubts.append(
            "A group has too few recordings to tell a difference between the groups from one"
            " between drives. Add recordings of like length."
        )
    theirs, own = (kinds[COLLISIONS][side]["unmatched_events"] for side in ("baseline", "group"))
    if verdict == SAFER and (
        own > theirs or own * _size(first)["km"] > theirs * _size(other)["km"]
    ):
        doubts.append(
            f"{other.value} has more collisions than {first.value}, in number or for each km, that"
            " could not be matched by speed. Drive both at those speeds."
        )
    withheld = doubts and verdict != CANNOT_TELL
    return {"verdict": WITHHELD if withheld else verdict, "doubts": doubts}


def _poor_matches(kinds: dict[str, Part]) -> Iterator[str]:
    for kind, found in kinds.items():
        share = max(found[side]["unmatched_share"] for side in ("baseline", "group"))
        if found["shown"] and share > _UNEVEN:
            yield (
                f"What is shown of {kind.replace('_', ' ')} leaves out {100 * share:.0f} % of one"
                " group's driving, which could not be matched."
            )


def _dependence(sample: Sample, key: str, *groups: _Group) -> Iterator[str]:
    """Why the two groups are not independent samples of driving."""
    ledger, value = sample.ledger, {row["id"]: each.value for each in groups for row in each.rows}

    def among(pairs: list[tuple[Row, Row]]) -> list[bool]:
        ids = ((one["id"], two["id"]) for one, two in pairs)
        return [value[a] != value[b] for a, b in ids if a in value and b in value]

    if undecided := among(ledger.undecided):
        yield (
            f"{counted(len(undecided), 'pair')} of these recordings may hold the same driving, so"
            " events may count twice. Decide with `closecall recordings STORE --same ID ID`, or"
            " --different."
        )
    replayed = among(ledger.replayed)
    if any(replayed):
        yield (
            "The groups hold replays of the same logs, so they are paired and not independent. The"
            " vehicle moved the same way in both: a difference lies in what each build saw, and"
            " one that misses objects has fewer events."
        )
    if not all(replayed):
        yield (
            "A group holds the same driving under several builds, so events count more than once."
            " Choose one with --where build=NAME."
        )
    if any(
        link.other["tags"].get(key) != own
        for each, own in value.items()
        for link in ledger.links.get(each, ())
    ):
        yield (
            f"Copies of the same driving differ in the tag {key}, and it counts for only one of"
            " them. Tag them alike, or remove one."
        )


def _other_sensing(*groups: _Group) -> Iterator[str]:
    """Peaks come from what was sensed, so other sensing moves them with no change in safety."""

    def estimated(row: Row) -> int:
        return int(json.loads(row["notes"]).get(Note.SPEED_ESTIMATED.name.lower(), 0))

    def set_aside(row: Row) -> int:
        return sum(json.loads(row["set_aside"]).values())

    for count, what in (
        (estimated, "had their speed estimated from positions, which raises peaks"),
        (set_aside, "were set aside, which hides peaks"),
    ):
        first, other = (
            min(sum(map(count, each.rows)) / (sum(row["sightings"] for row in each.rows) or 1), 1)
            for each in groups
        )
        if abs(first - other) > _UNEVEN:
            yield (
                f"{100 * other:.0f} % of the sightings of {groups[1].value} and {100 * first:.0f} %"
                f" of those of {groups[0].value} {what}. Compare inputs of the same kind."
            )


def _differences(key: str, *groups: _Group) -> Iterator[str]:
    """What else sets the two groups apart."""
    shares: defaultdict[str, defaultdict[str, Floats]] = defaultdict(
        lambda: defaultdict(lambda: np.zeros(2))
    )
    for side, group in enumerate(groups):
        km = group.amounts[..., 0].sum(axis=1)
        for row, share in zip(group.rows, km / (km.sum() or 1), strict=True):
            for name in row["tags"].keys() - {key}:
                shares[name][row["tags"][name]][side] += share
    first, other = (each.value for each in groups)
    for name, values in sorted(shares.items()):
        value, (theirs, own) = max(values.items(), key=lambda item: np.ptp(item[1]))
        if abs(own - theirs) > _UNEVEN:
            yield (
                f"{name}={value} is {100 * own:.0f} % of the driving of {other} and"
                f" {100 * theirs:.0f} % of that of {first}. That may make or hide a difference;"
                " compare like with like by --where."
            )
    for field, what in (("settings", "settings"), ("simulated", "being simulated")):
        if len({frozenset(row[field] for row in each.rows) for each in groups}) > 1:
            yield f"{other} and {first} differ in {what}. That may make or hide a difference."
