import numpy as np
import pytest

from closecall.core import spool
from closecall.core.spool import Series, Spool
from closecall.estimates import extreme_value
from closecall.estimates.extreme_value.maxima import block_maxima


@pytest.mark.parametrize("count", [0, 1, 7, 8, 9, 500])
def test_a_series_on_disk_agrees_with_numpy(monkeypatch, count):
    monkeypatch.setattr(spool, "PART", 64)
    values, kept = np.random.default_rng(count).normal(size=count).round(1), Spool(np.float64)
    for part in np.array_split(values, 5):
        kept.add(part)
    series = Series(kept.__iter__, len(kept))
    assert series.whole().tolist() == values.tolist()
    assert series.reaching(0.3) == (values >= 0.3).sum()
    for top in (3, 0, 40, 1000):
        assert series.top(top).tolist() == sorted(values)[max(count - top, 0) :]
        assert series.highest(top) == np.argsort(-values, kind="stable")[:top].tolist()
    steps = [step for a, b in series.pairs() for step in b - a]
    assert steps == np.diff(values).tolist()
    for at in range(0, count, 8):
        assert series.without(at).whole().tolist() == np.delete(values, at).tolist()
    for size in (1, 5, 30)[: count // 30]:
        starts = np.arange(count // size) * count // (count // size)
        assert block_maxima(series, size).tolist() == sorted(np.maximum.reduceat(values, starts))


@pytest.mark.slow
@pytest.mark.parametrize("method", extreme_value.METHODS)
def test_an_estimate_in_parts_is_the_one_in_memory(monkeypatch, method):
    values = np.random.default_rng(1).exponential(0.1, 1500).round(3)
    question = extreme_value.Question(1.0, 1.0, method=method)

    def numbers():
        found = extreme_value.estimate(values, 100.0, question)
        checks = found.fit_p, *vars(found.independence).values()
        return [found.tail.start, *vars(found.return_period).values(), *checks]

    whole = numbers()
    monkeypatch.setattr(spool, "PART", 256)
    monkeypatch.setattr("closecall.estimates.extreme_value.thresholds._AT_ONCE", 30)
    monkeypatch.setattr("closecall.estimates.extreme_value.checks._AT_ONCE", 7)
    assert numbers() == pytest.approx(whole, rel=1e-9, nan_ok=True)
