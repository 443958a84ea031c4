"""`table.range` against the plain distances."""

import numpy as np
import pytest

from closecall.core.errors import InputError
from closecall.core.notes import Note, Notes
from closecall.io import open_input
from closecall.io.tables import external_sort
from closecall.io.tables import table as tables
from closecall.pipeline import settings_digest

from helpers import BEHAVIOUR, moved, settings, table, times, track


def sightings(path, **values):
    found, notes = [], Notes()
    for recording in open_input(path, settings(**values)).recordings("all"):
        for scenes in recording.batches(notes):
            apart = np.hypot(*(scenes.objects - scenes.ego[scenes.frame_of_row])[:, :2].T)
            found += [
                (recording.ego, scenes.stamp[frame], scenes.name(row), apart[row])
                for row, frame in enumerate(scenes.frame_of_row)
            ]
    return found, notes


@pytest.mark.parametrize("small", [False, True])
def test_an_ego_sees_just_what_is_in_range(monkeypatch, tmp_path, small):
    if small:
        monkeypatch.setattr(external_sort, "STEP", 4)
        monkeypatch.setattr(external_sort, "PIECE", 64)
        monkeypatch.setattr(tables, "BATCH_ROWS", 20)
    random = np.random.default_rng(0)
    cars = [
        moved(track(f"car{n}", times(35, 2) - 20 + n + 0.1 * (n == 3), -300, 20), *place)
        for n, place in enumerate(random.uniform(-40, 40, (8, 3)))
    ]
    table(*cars).to_csv(path := tmp_path / "t.csv", index=False)
    every, _ = sightings(path)
    near, notes = sightings(path, table__range=60)
    assert near == [each for each in every if each[3] <= 60]
    assert 100 < len(near) == len(every) - notes[Note.OUT_OF_RANGE] < len(every) / 2


def test_results_with_a_range_stay_apart_and_a_short_one_is_refused():
    assert settings_digest(settings(table__range=100), BEHAVIOUR) != settings_digest(
        settings(), BEHAVIOUR
    )
    with pytest.raises(InputError, match=r"table\.range"):
        settings(table__range=5)
