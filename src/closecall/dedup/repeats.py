"""Tell runs of one scenario, which differ in their stamps and noise and so are no copies.

A recording's course is the ego's place and speed and the distance to the nearest object, at five
moments. The start alone would not do: a fleet leaves one depot among the same parked cars.
"""

import numpy as np

from closecall.core.frames import Floats, Ints
from closecall.dedup.trace import Trace

MOMENTS = 5
TOLERANCES = np.tile([3.0, 3.0, 1.0, 3.0], MOMENTS)
"""Of x, y, the speed and the distance: less than a car's length, and a walking pace."""
_AROUND = 500  # ms; the median over this time to each side takes out noise and dropouts


def course_of(trace: Trace) -> Floats:
    """In metres and m/s. The moments span at least the first half of the recording."""
    elapsed = trace.time - trace.time[0]
    # Runs that end a little sooner or later must still be looked at in the same moments.
    span = 1000 * 2 ** np.floor(np.log2(max(elapsed[-1] - _AROUND, 1) / 1000))
    moments = np.linspace(0, span, MOMENTS)
    starts, stops = (np.searchsorted(elapsed, moments + side) for side in (-_AROUND, _AROUND))
    columns = trace.x, trace.y, trace.speed, trace.nearest
    windows = [
        slice(min(a, len(elapsed) - 1), max(b, a + 1)) for a, b in zip(starts, stops, strict=True)
    ]
    return np.array([np.median(each[window]) for window in windows for each in columns]) / 100


def scenarios_of(courses: Floats) -> Ints:
    """For each course, the index of the one that stands for its scenario."""
    scaled = courses / TOLERANCES
    # Like courses have like sums, so each is compared only with its neighbours in that order.
    order = np.argsort(scaled.sum(axis=1), kind="stable")
    scaled = scaled[order]
    sums = scaled.sum(axis=1)
    ends = np.searchsorted(sums, sums + len(TOLERANCES), "right")
    first = np.arange(len(order))
    last_x = scaled[:, -4].copy()
    for index in np.flatnonzero(ends > first + 1).tolist():
        if first[index] != index:
            continue
        near = index + np.flatnonzero(np.abs(last_x[index : ends[index]] - last_x[index]) <= 1)
        near = near[first[near] == near]
        first[near[(np.abs(scaled[near] - scaled[index]) <= 1).all(axis=1)]] = index
    found = np.empty_like(first)
    found[order] = order[first]
    return found
