"""Tables from Python give what the same table in a file gives."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import closecall

from crashes import Crash
from helpers import scene_s, stored, table, times, track

FORMS = {
    "pandas": lambda rows: rows,
    "pandas with an index": lambda rows: rows.set_index(["time", "id"]),
    "pandas with categories": lambda rows: rows.astype({"id": "category", "x": "Float64"}),
    "polars": lambda rows: pl.DataFrame(rows.to_dict("list")),
    "polars with categories": lambda rows: pl.DataFrame(rows.to_dict("list")).cast(
        {"id": pl.Categorical}
    ),
    "arrow": pa.Table.from_pandas,
    "arrow stream": lambda rows: pa.Table.from_pandas(rows).to_reader(7),
    "lists": lambda rows: rows.to_dict("list"),
    "arrays": lambda rows: {name: rows[name].to_numpy() for name in rows},
    "records": lambda rows: rows.to_records(index=False),
}


def unnamed(records):
    return pd.DataFrame(records).drop(columns="input", errors="ignore")


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_numbers_of_the_file(cli, form):
    crash = Crash("crossing", 3)
    rows = crash.noisy(crash.bounce())
    rows.to_csv("t.csv", index=False)
    found, expected = closecall.assess(FORMS[form](rows)), closecall.assess("t.csv")
    assert pd.DataFrame(found.frames).equals(pd.DataFrame(expected.frames))
    assert (found.km, found.notes, found.peaks) == (expected.km, expected.notes, expected.peaks)
    assert [each["type"] for each in found.collisions] == ["crossing"]
    assert unnamed(found.collisions).equals(unnamed(expected.collisions))


def test_a_dict_with_units_mixed_ids_and_constants_gives_the_closed_form():
    t = np.repeat(times(1), 2)
    columns = {
        "Time (ms)": 1000 * t,
        "id": ["ego", 7] * 11,
        "x": np.tile([0, 24], 11) + np.tile([20, 10], 11) * t,
        "y": 0,
        "heading": 0,
        "speed [km/h]": (72, 36) * 11,
        "length": 4,
        "width": 2,
        "engaged": [True, None] * 11,
        "info": [{"anything": object()}] * 22,
    }
    found = closecall.assess(columns)
    assert found.frames["ttc"] == pytest.approx(2 - times(1))
    assert found.km == pytest.approx(0.02)
    assert {each["object_id"] for each in found.peaks} == {"7"}


def test_dates_and_whole_floats_as_ids():
    rows = scene_s()
    start = pd.Timestamp("2024-02-01 13:00", tz="Europe/Berlin")
    rows = rows.assign(time=start + pd.to_timedelta(rows.time, "s"), id=1.0 + (rows.id != "ego"))
    for ego in (1, "1", rows.id[0]):
        found = closecall.assess(rows, ego=ego).frames
        assert (found["time"][0], found["ttc"][0]) == (start.timestamp(), pytest.approx(2))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda rows: rows.assign(speed=rows.speed * 3.6),
        lambda rows: rows.assign(heading=90.0),
        lambda rows: rows.assign(x=rows.x.where(rows.index != 5)),
        lambda rows: rows.assign(id=rows.id.where(rows.index != 5)),
        lambda rows: rows.assign(time=rows.time.round()),
        lambda rows: rows.assign(width="wide"),
        lambda rows: rows.drop(columns="y"),
        lambda rows: rows.replace("ego", "me"),
        lambda rows: rows[:0],
    ],
)
def test_it_is_refused_in_the_words_that_refuse_the_file(cli, spoil):
    rows, said = spoil(scene_s(1.5)), []
    rows.to_csv("t.csv", index=False)
    for each in (rows, "t.csv"):
        with pytest.raises(closecall.InputError) as error:
            closecall.read(each)
        said.append(re.sub(r"\(DataFrame \w{10}\)", "t.csv", str(error.value)))
    assert said[0] == said[1]


def test_the_doctor_reads_it_again_to_find_the_cure(cli):
    t = times(20)
    rows = table(track("ego", t, 0, 20), track("lead", t, 40, 20))
    rows.loc[rows.id == "lead", "speed"] = 5.0
    rows.to_csv("t.csv", index=False)
    found, expected = closecall.assess(rows), closecall.assess("t.csv")
    assert any("velocities disagree" in each for each in found.warnings)
    assert [each.replace(found.input, "t.csv") for each in found.warnings] == expected.warnings


def passing(y=0.0, width=2.0):
    """The ego passes a parked car, and hits it unless it is clear to the side."""
    t = times(6)
    return table(track("ego", t, 0, 10, y).assign(width=width), track("parked", t, 40.5))


@pytest.mark.parametrize("as_episodes", [False, True])
def test_runs_that_differ_only_in_the_egos_offset_or_size_stay_apart(cli, as_episodes):
    runs = [passing(0.0), passing(2.2, width=3.0), passing(2.2), passing(8.0)]
    if as_episodes:
        runs = [pd.concat(rows.assign(episode=n) for n, rows in enumerate(runs))]
    for rows in (*runs, runs[0].sample(frac=1, random_state=0)):
        closecall.assess(rows, store="s.db", name="sweep")
    listed = cli("recordings", "s.db", "--json").json["recordings"]
    assert len({each["input"] for each in listed}) == len(listed) == 4
    assert all(each["input"].startswith("(sweep ") for each in listed)
    assert closecall.events("s.db")["collisions"] == 2


def test_a_table_and_its_file_count_once_in_a_store(cli):
    crash = Crash("rear-end", 0)
    rows = crash.noisy(crash.bounce())
    rows.to_csv("t.csv", index=False)
    both = closecall.assess([rows, "t.csv"], store="s.db")
    assert any("1 of the 2 recordings repeat" in each for each in both.warnings)
    answer = closecall.rate("s.db")
    assert (answer["collisions"], answer["km"]) == (1, pytest.approx(both.km / 2))


def test_export_uses_the_stored_clip_or_says_why_it_cannot(cli):
    found = closecall.assess(scene_s(2.2), store="s.db")
    (hit,) = closecall.events("s.db")["events"]
    assert hit["input"] == found.input
    assert cli("export", "s.db", hit["id"], "-o", "hit.xosc").status == 0
    assert cli("recordings", "s.db", found.input, "--tag", "a=b").status == 0
    assert cli("report", "s.db").status == 0
    peak = cli("peaks", "s.db", "--json").json["peaks"][0]
    stored("s.db", "DELETE FROM clips")
    assert cli("export", "s.db", peak["id"], "-o", "peak.xosc").refused("given in Python", "CSV")


def test_folders_and_lists_add_up_and_name_their_recordings(cli):
    Path("runs/deep").mkdir(parents=True)
    passing(0.0).to_csv("runs/hit.csv", index=False)
    scene_s().to_parquet("runs/deep/s.parquet")
    drive = closecall.read(["runs", passing(8.0)])
    found = closecall.assess(drive)
    names = [each.input for each in found.recordings]
    assert names[:2] == ["runs/deep/s.parquet", "runs/hit.csv"]
    assert [each.km for each in found.recordings] == pytest.approx([0.02, 0.06, 0.06])
    assert found.km == pytest.approx(0.14)
    hits = {each["input"]: each["status"] for each in found.collisions}
    assert hits == {"runs/deep/s.parquet": "unresolved", "runs/hit.csv": "confirmed"}
    frames = pd.DataFrame(found.frames).groupby("input", sort=False).ttc
    assert frames.min().to_dict() == dict(zip(names, [1, 0, np.inf], strict=True))
    assert {each["input"] for each in found.peaks} >= set(names[:2])
    assert closecall.assess(drive.recordings[::2]).km == pytest.approx(0.08)
    assert closecall.assess(Path("runs").rglob("*.csv")).input == "runs/hit.csv"
    assert closecall.assess(scene_s(), ego="all").km == pytest.approx(0.03)

    Path("runs/broken.csv").write_text("time,id\n0,ego")
    with pytest.raises(closecall.InputError, match=r"broken\.csv"):
        closecall.assess("runs", store="s.db")
    assert closecall.rate("s.db")["driving"]["missing"]


ROWS = scene_s()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: closecall.read(None), "cannot be None. Give the path"),
        (lambda: closecall.read(""), "Give the path"),
        (lambda: closecall.read([]), "empty"),
        (lambda: closecall.read(ROWS.to_numpy()), "ndarray. Give"),
        (lambda: closecall.read(ROWS.x), "Series. Give"),
        (lambda: closecall.read(ROWS.to_dict()), r'to_dict\("list"\)'),
        (lambda: closecall.read(ROWS.to_dict("records")), "list of rows"),
        (lambda: closecall.read(pl.LazyFrame({"x": [1]})), r"collect\(\)"),
        (lambda: closecall.read({"x": [1, 2], "y": [1]}), "y has 1 values, and x has 2"),
        (lambda: closecall.read({"x": np.zeros((3, 2))}), "one-dimensional"),
        (lambda: closecall.read({"x": ROWS.x, "y": ROWS.y[::-1]}), "different indexes"),
        (lambda: closecall.read(ROWS, ego=["ego"]), "ego cannot be"),
        (lambda: closecall.read(ROWS, config={"ego.length": 4}), "settings="),
        (lambda: closecall.read(ROWS, settings="my.yaml"), "config="),
        (lambda: closecall.read(ROWS, settings={1: 2}), "no setting 1"),
        (lambda: closecall.assess(ROWS, store=True), "store's path"),
        (lambda: closecall.assess(ROWS, store="s.db", tags=["build=1"]), "Give a dict"),
        (lambda: closecall.assess(closecall.read(ROWS), ego="lead"), "closecall.read"),
        (lambda: closecall.events(closecall.assess(ROWS)), "Assessment. Give a store"),
        (lambda: closecall.events("s.db", speed=(60, 120)), "60-120"),
        (lambda: closecall.rate("s.db", where="build=1"), "Give a dict"),
        (lambda: closecall.rate("s.db", target_km="1e6"), "Give a number"),
        (lambda: closecall.compare("s.db", ["build"]), "one tag"),
        (lambda: closecall.compare("s.db", "build", confidence=None), "0.9"),
        (lambda: closecall.estimate([[1], [1, 2]], km=1, critical=2), "one row"),
        (lambda: closecall.estimate([1, 2], km="1", critical=2), "Give a number"),
    ],
)
def test_a_wrong_type_is_refused_with_the_way_out(cli, call, words):
    with pytest.raises(closecall.InputError, match=words):
        call()


@pytest.mark.slow
def test_it_needs_neither_pandas_nor_polars():
    code = f"""if True:
        import sys
        class Absent:
            def find_spec(name, *_):
                if name in ("pandas", "polars"):
                    raise ModuleNotFoundError(name)
        sys.meta_path.insert(0, Absent)
        import closecall
        print(closecall.assess({scene_s().to_dict("list")}).frames["ttc"][0])"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert done.stdout == "2.0\n", done.stderr
