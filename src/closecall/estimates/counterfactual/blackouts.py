"""Replay with lapses that begin at any moment, such as a sensor's dropouts."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from closecall.core.frames import Floats
from closecall.detectors.margins.demand import LONGEST, UNIT
from closecall.estimates.counterfactual.bound import Expected
from closecall.estimates.counterfactual.laws import Fitted, Stated
from closecall.estimates.counterfactual.margins import Margins

Longer = Callable[[Floats], Floats]
"""How many lapses in an hour last longer than some seconds."""
DRAWS = 200
_GRID = np.arange(0, LONGEST, UNIT / 2) + UNIT / 4


class BlackoutCollisions(NamedTuple):
    """How many are expected in the driving at hand."""

    estimate: float
    most: float
    fewest: float


def expected(margins: Margins, longer: Longer, lets_go: bool = False) -> Expected:
    """Add up, over all moments, the rate at which lapses begin that outlast the margin."""
    # The worst demand that the sample could lack has a margin that runs down to 0.
    found = Expected(unseen=float(longer(_GRID).sum()) * UNIT / 2 / 3600)
    for moments in margins.moments_by_demand():
        rates = longer(moments.coast if lets_go else moments.hold) / 3600
        weights = np.bincount(moments.demand, moments.seconds * rates).astype(np.float64)
        found = found.plus(Expected.of(weights, 0.0))
    return found


def beyond(longer: Longer, hours: float) -> float:
    """How many lapses outlast all margins that are kept."""
    return float(longer(np.array(LONGEST))) * hours


def _most(margins: Margins, longer: Longer, hours: float, confidence: float) -> float:
    """It lets go of the brake, and a lapse that outlasts all margins kept is a collision."""
    return expected(margins, longer, lets_go=True).most(confidence) + beyond(longer, hours)


def by_stated(margins: Margins, law: Stated, hours: float, confidence: float) -> BlackoutCollisions:
    """The interval is that of the driving alone, as the law is taken for true."""
    held = expected(margins, law.longer)
    return BlackoutCollisions(
        held.mean, _most(margins, law.longer, hours, confidence), held.fewest(confidence)
    )


def by_measured(
    margins: Margins, law: Fitted, hours: float, confidence: float
) -> BlackoutCollisions:
    """An ego that misses an object does not brake for it. The errors are drawn anew many times."""
    random, moments, share = np.random.default_rng(0), margins.moments, (1 + confidence) / 2
    edges = np.arange(0, 2 * LONGEST, UNIT)
    hold, coast = (
        np.histogram(each, edges, weights=moments.seconds / 3600)[0]
        for each in (moments.hold, moments.coast)
    )
    draws = []
    for _ in range(DRAWS):
        lengths = law.lengths.repeat(random.poisson(1, len(law.lengths)))
        drawn = Fitted.of(lengths, law.exposure)
        rates = drawn.longer(edges[:-1] + UNIT / 2)
        draws.append((hold @ rates, coast @ rates + beyond(drawn.longer, hours)))
    held, let_go = expected(margins, law.longer), expected(margins, law.longer, lets_go=True)
    low, high = np.quantile(draws, [1 - share, share], axis=0).diagonal()
    # One error longer than any seen may be missing, and no resampling would bring it.
    longest = 2 * float(law.lengths.max(initial=LONGEST / 2))
    unseen = expected(margins, lambda d: (d < longest) / law.exposure, lets_go=True).mean
    spread = let_go.most(confidence) - let_go.mean + Expected(unseen=unseen).most(confidence)
    fewest = low * held.fewest(confidence) / held.mean if held.mean else 0.0
    return BlackoutCollisions(let_go.mean, max(float(high), let_go.mean) + spread, float(fewest))


def longest_allowed(margins: Margins, per_hour: float, allowed: float, confidence: float) -> float:
    """The longest dropout that gives no more than some collisions, by the upper bound."""
    low, high = 0.0, LONGEST
    for _ in range(12):
        law = Stated(per_hour, "fixed", ((low + high) / 2,))
        fits = expected(margins, law.longer, lets_go=True).most(confidence) <= allowed
        low, high = (law.parameters[0], high) if fits else (low, law.parameters[0])
    return low
