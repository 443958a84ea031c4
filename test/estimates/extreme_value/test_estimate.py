import functools
import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy import stats

from closecall.estimates.extreme_value import (
    METHODS,
    SUPPORTED,
    Question,
    estimate,
    judge_claim,
    leverage,
)
from closecall.estimates.extreme_value.thresholds import BETA, Scan


def exponential(size, seed=0):
    return np.random.default_rng(seed).exponential(size=size)


@functools.cache
def in_plain_units(method):
    return estimate(exponential(3000), 1, Question(10.0, period=5, method=method))


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("unit", "offset"), [(1e-9, 0), (1e9, 0), (3.6, -1e4)])
def test_unit_and_offset_do_not_matter(method, unit, offset):
    values, plain = exponential(3000), in_plain_units(method)
    other = estimate(
        values * unit + offset, 1, Question(10 * unit + offset, period=5, method=method)
    )
    assert other.verdict == plain.verdict == SUPPORTED
    assert astuple(other.return_period) == pytest.approx(astuple(plain.return_period), rel=1e-3)
    levels = (np.array(astuple(other.return_level)) - offset) / unit
    assert levels == pytest.approx(astuple(plain.return_level), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    "family", [stats.weibull_min(2), stats.genpareto(0.15)], ids=["light", "heavy"]
)
def test_the_defaults_bound_holds_and_beats_counting(family):
    random, question = np.random.default_rng(2), Question(family.isf(1e-6))
    found = [estimate(family.rvs(5000, random), 5000, question) for _ in range(80)]
    at, given = np.array([question.critical]), [e for e in found if e.verdict == SUPPORTED]
    bounds = np.array([5000 / each.tail.most_at_any_reach(at)[0] for each in given])
    assert len(bounds) > 70
    assert stats.binomtest(int((bounds > 1e6).sum()), len(bounds), 0.05, "greater").pvalue > 0.01
    assert np.median(bounds) > 4 * found[0].counting.lower


@pytest.mark.slow
def test_methods_a_b_and_c_minimise_the_papers_measures():
    ordered = np.sort(stats.gamma.rvs(2, size=400, random_state=3))
    fits = {k: stats.genpareto.fit(ordered[-k:] - ordered[-k - 1], floc=0) for k in range(15, 201)}
    scan = Scan(ordered, math.inf, 0.9)
    # Where SciPy goes below -1, closecall stops.
    shapes = np.maximum([fit[0] for fit in fits.values()], -1)

    def deviation(method, k):
        if method == "c":
            fitted = stats.genpareto.cdf(ordered[-k:] - ordered[-k - 1], *fits[k])
            return ((fitted - np.arange(1, k + 1) / (k + 1)) ** 2).mean()
        own = shapes[: k - 14]
        errors = abs(own - np.median(own)) if method == "a" else (own - own[-1]) ** 2
        return (np.arange(15, k + 1) ** BETA * errors).mean()

    for method in "abc":
        least = min(deviation(method, k) for k in scan.counts if k >= 40)
        assert deviation(method, len(scan.choose(method).sample)) < 1.05 * least


@pytest.mark.parametrize("method", METHODS)
def test_never_is_not_an_answer(method):
    values = stats.genpareto.rvs(-0.25, size=20_000, random_state=0)  # none exceeds 4
    found = estimate(values, 1.0, Question(5.0, method=method))
    assert math.isinf(found.return_period.estimate)
    assert 0 < found.return_period.lower < 1e12
    assert "never reaches" in found.reason


def test_the_default_reaches_no_further_than_it_says():
    found = estimate(exponential(5000), 2.0, Question(1e4))
    assert found.return_period.lower == pytest.approx(30)
    assert "15 times" in found.reason


@pytest.mark.parametrize(
    ("values", "question", "verdict", "words"),
    [
        (exponential(0), {}, "too little data", "no peak"),
        (exponential(80, 1), {}, "too little data", "needs 30"),
        (np.linspace(0, 1, 5000), {}, "no reliable fit", "abruptly"),
        (
            exponential(2000).repeat(3) + exponential(6000, 5) / 10,
            {},
            "no reliable fit",
            "not independent",
        ),
        (exponential(2000), {"critical": 1.0}, "no reliable fit", "too common"),
        (exponential(2000) ** 0.7, {"threshold": 0.0}, "no reliable fit", "do not follow"),
        (np.sort(exponential(2000)), {"method": "block-maxima"}, "no reliable fit", "sorted"),
    ],
)
def test_verdicts(values, question, verdict, words):
    found = estimate(values, 1.0, Question(**{"critical": 20.0} | question))
    assert (found.verdict, words in found.reason) == (verdict, True), found.reason
    assert found.bound == found.counting.lower
    assert math.isnan(found.return_period.lower) == (words != "needs 30")


def test_a_sorted_table_is_not_taken_for_dependence():
    found = estimate(np.sort(exponential(2000)), 1.0, Question(12.0))
    assert found.verdict == SUPPORTED
    assert math.isnan(found.independence.p)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_collisions_that_no_near_miss_foretells_are_not_fitted_away(method):
    values = exponential(50_000)
    values[[100, 20_000, 40_000]] = 99
    found = estimate(values, 3.0, Question(40.0, limit=40.0, method=method))
    assert found.observed == 3
    assert found.bound < 3.67  # counting's upper bound


@pytest.mark.slow
def test_the_driving_said_to_be_needed_shows_the_claim_about_half_the_time():
    question, target = Question(-math.log(1e-6)), 6e4
    ideal = np.random.default_rng(0).permutation(-np.log((np.arange(5000) + 0.5) / 5000))
    result = estimate(ideal, 5000, question)
    claim = judge_claim(result, ideal, 5000, question, target)
    assert not claim.shown
    assert claim.more_by_counting == pytest.approx(2.996 * target - 5000, rel=1e-3)
    size = int(5000 + claim.more)
    shown = [estimate(exponential(size, seed), size, question).bound > target for seed in range(60)]
    assert 0.2 < np.mean(shown) < 0.8

    assert judge_claim(result, ideal, 5000, question, 0.99 * result.bound).shown
    assert math.isinf(judge_claim(result, ideal, 5000, question, 1e12).more)
    unsupported = replace(result, verdict="no reliable fit")
    assert judge_claim(unsupported, ideal, 5000, question, 2000).basis == "counting"


def test_an_outlier_shows_as_leverage():
    values = exponential(3000)
    values[7] = 14
    question = Question(15.0)
    without = leverage(values, 1.0, question, 3)
    assert next(iter(without)) == 7
    whole = estimate(values, 1.0, question).bound
    assert without[7].bound / whole > 2 > list(without.values())[2].bound / whole
