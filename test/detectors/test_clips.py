import numpy as np
import pytest

from closecall.core.measures import COLUMN
from closecall.detectors import KEPT, Clip

from helpers import Run, stored, table, times, track


def approaches(count):
    """A lead that comes nearer every 20 s, each time more than before."""
    t = times(20 * count - 5)
    speed = 20 - (1 + t / 400) * np.sin(2 * np.pi * t / 20)
    return table(track("ego", t, 0, 20), track("lead", t, 30, speed), track("far", t, 0, 20, 300))


def test_a_clip_holds_the_seconds_around_its_peak_whatever_the_batch():
    whole, single = (Run(approaches(3), batch, peaks__separation=8).result for batch in (999, 1))
    assert whole.clips.keys() == single.clips.keys() == set(whole.peaks)
    for peak, clip in whole.clips.items():
        again = Clip.from_bytes(single.clips[peak].to_bytes())
        assert all(np.array_equal(a, b) for a, b in zip(clip, again, strict=True))
    peak = max((p for p in whole.peaks if p.measure == "btn"), key=lambda p: p.value)
    clip = whole.clips[peak]
    assert (clip.time[0], clip.time[-1], len(clip.time)) == (-5, 3, 81)
    assert clip.measures[50, COLUMN["btn"]] == pytest.approx(peak.value)
    assert clip.cause.all()  # the far object is left out
    assert clip.ego[50, :2] == pytest.approx([0, 0])


def test_a_store_keeps_the_clips_of_its_worst_peaks(cli):
    rows = approaches(50)
    for name, part in (("late", rows[rows.time >= 400]), ("early", rows[rows.time < 400])):
        part.to_csv(f"{name}.csv", index=False)
        cli("analyze", f"{name}.csv", "--store", "s.db", "--set", "peaks.separation=8")
    peaks = "SELECT value FROM peaks WHERE measure = 'btn' AND set_aside IS NULL ORDER BY 1 DESC"
    clips = "SELECT severity FROM clips WHERE measure = 'btn' AND NOT aside ORDER BY 1 DESC"
    assert len(stored("s.db", peaks)) >= 50
    assert stored("s.db", clips) == stored("s.db", peaks)[: KEPT[False]]
