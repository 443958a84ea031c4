import math

import numpy as np
import pytest
from scipy import stats

from closecall.estimates.extreme_value.ratios import (
    Contrast,
    Tally,
    events_needed,
    shared_speeds,
    shared_tail,
)


def one(events, km):
    return Tally(np.array([events], float), np.array([km], float))


def claims(contrast, tail=0.05):
    found = contrast.interval(tail)
    return not found.lower <= 1 <= found.upper


@pytest.mark.parametrize(("first", "second"), [(10, 3), (0, 7), (7, 0), (400, 520)])
def test_one_speed_gives_the_exact_conditional_interval(first, second):
    found = Contrast(one([first], [100]), one([second], [250])).interval(0.05)
    shares = np.array(stats.binomtest(second, first + second).proportion_ci(0.9))
    with np.errstate(divide="ignore"):
        assert [found.lower, found.upper] == pytest.approx(shares / (1 - shares) / 2.5)
    assert found.estimate == pytest.approx(second / first / 2.5 if first else math.inf)


def test_unlike_mixes_are_never_surer_than_the_exact_sum_of_binomials():
    found = Contrast(one([9, 4], [900, 200]), one([4, 32], [200, 800])).interval(0.05)
    assert found.estimate == pytest.approx(2)

    def law(ratio):
        odds = ratio * np.array([2 / 9, 4])
        parts = zip((13, 36), odds / (1 + odds), strict=True)
        return np.convolve(*(stats.binom.pmf(np.arange(n + 1), n, p) for n, p in parts))

    assert 0.01 < law(found.lower)[36:].sum() <= 0.05
    assert 0.01 < law(found.upper)[:37].sum() <= 0.05


def test_a_trace_of_driving_is_no_match():
    shared = shared_speeds(np.array([500, 500, 0.1, 0]), np.array([0, 30, 70, 0]))
    assert shared.tolist() == [False, True, False, False]


@pytest.mark.parametrize(
    ("counts", "hours", "shape"),
    [
        ((30, 30), (2, 2), 0.5),
        ((4, 4), (20, 20), 3),
        ((5, 60), (24, 1), 2),
        ((30, 30), (2, 2), 1e6),
    ],
)
def test_the_error_holds_when_drivers_differ(counts, hours, shape):
    random = np.random.default_rng(0)

    def fleet(count, length):
        km = length * random.uniform(0.2, 1.8, (count, 1)) * random.dirichlet([2, 2, 2], count)
        own = random.gamma(shape, 1 / shape, (count, 1))
        return Tally(random.poisson(km * own * [1, 2, 4]).astype(float), km)

    false = sum(claims(Contrast(*map(fleet, counts, hours))) for _ in range(400))
    assert stats.binom.ppf(0.001, 400, 0.04) <= false <= stats.binom.isf(0.01, 400, 0.1)


def test_one_bad_drive_is_no_difference_between_groups():
    km, burst = np.ones((10, 1)), np.eye(10)[:, :1] * 20
    assert not claims(Contrast(Tally(burst, km), Tally(0 * km, km)))
    assert claims(Contrast(Tally(2 * km, km), Tally(0 * km, km)))


def test_only_kinds_that_could_show_something_take_a_part_of_the_error():
    few, many = (Contrast(one([count], [1]), one([count], [1])) for count in (1, 20))
    assert shared_tail([few, many], 0.9) == pytest.approx(0.05)
    assert shared_tail([many, few, many, many], 0.9) == pytest.approx(0.05 / 3)


@pytest.mark.parametrize("ratio", [2, 0.5, 1.2])
def test_the_events_needed_give_the_power(ratio):
    means = events_needed(ratio, 0.025) * np.array([1, ratio]) / (1 + ratio)
    counts = np.random.default_rng(0).poisson(means, (20_000, 2))
    larger = counts[:, int(ratio > 1)]
    power = (stats.binom.sf(larger - 1, counts.sum(axis=1), 0.5) <= 0.025).mean()
    assert power == pytest.approx(0.8, abs=0.015)
