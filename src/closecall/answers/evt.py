"""Put a question to a store's peaks or a table's values, and lay the answer out as JSON."""

import math
from collections import Counter
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from closecall import evt
from closecall.evt.thresholds import Scan
from closecall.measures import CRITICAL, severity
from closecall.report.collision_words import count_stored
from closecall.scene import SECOND, Floats
from closecall.store import Sample, StoredPeak
from closecall.store.sample import EXCLUDED, RESTORED, SET_ASIDE
from closecall.support.errors import InputError

LEANED_ON = 10


@dataclass(frozen=True)
class TailFits:
    """Values and the question are oriented so that larger is worse; ``sign`` turns them back."""

    values: Floats
    exposure: float
    question: evt.Question
    facts: dict[str, Any]
    sign: float = 1.0

    @classmethod
    def of_sample(cls, sample: Sample, question: evt.Question, unit: str = "km") -> "TailFits":
        """Ask a store. The question's values are as users write them."""
        sign = severity(sample.measure, 1.0)
        limit = severity(sample.measure, CRITICAL[sample.measure])
        critical = limit if math.isnan(question.critical) else sign * question.critical
        if critical > limit:
            raise InputError(
                f"--critical cannot lie past {abs(limit):g}, which is already a collision."
            )
        threshold = None if question.threshold is None else sign * question.threshold
        statuses = Counter(peak.status for peak in sample.left_out)
        missed = [p for p in sample.left_out if sign * p.value >= critical]
        unseen = sample.unseen(critical)
        facts = {
            **count_stored(sample.collisions, len(sample.recordings)),
            "collisions_unseen": unseen,
            "measure": sample.measure,
            "unit": unit,
            "simulated": sample.simulated,
            "km": sample.km,
            "hours": sample.hours,
            "speed": str(sample.speeds),
            "set_aside": statuses[SET_ASIDE],
            "excluded": statuses[EXCLUDED],
            "restored": sum(peak.status == RESTORED for peak in sample.peaks),
            "critical_set_aside": sum(peak.status == SET_ASIDE for peak in missed),
            "critical_excluded": sum(peak.status == EXCLUDED for peak in missed),
            "unmatched_reviews": len(sample.unmatched),
        }
        question = replace(
            question, critical=critical, limit=limit, threshold=threshold, unseen=unseen
        )
        return cls(
            sample.values, sample.km if unit == "km" else sample.hours, question, facts, sign
        )

    @cached_property
    def scan(self) -> Scan:
        """Fits at many thresholds."""
        return Scan(np.sort(self.values), self.question.limit, self.question.confidence)

    @cached_property
    def result(self) -> evt.Estimate:
        """The estimate asked for."""
        return evt.estimate(self.values, self.exposure, self.question)

    @cached_property
    def by_method(self) -> list[evt.Estimate]:
        """The same by every method, and first by the manual threshold if there is one."""
        questions = [replace(self.question, method=name, threshold=None) for name in evt.METHODS]
        manual = [self.result] * (self.question.threshold is not None)
        return manual + [evt.estimate(self.values, self.exposure, q, self.scan) for q in questions]

    def answer(self, target: float | None = None, compare: bool = False) -> dict[str, Any]:
        """All that ``closecall evt --json`` prints."""
        question = self.question
        answer = self.facts | {
            "peaks": len(self.values),
            "exposure": self.exposure,
            "critical": self._own(question.critical),
            "confidence": question.confidence,
            **self._describe(self.result),
            "claim": None,
        }
        if target is not None:
            claim = evt.judge_claim(self.result, self.values, self.exposure, question, target)
            answer["claim"] = asdict(claim) | {"within_reach": not math.isinf(claim.more)}
        if compare:
            answer["methods"] = [self._describe(each) for each in self.by_method]
        return answer

    def _own(self, value: float) -> float:
        return self.sign * value + 0.0

    def _describe(self, result: evt.Estimate) -> dict[str, Any]:
        tail, level = result.tail, result.return_level
        lower, upper = (level.lower, level.upper)[:: int(self.sign)]
        return {
            "method": result.method,
            "verdict": result.verdict,
            "reason": result.reason,
            "threshold": self._own(tail.threshold if tail else math.nan),
            "location": self._own(tail.location if tail else math.nan),
            "exceedances": len(tail.sample) if tail else 0,
            "shape": tail.shape if tail else math.nan,
            "scale": tail.scale if tail else math.nan,
            "return_period": asdict(result.return_period),
            "return_level": {
                "period": self.question.period,
                "estimate": self._own(level.estimate),
                "lower": self._own(lower),
                "upper": self._own(upper),
            },
            "observed": result.observed,
            "counting": asdict(result.counting),
            "goodness_of_fit": {"p": result.fit_p},
            "independence": asdict(result.independence),
        }


def worst_peaks(
    sample: Sample, fits: TailFits, top: int
) -> list[tuple[StoredPeak, dict[str, Any]]]:
    """The worst peaks that count, the first few with the estimate that leaves each out."""
    without = evt.leverage(fits.values, fits.exposure, fits.question, min(top, LEANED_ON))
    found = []
    for index in np.argsort(-fits.values, kind="stable")[:top].tolist():
        peak, other, lean = sample.peaks[index], without.get(index), None
        if other:
            bounds = other.return_period.lower, fits.result.return_period.lower
            lean = {
                "verdict": other.verdict,
                "return_period": asdict(other.return_period),
                "factor": bounds[0] / bounds[1] if bounds[1] else math.nan,
            }
        found.append((peak, describe_peak(peak) | {"without": lean}))
    return found


def worst_left_out(sample: Sample, top: int) -> list[StoredPeak]:
    """The worst peaks that do not count."""
    return sorted(sample.left_out, key=lambda peak: -severity(peak.measure, peak.value))[:top]


def describe_peak(peak: StoredPeak) -> dict[str, Any]:
    """A peak as JSON."""
    recording = peak.recording
    return {
        "id": peak.id,
        "measure": peak.measure,
        "value": peak.value,
        "status": peak.status,
        "reason": peak.review.reason if peak.review else peak.set_aside,
        "input": recording["path"],
        "ego": recording["ego"],
        "time": peak.stamp / SECOND,
        "since_start": (peak.stamp - recording["first_stamp"]) / SECOND,
        "ego_speed": peak.ego_speed,
        "object_id": peak.object_id,
        "object_class": peak.object_class,
        "distance": peak.distance,
    }
