"""The bound beyond counting.

Without a collision, counting allows for three, as the next one might just not have happened yet.
Replay and the near misses allow likewise for three events that the sample happens to lack: a lapse
longer than any seen, or a moment tighter than any seen. Not each of those would be a collision.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from closecall.events.collisions.collision import SIDE
from closecall.events.margins.demand import EGO, FOLLOWER, GAP, LONGEST
from closecall.events.margins.episodes import WIDEST
from closecall.replay.laws import Fitted
from closecall.replay.margins import Margins
from closecall.replay.weights import Expected
from closecall.scene import Floats

UNSEEN, BEYOND = 10.0, 4.0
"""A lapse that was not seen may last UNSEEN seconds, or BEYOND times the longest that was."""
STRETCH = 1.5
"""A cue meets a lapse midway, so the whole is taken to be this much longer than its rest."""
TOP = 10
SCALE, MERGING_SCALE = 1.0, 0.25
"""The least scale of a tail, in s. Those who merge see the gap that they take, and keep to it."""
FEWEST_DEMANDS, FEWEST_CUES = 20, 50


class Responses(NamedTuple):
    """Replay with the lapses that one role has shown at its cues."""

    law: Fitted
    slack: Floats
    unseen_length: float
    expected: Expected

    def collisions(self, law: Fitted | None = None) -> Floats:
        """For each demand, its chance of meeting too long a lapse."""
        return (law or self.law).longer(self.slack) if self.law.exposure else 0 * self.slack


def responses(margins: Margins, role: str) -> Responses:
    """Set each lapse against each demand."""
    lapses, slack = margins.lapses(role), margins.slack(role)
    cues, seen = len(lapses), lapses[lapses > 1e-6]
    longest = max(UNSEEN, BEYOND * float(seen.max(initial=0)))
    # A lapse that is long enough would have made a demand of every cue.
    limits = np.sort(np.append(np.minimum(slack, UNSEEN), [UNSEEN] * (cues - len(slack))))
    sums = np.append(0, limits.cumsum())

    def weight(length: Floats) -> Floats:
        """A demand falls anywhere in a lapse, and is a collision if the rest outlasts it."""
        shorter = limits.searchsorted(length)
        return np.asarray((shorter - sums[shorter] / length) / max(cues, 1e-9))

    unseen = min(float(weight(np.array(longest))), 1.0)
    expected = Expected.of(weight(STRETCH * seen), unseen)
    return Responses(Fitted.of(seen, cues), slack, longest, expected)


class NearMisses(NamedTuple):
    """The exponential tail of one role's least reserves."""

    reserves: Floats
    """Rising."""
    threshold: float
    scale: float
    allowed_scale: float
    """The one that the bound takes."""

    @property
    def collisions(self) -> float:
        """How many the fitted tail puts below 0."""
        return min(len(self.reserves), TOP) * math.exp(-max(self.threshold, 0) / self.scale)

    @property
    def expected(self) -> Expected:
        """A moment tighter than any seen goes on to 0 with the chance that the tail gives it."""
        return Expected(unseen=math.exp(-max(self.reserves[0], 0) / self.allowed_scale))


def near_misses(margins: Margins) -> dict[str, NearMisses]:
    """Each role has its own, or the common ones would hide the rare."""
    found, gaps, merging = {}, margins.reserves(GAP), margins.of_role(GAP)["type"] == SIDE
    for role, values, kept, least in (
        (EGO, margins.reserves(EGO), LONGEST, SCALE),
        (FOLLOWER, margins.reserves(FOLLOWER), LONGEST, SCALE),
        ("merging", gaps[merging], WIDEST, MERGING_SCALE),
        ("crossing", gaps[~merging], WIDEST, SCALE),
    ):
        if len(reserves := np.sort(values)):
            threshold = float(reserves[TOP]) if len(reserves) > TOP else kept
            scale = max(threshold - float(reserves[:TOP].mean()), 0.01)
            found[role] = NearMisses(reserves, threshold, scale, max(scale, least))
    return found


@dataclass(frozen=True)
class Judged:
    """What the margins show beyond counting."""

    responses: dict[str, Responses]
    near_misses: dict[str, NearMisses]
    lacking: str
    """Why they show nothing, if so."""

    @property
    def replay(self) -> Expected:
        """Of the ego's lapses and its followers'."""
        return self.responses[EGO].expected.plus(self.responses[FOLLOWER].expected)

    @property
    def tail(self) -> Expected:
        """Of the near misses."""
        return Expected(unseen=max((0, *(n.expected.unseen for n in self.near_misses.values()))))


def judge(margins: Margins) -> Judged:
    """Put the margins to both methods."""
    found = {role: responses(margins, role) for role in (EGO, FOLLOWER)}
    demands, cues = len(found[EGO].slack), int(found[EGO].law.exposure)
    lacking = (
        f"the driving holds {demands:,} tight moments and {cues:,} responses to traffic, and a"
        f" model needs {FEWEST_DEMANDS} and {FEWEST_CUES}"
    )
    enough = demands >= FEWEST_DEMANDS and cues >= FEWEST_CUES
    return Judged(found, near_misses(margins), "" if enough else lacking)
