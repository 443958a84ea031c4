"""No claim stands over driving that the store knows it lacks."""

import json
import shutil
import sqlite3
import unicodedata
from pathlib import Path

import pytest

import closecall
from closecall.fleet import Job, writer

from helpers import stored, table, times, track

QUICK = "--store", "s.db", "--set", "risk.enabled=false"


def calm(speed=20.0):
    t = times(30, 5)
    return table(track("ego", t, 0, speed), track("lead", t, 60, speed))


def crash():
    t = times(30, 5)
    return table(track("ego", t, 0, 15), track("lead", t, 4 + 56, 13))


def spoilt():
    rows = crash().astype({"x": object})
    rows.loc[len(rows) - 2, "x"] = "oops"
    return rows


@pytest.fixture
def files(cli):
    for name, rows in {"a": calm(), "b": calm(25), "c": crash(), "bad": spoilt()}.items():
        rows.to_csv(f"{name}.csv", index=False)


def lacks(cli, *flags, store="s.db"):
    """What is missing. The claim is so small that only that can stand against it."""
    outcome = cli("rate", store, "--target-km", 0.001, "--json", *flags)
    answer = json.loads(outcome.out)
    missing = answer["driving"]["missing"]
    assert (outcome.status, answer["claim"]["shown"]) == ((3, False) if missing else (0, True))
    return [Path(each["name"]).name for each in missing]


@pytest.mark.slow
def test_a_refused_input_stands_against_every_claim_until_it_is_analysed(cli, files):
    assert cli("analyze", "bad.csv", *QUICK).status == 1
    cli("analyze", "a.csv", *QUICK)
    assert lacks(cli) == ["bad.csv"]
    for question in ("rate", "evt", "report"):
        outcome = cli(question, "s.db", "--target-km", 0.001)
        assert outcome.status == (0 if question == "report" else 3)
        assert "INCOMPLETE: this leaves out 1 input" in outcome.out
        assert "NOT shown" in outcome.out
    assert "km is shown" not in Path("report.html").read_text()
    for question in ("events", "peaks", "recordings"):
        assert "--accept" in cli(question, "s.db").out
    assert "INCOMPLETE" in cli("mtbf", "s.db").out
    assert "1 item as missing" in cli("info", "s.db").out
    shutil.copy("c.csv", "bad.csv")
    cli("analyze", "bad.csv", *QUICK)
    assert lacks(cli) == []


def test_an_acceptance_has_a_reason_merges_and_holds_for_that_file_alone(cli, files):
    cli("analyze", "a.csv", "bad.csv", *QUICK)
    shutil.copy("s.db", "before.db")
    assert cli("recordings", "s.db", "--accept", "bad.csv").refused("needs a reason")
    assert cli("recordings", "s.db", "--accept", "a.csv", "--reason", "x").refused("not list")
    assert (
        "<b>a rig" in cli("recordings", "s.db", "--accept", "bad.csv", "--reason", "<b>a rig").out
    )
    cli("analyze", "a.csv", "bad.csv", *QUICK)
    cli("merge", "s.db", "before.db", "-o", "one.db")
    cli("merge", "before.db", "s.db", "-o", "two.db")
    assert lacks(cli) == lacks(cli, store="one.db") == lacks(cli, store="two.db") == []
    cli("report", "s.db")
    assert "&lt;b&gt;a rig" in Path("report.html").read_text()
    (accepted,) = cli("recordings", "one.db", "--json").json["accepted"]
    cli("recordings", "one.db", "--restore", accepted["id"])
    assert lacks(cli, store="one.db") == ["bad.csv"]
    spoilt()[4:].to_csv("bad.csv", index=False)
    cli("analyze", "bad.csv", *QUICK)
    assert lacks(cli) == ["bad.csv"]


def test_a_run_that_is_cut_off_leaves_the_rest_missing(cli, files, monkeypatch):
    run = Job.run

    def killed(job, *more):
        if job.path.name == "b.csv":
            raise KeyboardInterrupt
        return run(job, *more)

    def analyze(cut):
        with monkeypatch.context() as patch:
            patch.setattr(Job, "run", killed if cut else run)
            cli("analyze", "a.csv", "b.csv", "c.csv", *QUICK)
        return lacks(cli)

    assert analyze(cut=True) == ["b.csv", "c.csv"]
    shutil.copy("s.db", "cut.db")
    assert analyze(cut=False) == analyze(cut=True) == []
    for order in (("s.db", "cut.db"), ("cut.db", "s.db")):
        cli("merge", *order, "-o", merged := f"m{order[0]}")
        assert lacks(cli, store=merged) == []


