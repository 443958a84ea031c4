"""Which bound may be quoted."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from closecall.estimates.counterfactual.bound import Judged
from closecall.estimates.extreme_value.counting import counting_interval

COUNTING, REPLAY, TAIL = "counting", "replay", "tail"
WORTH = 1.5
"""A bound that gains less than this over counting's is not worth its assumptions."""


class QuotedBound(NamedTuple):
    """The most collisions that the driving at hand would have on average."""

    most: float
    basis: str
    reason: str


def verdict(
    judged: Judged, collisions: int, confidence: float, doubt: str = "", known: Sequence[float] = ()
) -> QuotedBound:
    """Go beyond counting only as far as every method allows.

    Args:
        judged: Replay with the ego's own lapses, and the near misses.
        collisions: Those that happened.
        confidence: Two-sided.
        doubt: A reason to trust nothing but counting.
        known: The most collisions by each further law of lapses.
    """
    counted = 1 / counting_interval(collisions, 1.0, confidence).lower
    if collisions:
        return QuotedBound(counted, COUNTING, "collisions have happened, and no model is needed")
    if doubt or judged.lacking:
        return QuotedBound(counted, COUNTING, doubt or judged.lacking)
    most = max((judged.replay.plus(judged.tail).most(confidence), *known))
    by_replay = max((judged.replay.most(confidence), *known))
    basis = REPLAY if by_replay >= judged.tail.most(confidence) else TAIL
    if not math.isfinite(most) or most * WORTH > counted:
        what = "the responses come too late", "the near misses come too near"
        return QuotedBound(counted, COUNTING, f"{what[basis == TAIL]} for the models to add much")
    what = "the replay is the more cautious", "the near misses are the more cautious"
    return QuotedBound(most, basis, what[basis == TAIL])
