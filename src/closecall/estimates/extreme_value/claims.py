"""Is a claim shown, how much more would it take, and what does the answer lean on?"""

import math
from dataclasses import dataclass, replace

import numpy as np

from closecall.core.frames import Floats
from closecall.core.spool import Series
from closecall.estimates.extreme_value.counting import counting_interval
from closecall.estimates.extreme_value.envelope import Envelope, usual_count
from closecall.estimates.extreme_value.estimate import SUPPORTED, Estimate, Question, estimate
from closecall.estimates.extreme_value.tail import NoFitError, ThresholdTail


@dataclass(frozen=True)
class Claim:
    """Whether the return period is shown to be at least a target."""

    target: float
    shown: bool
    bound: float
    basis: str
    """Whose bound decides: the fit's, or counting's."""
    more: float
    """Further exposure for the fit to show it: infinite if it never would, NaN if unknown."""
    more_by_counting: float
    """The same for counting, if no further critical value comes."""


def judge_claim(
    result: Estimate, values: Floats | Series, exposure: float, question: Question, target: float
) -> Claim:
    """Hold the lower bound against a target."""
    shown, supported = result.bound >= target, result.verdict == SUPPORTED
    more = 0.0 if shown else math.nan
    if supported and not shown:
        more = math.inf
        if result.return_period.estimate > target:
            more = exposure * (_growth_needed(result, values, question, target / exposure) - 1)
    counted = target / counting_interval(result.observed, 1.0, question.confidence).lower
    basis = "fit" if supported else "counting"
    return Claim(target, shown, result.bound, basis, more, max(counted - exposure, 0.0))


def _growth_needed(
    result: Estimate, values: Floats | Series, question: Question, target: float
) -> float:
    """Grow an ideal sample of the fitted tail until the default's bound reaches the target."""
    tail = result.tail
    if not isinstance(tail, ThresholdTail):
        tail = estimate(values, 1.0, replace(question, method="default")).tail
    if not isinstance(tail, ThresholdTail):
        return math.nan
    for growth in 2 ** np.arange(0.25, 20, 0.25):
        count = min(usual_count(len(values) * growth), 20_000)
        ranks = np.arange(int(2 * count) + 2, 0, -1) - 0.5
        ideal = tail.threshold + tail.fit.excess(ranks / (len(tail.sample) * growth))
        try:
            envelope = Envelope(ideal, count, question.limit, question.confidence)
        except NoFitError:
            break
        if envelope.threshold >= question.critical:
            break
        if growth / envelope.most(np.array([question.critical]))[0] >= target:
            return float(growth)
    return math.nan


def leverage(
    values: Floats | Series, exposure: float, question: Question, top: int
) -> dict[int, Estimate]:
    """Estimate again without each of the highest values in turn, keyed by its index."""
    series = Series.of(values)
    return {at: estimate(series.without(at), exposure, question) for at in series.highest(top)}
