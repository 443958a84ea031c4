import numpy as np
import pytest
from scipy import optimize, stats

from closecall.estimates.extreme_value.maxima import BlockTail, block_maxima


def sample(shape, size, seed=0):
    return np.sort(stats.genextreme.rvs(-shape, 5, 2, size=size, random_state=seed))


def likelihood(values, shape, location, scale):
    return stats.genextreme.logpdf(values, -shape, location, scale).sum()


@pytest.mark.parametrize("size", [30, 1000])
@pytest.mark.parametrize("shape", [-0.4, -0.05, 0, 1e-9, 0.2, 0.7])
def test_the_fit_is_scipys_or_more_likely(shape, size):
    values = sample(shape, size)
    ours = BlockTail(values, np.inf, 0.9)
    c, location, scale = stats.genextreme.fit(values, 0.05 - shape, loc=5, scale=2)
    found = ours.shape, ours.location, ours.scale
    assert likelihood(values, *found) >= likelihood(values, -c, location, scale) - 1e-7
    assert found == pytest.approx((-c, location, scale), abs=2e-3)
    assert ours.probability(values) == pytest.approx(
        stats.genextreme.cdf(values, c, *found[1:]), abs=2e-3
    )


def test_censoring_agrees_with_scipy():
    values = sample(0.1, 300)
    ours = BlockTail(np.where(values >= 10, 1e6, values), 10.0, 0.9)
    censored = stats.CensoredData.right_censored(np.minimum(values, 10), values >= 10)
    c, location, scale = stats.genextreme.fit(censored, 0, loc=5, scale=2)
    assert (ours.shape, ours.location, ours.scale) == pytest.approx((-c, location, scale), abs=2e-3)


def test_the_bounds_lie_on_the_likelihood_limit():
    values, far = sample(0.1, 200), np.array([25.0])
    tail = BlockTail(values, np.inf, 0.9)
    for passes in (tail.fewest(far)[0], tail.most(far)[0]):

        def cost(p, passes=passes):
            location = far[0] - p[1] * ((passes / 200) ** -p[0] - 1) / p[0]
            return min(-likelihood(values, p[0], location, p[1]), 1e9)

        best = -optimize.minimize(cost, [0.1, 2], method="Nelder-Mead").fun
        drop = likelihood(values, tail.shape, tail.location, tail.scale) - best
        assert drop == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, abs=0.02)


def test_no_value_is_left_out_of_the_blocks():
    assert block_maxima(np.arange(11.0), 3).tolist() == [2, 6, 10]
