"""Peaks over a threshold, from the values to a verdict."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from closecall.evt.pareto import Excesses, fit_pareto
from closecall.evt.profile import Profile
from closecall.scene import Floats

SUPPORTED, TOO_LITTLE_DATA, NO_RELIABLE_FIT = "supported", "too little data", "no reliable fit"

FEWEST_TO_FIT = 10
FEWEST_TO_TRUST = 30


@dataclass(frozen=True)
class Interval:
    """NaN stands for no answer."""

    estimate: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


@dataclass(frozen=True)
class Estimate:
    """Periods are in the exposure's unit, and larger values are worse."""

    verdict: str
    reason: str
    observed: int
    """Values at or past the critical one."""
    counting: Interval
    """The return period from counting those alone."""
    threshold: float = math.nan
    exceedances: int = 0
    shape: float = math.nan
    scale: float = math.nan
    return_period: Interval = Interval()
    return_level: Interval = Interval()


def counting_interval(events: int, exposure: float, confidence: float) -> Interval:
    """The exact Poisson interval for the exposure between events."""
    tail = (1 - confidence) / 2
    most = special.gammaincinv(events + 1, 1 - tail)
    fewest = special.gammaincinv(events, tail) if events else 0.0
    return Interval(_per(exposure, events), _per(exposure, most), _per(exposure, fewest))


def _per(exposure: float, count: float) -> float:
    return exposure / float(count) if count > 0 else math.inf


def default_threshold(ordered: Floats) -> float:
    """Leave the top 3·√n values, a quarter at most: the share falls as the sample grows."""
    return float(ordered[-1 - int(min(3 * math.sqrt(len(ordered)), len(ordered) / 4))])


def estimate(
    values: Floats,
    exposure: float,
    *,
    critical: float = math.nan,
    censor: bool = False,
    threshold: float | None = None,
    period: float | None = None,
    confidence: float = 0.9,
) -> Estimate:
    """Fit the tail of independent values, and extrapolate.

    Args:
        values: Larger is worse.
        exposure: The distance or time that they come from.
        critical: The value whose return period is wanted.
        censor: Past the critical value, a value's size means nothing.
        threshold: Where the tail begins; chosen from the number of values if not given.
        period: The exposure whose return level is wanted.
        confidence: Of the two-sided intervals.
    """
    ordered = np.sort(values)
    observed = int((ordered >= critical).sum())
    counting = (
        Interval() if math.isnan(critical) else counting_interval(observed, exposure, confidence)
    )
    if threshold is None:
        threshold = default_threshold(ordered) if len(ordered) else math.nan
    above = ordered[ordered > threshold] - threshold
    result = Estimate(NO_RELIABLE_FIT, "", observed, counting, threshold, len(above))

    if critical <= threshold:
        return replace(result, reason="the threshold is not below the critical value")
    limit = critical - threshold if censor else math.inf
    distinct = len(np.unique(above[above < limit]))
    if distinct < FEWEST_TO_FIT:
        return replace(
            result,
            reason=f"{distinct} different values lie above the threshold, and a fit needs"
            f" {FEWEST_TO_FIT}",
        )

    excesses = Excesses(above, limit)
    fit = fit_pareto(excesses)
    result = replace(result, shape=fit.shape, scale=fit.scale)
    if fit.shape <= -0.5:
        return replace(
            result,
            reason=f"the values end abruptly (shape {fit.shape:.2f}), and the likelihood gives no"
            " sound interval at -0.5 or below",
        )

    profile = Profile(excesses, fit, confidence)
    if period is not None and exposure / period < len(above):
        low, high = profile.excess_interval(exposure / period)
        level = float(fit.excess(exposure / period / len(above)))
        result = replace(
            result, return_level=Interval(*(threshold + y for y in (level, low, high)))
        )
    if not math.isnan(critical):
        fewest, most = profile.count_interval(critical - threshold)
        expected = len(above) * float(fit.survival(critical - threshold))
        if expected == 0:
            return replace(
                result,
                return_period=Interval(math.inf, counting.lower, math.inf),
                reason="the fitted tail ends before the critical value. That does not show"
                " that it cannot be reached, so the bound is the one from counting",
            )
        periods = Interval(*(_per(exposure, count) for count in (expected, most, fewest)))
        result = replace(result, return_period=periods)
    if len(above) < FEWEST_TO_TRUST:
        reason = f"{len(above)} values lie above the threshold, and {FEWEST_TO_TRUST} are needed"
        return replace(result, verdict=TOO_LITTLE_DATA, reason=reason)
    return replace(result, verdict=SUPPORTED, reason=f"a tail fitted to {len(above)} values")
