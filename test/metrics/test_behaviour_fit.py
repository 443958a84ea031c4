import numpy as np
import pandas as pd
import pytest

from closecall.io.tables import table as table_source
from closecall.metrics import load_behaviour

from helpers import BEHAVIOUR, scene_s, times, track


def planted(random, count=1500):
    """Tracks of one second and a bit, whose next inputs are drawn from a known law."""
    t, tracks = times(1.5), []
    for index in range(count):
        a0, w0 = random.normal(0, [1.0, 0.1])
        a = 0.1 + 0.6 * a0 + random.normal() * np.hypot(0.3, 0.25 * a0)
        w = 0.7 * w0 + random.normal() * np.hypot(0.02, 0.3 * w0)
        after = np.maximum(t - 0.5, 0)
        rows = track(f"car{index}", t + 3 * index + 0.5, 0, 15 + a * after)
        rows["heading"], rows["acceleration"], rows["yaw_rate"] = w * after, a0, w0
        z = np.cumsum(rows.speed * np.exp(1j * rows.heading)).to_numpy() / 10
        tracks.append(rows.assign(x=z.real, y=z.imag))
    return pd.concat(tracks)


@pytest.mark.slow
def test_a_planted_law_is_recovered_whatever_the_batches(cli, monkeypatch):
    planted(np.random.default_rng(0)).to_parquet("t.parquet")
    assert cli("fit-behaviour", "t.parquet", "-o", "a.yaml", "--json").json["fitted"] == ["vehicle"]
    fitted = load_behaviour("a.yaml")
    (along,), (across,) = fitted.vehicle.along, fitted.vehicle.across
    found = along.offset, along.slope, along.spread, along.growth
    assert found == pytest.approx((0.1, 0.6, 0.3, 0.25), abs=0.04)
    assert (across.slope, across.growth) == pytest.approx((0.7, 0.3), abs=0.04)
    assert across.spread == pytest.approx(0.02, abs=0.003)
    assert fitted.pedestrian == BEHAVIOUR.pedestrian

    monkeypatch.setattr(table_source, "BATCH_FRAMES", 37)
    cli("fit-behaviour", "t.parquet", "-o", "b.yaml")
    assert load_behaviour("b.yaml").laws() == pytest.approx(fitted.laws(), abs=2e-4)


def test_too_little_data_is_refused(cli):
    scene_s().to_csv("s.csv", index=False)
    assert cli("fit-behaviour", "s.csv").refused("s.csv", "too little")


def test_the_shipped_default_is_what_its_sources_give(cli, data):
    cli("fit-behaviour", data / "openacc", *sorted(data.glob("ngsim/*.csv")))
    assert load_behaviour("behaviour.yaml").laws() == pytest.approx(BEHAVIOUR.laws(), abs=2e-3)


def test_bags_and_pedestrians_are_fitted_too(cli, data):
    found = cli("fit-behaviour", data / "bags/kitti_0011", data / "kitti/truth", "--json").json
    assert found["fitted"] == ["vehicle", "cyclist", "pedestrian"]
