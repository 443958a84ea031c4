"""Is one group of recordings safer than another?"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TypedDict, cast

import numpy as np

from closecall.answers.compare_groups import (
    COLLISIONS,
    JUDGED,
    KINDS,
    NEAR_MISSES,
    OTHERS,
    SERIOUS_INCIDENTS,
    DrivingAmount,
    DrivingNeeded,
    GroupRecord,
    Judgement,
    KindContrast,
    MatchedSide,
    RecordingGroup,
    against_safer,
    dependence,
    describe,
    differences,
    find_events,
    make_group,
    other_sensing,
    other_thresholds,
    poor_matches,
    size,
)
from closecall.answers.events import reviewed_basis
from closecall.answers.records import Basis
from closecall.core.errors import ErrorCode, InputError
from closecall.core.event import EXCLUDED
from closecall.core.measures import CRITICAL, MEASURES, severity
from closecall.core.notes import counted
from closecall.core.numbers import IntervalRecord, interval
from closecall.core.tags import plain_tag
from closecall.estimates.extreme_value import counting_interval, ratios
from closecall.store import Sample
from closecall.store.ledger import Row

SAFER, LESS_SAFE, MIXED, CANNOT_TELL, WITHHELD = (
    "safer", "less safe", "mixed", "cannot tell", "withheld",
)  # fmt: skip


class Untagged(DrivingAmount):
    """The recordings that are in no group."""

    collisions: int


class GroupComparison(TypedDict):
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
    groups: list[GroupRecord]
    untagged: Untagged
    other_driving_collisions: int
    driving: Basis


def compare(
    sample: Sample,
    key: str,
    baseline: str | None = None,
    near_miss: float | None = None,
    confidence: float = 0.9,
    name: str = "the store",
) -> GroupComparison:
    """Compare each value of a tag with the baseline."""
    level = near_miss_level(sample.measure, near_miss)
    rows: defaultdict[str, list[Row]] = defaultdict(list)
    for row in sample.recordings:
        rows[row["tags"].get(key, "")].append(row)
    untagged = rows.pop("", [])
    _check_groups(sample, name, key, [*rows], baseline)
    events = find_events(sample, level)
    # A collision in no group is missing from whichever it belongs to.
    lacking = {e.id: e for e in (*sample.ledger.missing, *sample.untagged({key}, chosen_too=True))}
    sample.ledger.missing = list(lacking.values())
    driving = _driving(sample, level)
    first, *others = (
        make_group(
            sample,
            value,
            rows[value],
            events,
            [each for each in driving["missing"] if each["tags"].get(key, value) == value],
        )
        for value in sorted(rows, key=lambda value: value != baseline)
    )
    pairs = [{kind: _Pair(kind, first, other) for kind in KINDS} for other in others]
    # The other kinds share an error of their own, so that a new one does not blunt the verdict.
    tails: dict[str, tuple[float, float]] = {}
    for family in (JUDGED, OTHERS):
        contrasts = [found for each in pairs for kind in family if (found := each[kind].matched)]
        # With more driving, every kind may come to take its part of the error.
        later = (1 - confidence) / 2 / max(len(contrasts), 1)
        tails |= dict.fromkeys(family, (ratios.shared_tail(contrasts, confidence), later))
    groups = [describe(first)]
    for other, own in zip(others, pairs, strict=True):
        kinds = {kind: pair.answer(*tails[kind]) for kind, pair in own.items()}
        doubts = [*dependence(sample, key, first, other)]
        if kinds[NEAR_MISSES]["shown"] or kinds[SERIOUS_INCIDENTS]["shown"]:
            doubts += other_sensing(first, other)
        verdict = _judge(kinds, first, other, doubts)
        warnings = [*differences(key, first, other), *poor_matches(kinds)]
        judged = Judgement(verdict=verdict, doubts=doubts, warnings=warnings)
        groups.append(describe(other, cast("Judgement", {**judged, **kinds})))
    rest = make_group(sample, "", untagged, events, [])
    return GroupComparison(
        by=key,
        baseline=first.value,
        baseline_given=baseline is not None,
        measure=sample.measure,
        near_miss=level,
        speeds=str(sample.speeds),
        confidence=confidence,
        interval_confidence=round(1 - 2 * tails[COLLISIONS][0], 12),
        simulated=any(row["simulated"] for each in rows.values() for row in each),
        groups=groups,
        untagged=Untagged(**size(rest), collisions=rest.counts[COLLISIONS]),
        other_driving_collisions=len(sample.collisions.other_driving),
        driving=driving,
    )


def _driving(sample: Sample, level: float) -> Basis:
    """A review of one group alone would make it look safer."""
    driving, bar = reviewed_basis(sample), severity(sample.measure, level)
    if excluded := sum(
        each.status == EXCLUDED and each.found.severity >= bar for each in sample.left_out.decided
    ):
        driving["warnings"].append(
            f"A reviewer excluded {counted(excluded, 'peak')} from the near misses. The comparison"
            " is fair only if all groups were reviewed alike."
        )
    return driving


def groups_by(by: str, baseline: object) -> tuple[str, str | None]:
    """The key of the tag whose values are the groups, and the baseline's value if there is one."""
    key, value = plain_tag(by, "" if baseline is None else baseline)
    if not key or "=" in key:
        raise InputError(
            f"--by cannot be '{by}'",
            "Give the key of a tag alone, as in --by build.",
            code=ErrorCode.INVALID_SETTING,
        )
    return key, value or None


