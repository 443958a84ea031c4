from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from closecall.estimates.extreme_value.checks import anderson_darling, goodness_of_fit, independence
from closecall.estimates.extreme_value.tail import ThresholdTail


def tail_of(values, limit=np.inf):
    return ThresholdTail(np.sort(values), 0.0, limit, 0.9)


def test_anderson_darling_is_scipys():
    tail = tail_of(stats.gamma.rvs(1.3, size=200, random_state=0))
    known = {"c": tail.shape, "loc": 0, "scale": tail.scale}
    theirs = stats.goodness_of_fit(stats.genpareto, tail.sample, known_params=known, n_mc_samples=1)
    assert anderson_darling(tail) == pytest.approx(theirs.statistic)


@pytest.mark.slow
@pytest.mark.parametrize(("grain", "limit"), [(0, np.inf), (0.2, np.inf), (0, 2.5)])
def test_a_true_model_is_rejected_as_rarely_as_stated(grain, limit):
    random, chances = np.random.default_rng(1), []
    for _ in range(60):
        values = random.exponential(size=150)
        values = (np.floor(values / grain) + 0.5) * grain if grain else values
        chances.append(goodness_of_fit(tail_of(values, limit)))
    assert stats.binomtest(int((np.array(chances) <= 0.25).sum()), 60, 0.25).pvalue > 0.01


def test_a_wrong_model_is_rejected():
    assert goodness_of_fit(tail_of(stats.gamma.rvs(2, size=300, random_state=0))) < 0.01


def test_the_runs_test_matches_enumeration():
    def high(places):
        return np.isin(np.arange(12), places)

    runs = np.array([1 + (np.diff(places) > 1).sum() for places in combinations(range(12), 5)])
    found = independence(high([0, 1, 2, 7, 8]))
    assert found.p == pytest.approx((runs <= 2).mean())
    assert found.extremal_index == pytest.approx(2 / runs.mean())
