"""format_1.sqlite is the first release's store of near_misses(3), with one peak excluded."""

import shutil
from pathlib import Path

import pytest

from closecall.core.measures import MEASURES

from helpers import SHORT, near_misses, stored

FIRST = Path(__file__).with_name("format_1.sqlite")


def test_format_1_answers_what_it_can(cli):
    shutil.copy(FIRST, "old.db")
    assert cli("evt", "old.db", "--json").json["excluded"] == 1
    assert cli("report", "old.db").status == 0
    assert cli("mtbf", "old.db").refused("holds no situations", "again")
    assert Path("old.db").read_bytes() == FIRST.read_bytes()


def test_the_same_settings_keep_their_id_from_format_1(cli):
    shutil.copy(FIRST, "old.db")
    before = stored("old.db", "SELECT * FROM settings")
    near_misses(4, seed=1).to_csv("other.csv", index=False)
    assert cli("analyze", "other.csv", "--store", "old.db", *SHORT).status == 0
    assert stored("old.db", "SELECT * FROM settings") == before
    assert "No situations are kept for 1 recording." in cli("mtbf", "old.db").err

    near_misses(3).to_csv("drive.csv", index=False)
    cli("analyze", "drive.csv", "--store", "new.db", *SHORT)
    query = "SELECT content, drive FROM recordings WHERE id = 1"
    assert stored("new.db", query) == stored("old.db", query)
    query = "SELECT measure, round(value, 9), stamp FROM peaks WHERE recording = 1"
    query += " AND measure IN ('btn', 'ttc', 'risk')"
    assert stored("new.db", query) == stored("old.db", query)


def test_a_copy_of_a_recording_from_format_1_is_pointed_out_and_can_count_once(cli):
    shutil.copy(FIRST, "old.db")
    alone = cli("recordings", "old.db", "--json").json["km"]
    near_misses(3).round(4).to_csv("copy.csv", index=False)
    cli("analyze", "copy.csv", "--store", "old.db", *SHORT)
    (pair,) = cli("rate", "old.db", "--json").json["driving"]["undecided"]
    found = cli("recordings", "old.db", "--same", *pair, "--json").json
    assert found["km"] == pytest.approx(alone)


@pytest.mark.parametrize("measure", ["btn", "ttc", "risk"])
def test_the_values_of_an_older_release_do_not_pool_with_todays(cli, measure):
    shutil.copy(Path(__file__).with_name("format_2.sqlite"), "old.db")
    ask = "evt", "old.db", "--measure", measure
    alone = cli(*ask, "--json").json["exposure"]
    near_misses(4, seed=1).to_csv("other.csv", index=False)
    km = cli("analyze", "other.csv", "--store", "old.db", "--json").json["km"]
    assert cli(*ask, "--json").json["exposure"] == pytest.approx(km)
    assert "earlier method" in cli(*ask).out
    # The old driving stays in every answer that is not about the measure.
    for command in ("rate", "recordings"):
        assert cli(command, "old.db", "--json").json["km"] == pytest.approx(alone + km)


def test_a_comparison_takes_no_peaks_of_another_version(cli, monkeypatch):
    for build in "ab":
        near_misses(4, seed=ord(build)).to_csv(f"{build}.csv", index=False)
        cli("analyze", f"{build}.csv", "--store", "s.db", "--tag", f"build={build}")
        monkeypatch.setitem(MEASURES, "btn", MEASURES["btn"]._replace(version=9))
    assert cli("compare", "s.db", "--by", "build").refused("earlier method", "analyse them again")
    assert cli("compare", "s.db", "--by", "build", "--measure", "ttc").status == 0
    again = "analyze", "a.csv", "--store", "s.db", "--tag", "build=a", "--resume", "--json"
    assert cli(*again).json["resumed"] == 0
    assert cli("compare", "s.db", "--by", "build").status == 0
