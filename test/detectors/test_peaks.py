import numpy as np
import pytest

from closecall.core.notes import Note

from helpers import Run, table, times, track


def by_definition(t, values, separation):
    return [
        t[i]
        for i, value in enumerate(values)
        if value > 0
        and (values[(t >= t[i] - separation - 1e-9) & (t < t[i])] < value).all()
        and (values[(t > t[i]) & (t <= t[i] + separation + 1e-9)] <= value).all()
    ]


@pytest.mark.slow
@pytest.mark.parametrize("separation", [0.2, 3, 30])
@pytest.mark.parametrize("batch", [1, 37, 10**9])
def test_peaks_match_their_definition(separation, batch):
    t = times(150)
    # Standing behind each other in effect: only the reported braking varies, with many ties.
    braking = np.random.default_rng(4).geometric(0.5, len(t)).clip(1, 9) - 1.0
    lead = track("lead", t, 44, 20).assign(acceleration=-braking)
    run = Run(table(track("ego", t, 0, 20), lead), batch, peaks__separation=separation)
    expected = by_definition(t, run.frames.btn.to_numpy(), separation)
    assert [peak.stamp / 1e9 for peak in run.peaks("btn")] == pytest.approx(expected)
    assert len(expected) >= 2


def test_exposure_counts_empty_lists_but_not_silence():
    t = times(100)
    ego = track("ego", t, 0, np.where(t < 50, 10, 30))
    run = Run(table(ego[(t <= 40) | (t >= 60)], track("car", t[:3], 500)))
    exposure = run.result.exposure
    assert np.flatnonzero(exposure.seconds).tolist() == [36 // 5, 108 // 5]
    assert exposure.seconds[[7, 21]] == pytest.approx([40, 40])
    assert exposure.metres[[7, 21]] == pytest.approx([400, 1200])
    assert run.result.notes[Note.GAP] == 1
