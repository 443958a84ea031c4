"""Do two traces show the same driving, once one's clock is shifted?

They must agree for all the time that they then have in common. Two simulation runs that start
alike and part later are therefore different drives.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from closecall.core.frames import Floats, Ints, Plane
from closecall.dedup.trace import Trace

SAME, UNDECIDED = "same", "undecided"

EXACT, ROUNDED, ALIKE = 0.03, 0.17, 1.0
"""Metres between two copies: as a trace keeps them, in whole decimetres, and in whole metres."""
SAME_FRAME = 12  # ms between the stamps of one frame in two copies
SHORTEST = 2000  # ms; less shows nothing if the clocks differ
TELLING = 20_000  # ms; the same if the origins differ too
_SEARCH = 600  # ms either side of a guessed offset


class Match(NamedTuple):
    """How a trace relates to another."""

    verdict: str
    offset: int
    """Milliseconds to add to its time to get the other's."""
    stamp_offset: int
    """The same for its stamps."""


def match(own: Trace, other: Trace, guesses: Sequence[int]) -> Match | None:
    """Try some offsets, the best guess first. None means that the drives are different."""
    found = None
    for guess in dict.fromkeys([*guesses[:1], 0, *guesses[1:]]):
        for offset in _refined(own, other, guess):
            mine, theirs = _common(own, other, offset)
            if len(mine.time) > 1 and (verdict := _judge(mine, theirs, offset)):
                exact = round(float(np.mean(theirs.time - mine.time)))
                shift = int(mine.shift[0] - theirs.shift[0])
                found = found if found and verdict != SAME else Match(verdict, exact, exact + shift)
                if verdict == SAME:
                    return found
    return found


def _nearest(times: Ints, wanted: Ints) -> Ints:
    after = np.clip(np.searchsorted(times, wanted), 1, len(times) - 1)
    return np.asarray(after - (wanted - times[after - 1] < times[after] - wanted))


def _common(own: Trace, other: Trace, offset: int) -> tuple[Trace, Trace]:
    """The frames that both have. Either may have lost some."""
    partner = _nearest(other.time, own.time + offset)
    paired = np.abs(other.time[partner] - own.time - offset) <= SAME_FRAME
    mine, theirs = own.at(paired), other.at(partner[paired])
    # A frame in which one was paused or had no object list is as good as lost.
    lost = [
        (a.objects == 0) & (a.counts == 0) & (b.objects > 0)
        for a, b in ((mine, theirs), (theirs, mine))
    ]
    kept = ~(lost[0] | lost[1])
    return mine.at(kept), theirs.at(kept)


def _refined(own: Trace, other: Trace, guess: int) -> list[int]:
    """The guess, and the offset near it at which the two fit best."""
    time = own.time + guess
    inside = np.flatnonzero((time >= other.time[0]) & (time <= other.time[-1]))
    if len(inside) < 2:
        return []
    some = own.at(inside[:: len(inside) // 64 + 1])
    middle = int(some.time[len(some.time) // 2])
    offsets = other.time[np.abs(other.time - middle - guess) <= _SEARCH] - middle
    partners = _nearest(other.time, some.time + offsets[:, None])
    slower = np.abs(other.speed[partners] - some.speed)
    apart = np.hypot(other.x[partners] - some.x, other.y[partners] - some.y)
    # Most pairs are far from alike, which shows here already.
    if not len(offsets) or ((slower <= 10) | (apart <= 100 * ALIKE)).mean(axis=1).max() < 0.5:
        return [guess] * (not len(offsets))
    misfit = slower + np.abs(other.nearest[partners] - some.nearest) + np.minimum(apart, 2000)
    return [*dict.fromkeys([guess, int(offsets[misfit.mean(axis=1).argmin()])])]


def _most(apart: Floats | Plane | Ints) -> float:
    """The size of a difference, but for a stray frame."""
    place = int(0.995 * (len(apart) - 1))
    return float(np.partition(np.abs(apart), place)[place])


def _judge(own: Trace, other: Trace, offset: int) -> str:
    span, same_clock = int(own.time[-1] - own.time[0]), abs(offset) <= SAME_FRAME
    limit = ROUNDED if own.coarse.all() != other.coarse.all() else EXACT
    apart = _most(own.place - other.place)
    # Only a driver's own unsteady speed tells a drive from one elsewhere that is like it.
    unsteady = np.median(np.abs(np.diff(own.speed, 2))) > 0 if len(own.time) > 2 else False
    telling = unsteady and np.ptp(own.speed) > 100 and span >= (SHORTEST if same_clock else TELLING)
    if apart > ALIKE and not (telling and _most(own.speed - other.speed) <= 10):
        return ""
    if span < SHORTEST and not same_clock:
        return ""

    traffic: Floats | Plane = own.traffic - other.traffic
    if apart > ALIKE:  # the axes may be turned too
        traffic = np.abs(own.traffic) - np.abs(other.traffic)
    # The errors of rounding average out over many objects, and one object's change must not.
    same_traffic = not _most(own.objects - other.objects) and _most(traffic) <= limit
    same_traffic &= _most((own.nearest - other.nearest) / 100) <= limit
    if same_traffic and (apart <= limit or apart > ALIKE):
        featureless = not own.objects.any() and np.ptp(own.speed) <= 10
        return UNDECIDED if featureless and not same_clock else SAME

    # Another simulation run differs smoothly. Noise, or objects left out, can be the same drive.
    both = (own.objects > 0) & (other.objects > 0)
    gaps = (own.nearest - other.nearest)[both] / 100
    if len(gaps) < 3:
        rough = np.abs(np.diff(own.place - other.place, 2))
        blank = not (own.objects.any() or other.objects.any())
        return UNDECIDED * bool(blank and len(rough) and np.median(rough) > 2 * EXACT)
    fewer = _most(gaps) <= limit and np.mean(own.objects != other.objects) > 0.5
    near = np.median(np.abs(gaps)) <= ALIKE or (telling and apart <= limit)
    noisy = near and np.median(np.abs(np.diff(gaps, 2))) > EXACT
    return UNDECIDED * bool(noisy or (fewer and telling))
