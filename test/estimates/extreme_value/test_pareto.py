import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from closecall.estimates.extreme_value.pareto import Excesses, ProfileLikelihood, fit_pareto
from closecall.estimates.extreme_value.tail import ThresholdTail


def sample(shape, size, seed=0):
    return stats.genpareto.rvs(shape, scale=2.0, size=size, random_state=seed)


@pytest.mark.parametrize("size", [30, 300, 5000])
@pytest.mark.parametrize("shape", [-0.4, -0.1, 0, 1e-9, 0.15, 0.7, 2])
def test_the_fit_is_scipys_or_more_likely(shape, size):
    values = sample(shape, size)
    ours = fit_pareto(Excesses(values))
    their_shape, _, their_scale = stats.genpareto.fit(values, floc=0)
    likelihood = stats.genpareto.logpdf(values, ours.shape, scale=ours.scale).sum()
    assert likelihood == pytest.approx(ours.log_likelihood)
    assert likelihood >= stats.genpareto.logpdf(values, their_shape, scale=their_scale).sum() - 1e-7
    assert (ours.shape, ours.scale) == pytest.approx((their_shape, their_scale), abs=2e-3)


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_the_unit_does_not_matter(unit):
    plain, scaled = (fit_pareto(Excesses(sample(0.1, 200) * factor)) for factor in (1, unit))
    assert (scaled.shape, scaled.scale / unit) == pytest.approx((plain.shape, plain.scale), 1e-5)


def test_censoring_agrees_with_scipy():
    values = sample(0.2, 400)
    ours = fit_pareto(Excesses(np.where(values > 7, 1e6, values), limit=7))
    censored = stats.CensoredData.right_censored(np.minimum(values, 7), values > 7)
    shape, _, scale = stats.genpareto.fit(censored, floc=0)
    assert (ours.shape, ours.scale) == pytest.approx((shape, scale), abs=1e-3)


def test_the_intervals_edges_lie_on_the_likelihood_limit():
    values = sample(0.1, 150, seed=3)
    excesses, far = Excesses(values), 12.0
    fit = fit_pareto(excesses)

    def best_likelihood(passes):
        def cost(p):
            mean = passes / max(stats.genpareto.sf(far, p[0], scale=p[1]), 1e-300)
            tail = stats.genpareto.logpdf(values, p[0], scale=p[1]).sum()
            return min(-tail - stats.poisson.logpmf(150, mean), 1e300)

        return -min(optimize.minimize(cost, [s, 2], method="Nelder-Mead").fun for s in (0.01, 0.3))

    top = fit.log_likelihood + stats.poisson.logpmf(150, 150)
    profile = ProfileLikelihood(excesses, fit, 0.9)
    (fewest,), (most,) = profile.fewest(np.array([far])), profile.most(np.array([far]))
    for passes in (fewest, most):
        assert top - best_likelihood(passes) == pytest.approx(stats.chi2.ppf(0.9, 1) / 2, abs=0.01)
    tail = ThresholdTail(np.sort(values), 0.0, np.inf, 0.9)
    assert (tail.levels(most)[2], tail.levels(fewest)[1]) == pytest.approx((far, far), rel=1e-4)


def test_danish_fire_losses(data):
    losses = pd.read_csv(data / "evt/danish.csv").loss_mdkk.to_numpy()
    fit = fit_pareto(Excesses(losses[losses > 10] - 10))
    assert (fit.scale, fit.shape) == pytest.approx((6.975, 0.497), abs=1e-3)