def test_a_full_disk_says_what_the_store_holds(cli, files, monkeypatch):
    save = writer.save

    def full(store, results, *more, **named):
        if results[0][0].path.name == "c.csv":
            raise sqlite3.OperationalError("database or disk is full")
        return save(store, results, *more, **named)

    monkeypatch.setattr(writer, "save", full)
    said = cli("analyze", "a.csv", "b.csv", "c.csv", *QUICK).err
    assert "keeps 2 recordings from this run" in said
    assert "left as it was" not in said
    assert lacks(cli) == ["c.csv"]


def test_a_missing_input_goes_by_the_tags_that_it_was_to_get(cli, files):
    cli("analyze", "a.csv", *QUICK, "--tag", "build=old", "--tag", "site=x")
    cli("analyze", "b.csv", "bad.csv", *QUICK, "--tag", "build=new")
    assert lacks(cli, "--where", "build=old") == []
    assert lacks(cli, "--where", "build=new") == lacks(cli, "--where", "site=x") == ["bad.csv"]
    shutil.copy("c.csv", "bad.csv")
    cli("analyze", "bad.csv", *QUICK, "--tag", "build=old")
    assert lacks(cli, "--where", "build=new") == ["bad.csv"]


@pytest.mark.parametrize("by", ["analyze", "recordings"])
def test_a_row_that_matches_nothing_and_the_collision_that_it_leaves_untagged(cli, files, by):
    Path("a.csv").rename(decomposed := unicodedata.normalize("NFD", "Malmö.csv"))
    analyze = "analyze", decomposed, "c.csv", *QUICK
    cli(*analyze)

    def tag(rows):
        Path("t.csv").write_text(f"input,build\nMalmö.csv,new\n{rows}", "utf-8")
        outcome = cli(*(analyze if by == "analyze" else (by, "s.db")), "--tags", "t.csv")
        return outcome.out + outcome.err

    assert "Missing: C.csv" in tag("C.csv,new")
    assert lacks(cli, "--where", "build=new") == ["C.csv", "c.csv"]
    tag("")
    assert lacks(cli) == ["C.csv"]
    assert "Missing" not in tag("c.csv,new")
    assert lacks(cli, "--where", "build=new") == []


def test_an_untagged_collision_is_accepted_for_one_tag(cli, files):
    cli("analyze", "a.csv", *QUICK, "--tag", "build=new", "--tag", "site=x")
    cli("analyze", "b.csv", "c.csv", *QUICK)
    assert lacks(cli) == lacks(cli, "--where", "build=") == []
    (one,) = cli("rate", "s.db", "--where", "build=new", "--json").json["driving"]["missing"]
    assert (
        "an old one"
        in cli("recordings", "s.db", "--accept", one["id"], "--reason", "an old one").out
    )
    assert lacks(cli, "--where", "build=new") == []
    assert lacks(cli, "--where", "site=x") == ["c.csv"]


def test_analyze_tags_episodes(cli):
    table(calm().assign(episode="one"), crash().assign(episode="two")).to_csv("r.csv", index=False)
    Path("t.csv").write_text("input,build\nr.csv#episode=two,new\nr.csv#episode=three,old")
    cli("analyze", "r.csv", *QUICK, "--tags", "t.csv")
    listed = cli("recordings", "s.db", "--json").json["recordings"]
    assert [each["tags"] for each in listed] == [{}, {"build": "new"}]
    assert lacks(cli) == ["r.csv#episode=three"]


def test_python_leaves_the_same_trace(cli, files):
    quick = {"store": "s.db", "settings": {"risk.enabled": False}}
    closecall.assess(calm(30), **quick)
    with pytest.raises(closecall.InputError):
        closecall.assess(["bad.csv", "a.csv"], **quick)
    assert lacks(cli) == ["a.csv", "bad.csv"]
    assert "oops" in stored("s.db", "SELECT cause FROM missing WHERE name LIKE '%bad.csv'")[0][0]
    shutil.copy("c.csv", "bad.csv")
    closecall.assess("bad.csv", **quick)
    closecall.assess(closecall.read("a.csv", settings=quick["settings"]), store="s.db")
    assert lacks(cli) == []
