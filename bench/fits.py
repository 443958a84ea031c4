"""The tail fit against SciPy, and the default analysis against pyextremes, on one core."""

import time

import numpy as np
import pandas as pd
from pyextremes import EVA
from scipy import stats

from closecall.answers.evt import TailFits
from closecall.estimates.extreme_value import Question, leverage
from closecall.estimates.extreme_value.pareto import Excesses, fit_pareto
from closecall.estimates.extreme_value.tail import threshold_for
from closecall.estimates.extreme_value.thresholds import usual_count

from harness import best_time, one_core, table

PEAKS = 130_000


def bootstrap_time(values, threshold):
    series = pd.Series(values, pd.date_range("2020", periods=len(values), freq="min"))
    model = EVA(series)
    model.get_extremes("POT", threshold=threshold, r="30s")
    model.fit_model(distribution="genpareto")
    start = time.perf_counter()
    model.get_return_value(100, alpha=0.9, n_samples=1000)
    return time.perf_counter() - start


if __name__ == "__main__":
    one_core()
    family, rows = stats.gamma(2), []
    values = family.rvs(PEAKS, random_state=0)
    ordered, count = np.sort(values), int(usual_count(PEAKS))
    for size in (count, 5000, PEAKS - 1):
        excess = values[values > ordered[-size - 1]] - ordered[-size - 1]
        ours = best_time(lambda excess=excess: fit_pareto(Excesses(excess)), 20)
        theirs = best_time(lambda excess=excess: stats.genpareto.fit(excess, floc=0))
        rows.append((f"One fit to the top {size:,}", ours, "SciPy", theirs))

    question = Question(family.isf(1e-6), period=1e6)
    theirs = bootstrap_time(values, threshold_for(ordered, count))

    def analyse(everything):
        TailFits(values, PEAKS, question, {}).answer(compare=everything)
        leverage(values, PEAKS, question, 10 * everything)

    for name, everything in (
        ("The default analysis", False),
        ("With all methods and leverage", True),
    ):
        rows.append((name, best_time(lambda e=everything: analyse(e), 3), "pyextremes", theirs))
    table(
        ["Job", "ms", "Peer", "Peer's ms", "Times as fast"],
        [
            (job, f"{1e3 * a:.3g}", peer, f"{1e3 * b:.0f}", f"{b / a:.0f}")
            for job, a, peer, b in rows
        ],
    )
