"""Which analyses are one recording, and what people's decisions on them hold for."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from modes import drive

import closecall
from closecall.core.event import Event
from closecall.io import Recording
from closecall.store import Dataset, Query, Sample, Store, merge, save
from closecall.store.edits import OVERLAP, REMOVED, edit, tag
from closecall.store.reviews import decide

from helpers import BEHAVIOUR, Run, scene_s, settings, stored, table, times, track


def put(store, rows, path="(live)", given=None, objects="", mark="", **fields):
    result = replace(Run(rows).result, **fields)
    if mark:
        result.events["mark"].append(Event("mark", 0, 0, 0, 20.0, 0.0, 0.0, reason=mark))
    with Store(Path(store), write=True) as opened:
        recording = Recording(Path(path), "ego", objects, result.frames)
        return save(opened, [(recording, result)], given or settings(), BEHAVIOUR).contents[0]


def merged(*stores):
    with Store(Path("-".join(stores)), write=True) as target:
        for each in stores:
            with Store(Path(each)) as source:
                merge(target, source)
    return target.path


def passing(width):
    t = times(6)
    ego = track("ego", t, 0, 20 + np.sin(t)).assign(width=width)
    return table(ego, track("parked", t, 60, 0, y=2.2))


def test_a_sweep_of_the_egos_width_counts_every_run(cli):
    for width in (1.8, 2.0, 3.0, 3.2):
        passing(width).to_csv(f"{width}.csv", index=False)
    one = cli("analyze", "3.0.csv", "--json").json
    found = cli("analyze", ".", "--store", "s.db", "--json").json
    assert found["km"] == pytest.approx(4 * one["km"])
    assert found["kinds"]["collision"] == 2 * one["kinds"]["collision"] == 2


def test_twin_tables_merge_whatever_the_order_of_their_analysis(cli):
    for width in (2, 3):
        passing(width).to_csv(f"{width}.csv", index=False)
    for store, order in {"a": "23", "b": "32"}.items():
        for each in order:
            cli("analyze", f"{each}.csv", "--store", store)
    cli("recordings", "b", "2.csv", "--tag", "size=narrow")
    for order in ("ab", "ba"):
        rows = cli("recordings", merged(*order), "--json").json["recordings"]
        tags = sorted((Path(each["input"]).name, each["tags"]) for each in rows)
        assert tags == [("2.csv", {"size": "narrow"}), ("3.csv", {})]
    passing(3.1).to_csv("3.csv", index=False)
    cli("analyze", "3.csv", "--store", "a")
    assert stored("a", "SELECT count(*) FROM recordings") == [(2,)]


def test_monitors_that_differ_in_class_or_mode_stay_apart(cli):
    for kind, engaged in (("car", True), ("truck", True), ("car", False)):
        monitor = closecall.Monitor()
        for t in times(1):
            ego = {"x": 20 * t, "y": 0, "speed": 20, "engaged": engaged}
            monitor.update(t, ego, [{"id": 1, "x": 50, "y": 0, "speed": 0, "class": kind}])
        monitor.assess(store="s.db")
    assert stored("s.db", "SELECT count(*) FROM recordings") == [(3,)]


def test_what_is_said_of_a_live_recording_holds_under_other_settings(cli):
    put("a", scene_s(), identity="live", mark="one")
    put("b", scene_s(), "a.csv", settings(ego__max_deceleration=7), mark="two")
    with Store(Path("a"), write=True) as store, store.transaction(write=True) as db:
        tag(db, "live", {"weather": "rain"})
        peak = Sample(store, "btn").peaks[0]
        decide(store, peak.found, peak.recording, False, "a ghost")
    for order in permutations("ab"):
        with Store(path := merged(*order)) as store:
            for (key,) in stored(path, "SELECT id FROM settings"):
                sample = Sample(store, "btn", Query([key]))
                assert sample.recordings[0]["tags"] == {"weather": "rain"}
                assert not sample.peaks
                assert [each.found.reason for each in sample.events("mark")] == ["one", "two"]


def test_a_verdict_on_a_pair_outlives_a_change_of_identity(cli):
    pair = put("a", passing(2), "a.csv"), put("a", passing(2).query("time < 5"), "b.csv")
    with Store(Path("a"), write=True) as store, store.transaction(write=True) as db:
        assert Dataset(store).ledger.links
        edit(db, min(pair), OVERLAP, {max(pair): "different"})
    put("b", passing(2), identity="live")
    for order in permutations("ab"):
        with Store(merged(*order)) as store:
            assert not Dataset(store).ledger.links


def test_the_longer_snapshot_of_a_live_recording_stays(cli):
    put("a", scene_s(1.5), identity="live")
    put("b", scene_s(1.0), identity="live")
    stored("b", "UPDATE recordings SET analysed = '2999'")
    for order in permutations("ab"):
        assert stored(merged(*order), "SELECT frames FROM recordings") == [(16,)]


def test_an_exclusion_does_not_hold_for_another_topic(cli):
    put("s", scene_s(), "bag", objects="/radar")
    with Store(Path("s"), write=True) as store:
        peak = Sample(store, "btn").peaks[0]
        decide(store, peak.found, peak.recording, False, "a ghost of the radar")
    put("s", scene_s(), "bag", objects="/lidar", content="other")
    with Store(Path("s")) as store:
        sample = Sample(store, "btn")
        assert (len(sample.peaks), len(sample.unmatched)) == (1, 1)


def test_a_generator_may_reuse_its_buffers():
    def runs():
        columns = {name: values.to_numpy().copy() for name, values in scene_s().items()}
        for _ in range(2):
            yield columns
            columns["x"] += 10 * (columns["id"] == "lead")

    found = closecall.assess(runs()).recordings
    assert [each.frames["ttc"][0] for each in found] == pytest.approx([2, 3])


def test_a_removed_recording_does_not_choose_the_version_of_a_measure(cli):
    put("s", scene_s(), "old.csv")
    newer = put("s", passing(2), "new.csv")
    with closing(sqlite3.connect("s")) as db, db:
        later = "json_set(methods, '$.measures.btn', 99)"
        db.execute(f"UPDATE recordings SET methods = {later} WHERE content = ?", (newer,))
        edit(db, newer, REMOVED, {"": "a test track"})
    with Store(Path("s")) as store:
        sample = Sample(store, "btn")
        assert (len(sample.recordings), len(sample.ledger.removed)) == (1, 1)


def test_a_copy_that_missed_the_takeover_does_not_hide_the_collision(cli):
    rows = drive(40, [(10, 40)], hits=[15])
    put("s", rows.query("time < 22"), "first.csv")
    put("s", rows.query("time > 10.5"), "longer.csv")
    with Store(Path("s")) as store:
        data = Dataset(store)
        assert data.ledger.links
        assert [each.found.driving for each in data.collisions.counted] == ["after takeover"]
