"""Does extrapolating need 45 times less driving than counting? Tested on the simulator.

The true rate of BTN ≥ 1 is counted over all runs, and then estimated from a few runs at a time.
An argument gives the hours to drive, 10,000 by default; that takes half an hour on one core.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from closecall.core.notes import Notes
from closecall.detectors import Peak
from closecall.estimates import extreme_value
from closecall.metrics import load_behaviour
from closecall.pipeline import Chain, ResultBuilder
from closecall.settings import load_settings
from closecall.simulate import Traffic

from harness import table

RUN_HOURS = 5


def drive(seed):
    """One run through the whole chain. BTN does not depend on the risk, so that is cut short."""
    brief = ["grid=1", "step=0.25", "horizon=0.5", "max_time=0.5", "no_return=0.1"]
    settings, notes = load_settings(None, [f"risk.{each}" for each in brief]), Notes()
    chain, builder = Chain(settings, load_behaviour(), notes, True), ResultBuilder(settings, notes)
    traffic = Traffic(seed, objects=4)
    for scenes in traffic.run(RUN_HOURS * 3600):
        for step in chain.feed(scenes):
            builder.add(step)
    result = builder.result()
    peaks = [
        p.value
        for p in map(Peak.of, result.events["peak"])
        if p.measure == "btn" and not p.set_aside
    ]
    return np.array(peaks), result.exposure.metres.sum() / 1000, traffic.crashes


def judge(runs):
    peaks, km, crashes = zip(*runs, strict=True)
    values, total = np.concatenate(peaks), sum(km)
    events = int((values >= 1).sum())
    truth = extreme_value.counting_interval(events, total, 0.9)
    print(
        f"{total:,.0f} km, {len(values):,} peaks, {sum(crashes)} crashes, {events} with BTN ≥ 1:"
        f" one in {truth.estimate:,.0f} km ({truth.lower:,.0f} to {truth.upper:,.0f})\n"
    )
    levels = np.arange(2, 11) / 10
    table(["BTN", *levels], [["Peaks that reach it", *((values >= x).sum() for x in levels)]])

    rows = []
    for size in (1, 4, 20, 100):
        starts = range(0, len(runs) - size + 1, size)[:300]
        for method in ("default", "stability", "a", "b", "c"):
            question = extreme_value.Question(critical=1.0, limit=1.0, method=method)
            driven = np.array([sum(km[i : i + size]) for i in starts])
            found = [
                extreme_value.estimate(np.concatenate(peaks[i : i + size]), exposure, question)
                for i, exposure in zip(starts, driven, strict=True)
            ]
            given = np.array([each.verdict == extreme_value.SUPPORTED for each in found])
            bounds = np.array([each.return_period.lower for each in found])[given]
            saving = bounds / extreme_value.counting_interval(0, 1.0, 0.9).lower / driven[given]
            figures = ["-"] * 3
            if given.any():
                held = (bounds <= truth.estimate).mean()
                ratio = np.median(bounds) / truth.estimate
                figures = [f"{held:.0%}", f"{ratio:.2g}", f"{np.median(saving):.3g}"]
            rows.append([size * RUN_HOURS, len(found), method, f"{1 - given.mean():.0%}", *figures])
    header = ["Hours", "Samples", "Method", "No answer", "Bound holds", "Bound / truth", "Saving"]
    table(header, rows)


if __name__ == "__main__":
    hours = int(sys.argv[1]) if sys.argv[1:] else 10_000
    with ProcessPoolExecutor() as pool:
        judge(list(pool.map(drive, range(hours // RUN_HOURS))))
