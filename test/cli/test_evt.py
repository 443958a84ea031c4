import numpy as np
import pandas as pd
import pytest

from closecall.evt import counting_interval


def test_coles_rainfall(cli, data):
    flags = "--threshold 30 --exposure 48.03 --unit years --return-period 100 --confidence 0.95"
    found = cli("evt", data / "evt/rain.csv", *flags.split(), "--json").json
    assert (found["threshold"], found["exceedances"]) == (30, 152)
    assert (found["scale"], found["shape"]) == pytest.approx((7.44, 0.184), abs=1e-3)
    level = found["return_level"]
    assert level["estimate"] == pytest.approx(106.3, abs=0.05)
    assert (level["lower"], level["upper"]) == pytest.approx((81, 185), abs=0.6)


def test_poisson_reference_values():
    assert counting_interval(0, 2.996, 0.9).lower == pytest.approx(1, abs=1e-3)
    five = counting_interval(5, 15, 0.9)
    assert (five.estimate, five.lower, five.upper) == pytest.approx((3, 1.43, 7.61), abs=0.005)


@pytest.mark.parametrize("values", [[1, 2, 3], [0.5] * 30, np.arange(1, 201) / 100], ids=len)
def test_values_with_no_tail_get_no_reliable_fit(cli, values):
    pd.DataFrame({"v": values}).to_csv("v.csv", index=False)
    found = cli("evt", "v.csv", "--threshold", "0", "--critical", "9", "--json").json
    assert found["verdict"] == "no reliable fit"
    assert found["return_period"]["estimate"] is None


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "--column"),
        (["--column", "c"], "from a, b"),
        (["--column", "a", "--confidence", "90"], "--confidence"),
        (["--column", "a", "--exposure", "-1"], "--exposure"),
        (["--column", "a", "--threshold", "nan"], "--threshold"),
        (["--column", "b"], "row 2"),
    ],
)
def test_bad_arguments(cli, flags, words):
    pd.DataFrame({"a": [1, 2], "b": [1, np.inf]}).to_csv("v.csv", index=False)
    assert cli("evt", "v.csv", *flags).refused(words)
