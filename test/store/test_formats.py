"""format_1.sqlite is the first release's store of near_misses(3), with one peak excluded."""

import shutil
from pathlib import Path

import pytest

from helpers import SHORT, near_misses, stored

FIRST = Path(__file__).with_name("format_1.sqlite")
TABLES = ("settings", "recordings", "exposure", "peaks", "clips", "reviews")


def rows(path):
    return {table: stored(path, f"SELECT * FROM {table}") for table in TABLES}


def test_format_1_is_read_unchanged_and_migrates_whole(cli):
    shutil.copy(FIRST, "old.db")
    before = rows("old.db")
    assert all(before.values())
    assert cli("evt", "old.db", "--json").json["excluded"] == 1
    assert cli("report", "old.db").status == 0
    assert cli("mtbf", "old.db").refused("holds no situations", "again")
    assert Path("old.db").read_bytes() == FIRST.read_bytes()

    shutil.copy(FIRST, "other.db")
    assert cli("merge", "other.db", "-o", "old.db").status == 0
    assert stored("old.db", "PRAGMA user_version") != [(1,)]
    assert rows("old.db") == before


def test_the_same_settings_still_pool_with_format_1_and_give_the_same_values(cli):
    shutil.copy(FIRST, "old.db")
    before = rows("old.db")
    near_misses(4, seed=1).to_csv("other.csv", index=False)
    assert cli("analyze", "other.csv", "--store", "old.db", *SHORT).status == 0
    assert rows("old.db")["settings"] == before["settings"]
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
    (pair,) = cli("evt", "old.db", "--json").json["driving"]["undecided"]
    found = cli("recordings", "old.db", "--same", *pair, "--json").json
    assert found["km"] == pytest.approx(alone)


def test_the_risk_of_an_older_release_does_not_pool_with_todays(cli):
    shutil.copy(Path(__file__).with_name("format_2.sqlite"), "old.db")
    alone = cli("evt", "old.db", "--measure", "risk", "--json").json["exposure"]
    near_misses(4, seed=1).to_csv("other.csv", index=False)
    km = cli("analyze", "other.csv", "--store", "old.db", "--json").json["km"]
    by_btn, by_risk = (cli("evt", "old.db", "--measure", m, "--json") for m in ("btn", "risk"))
    assert (by_btn.json["exposure"], by_risk.json["exposure"]) == pytest.approx((alone + km, km))
    assert "earlier method" in cli("evt", "old.db", "--measure", "risk").out