def near_miss_level(measure: str, given: float | None) -> float:
    """The level that was asked for, or the measure's own."""
    if given is None and MEASURES[measure].near_miss is None:
        raise InputError(
            f"{measure} has no usual level of a near miss",
            "Give one with --near-miss.",
            code=ErrorCode.INVALID_SETTING,
        )
    level, critical = (
        (MEASURES[measure].near_miss if given is None else given) or 0.0,
        CRITICAL[measure],
    )
    if not 0 < level < math.inf or severity(measure, level - critical) > 0:
        raise InputError(
            f"--near-miss cannot be {level:g} for {measure}",
            f"Give a positive value that is no worse than {critical:g}, which stands for a"
            " collision.",
            code=ErrorCode.INVALID_SETTING,
        )
    return level


def _check_groups(
    sample: Sample, name: str, key: str, values: list[str], baseline: str | None
) -> None:
    if len(values) < 2:
        keys = ", ".join(sorted({each for row in sample.recordings for each in row["tags"]}))
        held = f"only {key}={values[0]}" if values else f"no tag {key}"
        raise InputError(
            f"a comparison needs two groups, but the chosen recordings have {held}",
            f"Their tags are {keys}. " * bool(keys and not values),
            f"Another {len(sample.ledger.unassessed):,} lack the measure, or hold it by an earlier"
            " method: analyse them again. " * bool(sample.ledger.unassessed),
            f"Tag some with `closecall recordings STORE ID --tag {key}=VALUE`.",
            code=ErrorCode.TOO_LITTLE,
            origin=name,
        )
    if baseline is not None and baseline not in values:
        raise InputError(
            f"no chosen recording is tagged {key}={baseline}",
            f"Give --baseline one of {', '.join(values[:30])}.",
            code=ErrorCode.NOT_FOUND,
            origin=name,
        )


class _Pair:
    """One kind of event in the baseline and in another group."""

    def __init__(self, kind: str, *groups: RecordingGroup) -> None:
        self._kind, self._groups = kind, groups
        self._whole = [group.tallies[kind] for group in groups]
        self._shared = ratios.shared_speeds(*(each.km.sum(axis=0) for each in self._whole))
        self._tallies = [each.at(self._shared) for each in self._whole]
        self._withheld = other_thresholds(kind, *groups)
        comparable = self._shared.any() and not self._withheld
        self.matched = ratios.Contrast(*self._tallies) if comparable else None

    def answer(self, tail: float, later: float) -> KindContrast:
        sides = [*map(self._side, self._groups, self._tallies)]
        ratio = self.matched.interval(tail).record() if self.matched else interval()
        shown = "fewer" if ratio["upper"] < 1 else "more" if ratio["lower"] > 1 else None
        return {
            "ratio": ratio,
            "crude_ratio": self._crude(tail),
            "shown": shown,
            "dispersion": self.matched.dispersion if self.matched else math.nan,
            "widening": self.matched.widening(tail) if self.matched else math.nan,
            "baseline": sides[0],
            "group": sides[1],
            "needed": [*self._needed(self.matched, later)] if self.matched and not shown else [],
            "withheld": self._withheld,
        }

    def _side(self, group: RecordingGroup, tally: ratios.Tally) -> MatchedSide:
        km, whole, events = float(tally.km.sum()), size(group)["km"], int(tally.events.sum())
        return {
            "events": events,
            "km": km,
            "unmatched_events": group.counts[self._kind] - events,
            "unmatched_share": max(1 - km / whole, 0.0) if whole else math.nan,
        }

    def _crude(self, tail: float) -> IntervalRecord:
        if self._withheld or not all(each.km.any() for each in self._whole):
            return interval()
        flat = []
        for group, tally in zip(self._groups, self._whole, strict=True):
            events, km = (each.sum(axis=1, keepdims=True) for each in tally)
            # Events without a speed are spread as the driving is.
            events += (group.counts[self._kind] - events.sum()) * km / km.sum()
            flat.append(ratios.Tally(events, km))
        return ratios.Contrast(*flat).interval(tail).record()

    def _needed(self, contrast: ratios.Contrast, tail: float) -> Iterator[DrivingNeeded]:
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


def _judge(
    kinds: dict[str, KindContrast], first: RecordingGroup, other: RecordingGroup, doubts: list[str]
) -> str:
    """Give the verdict, and add to the doubts."""
    fewer, more = ([k for k in JUDGED if kinds[k]["shown"] == way] for way in ("fewer", "more"))
    verdict = (MIXED if fewer else LESS_SAFE) if more else SAFER if fewer else CANNOT_TELL
    if any(math.isnan(kinds[kind]["dispersion"]) for kind in fewer + more):
        doubts.append(
            "A group has too few recordings to tell a difference between the groups from one"
            " between drives. Add recordings of like length."
        )
    crashes = kinds[COLLISIONS]
    unmatched = [crashes["group"]["unmatched_events"], crashes["baseline"]["unmatched_events"]]
    # To call one group less safe is to call the other safer, so both need the same evidence.
    against: list[str] = []
    if fewer:
        ratio = max(kinds[kind]["ratio"]["upper"] for kind in fewer)
        against += against_safer(other, first, unmatched, ratio)
    if more:
        ratio = 1 / min(kinds[kind]["ratio"]["lower"] for kind in more)
        against += against_safer(first, other, unmatched[::-1], ratio)
    doubts += dict.fromkeys(against)
    return WITHHELD if doubts and verdict != CANNOT_TELL else verdict
