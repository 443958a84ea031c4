import json
from pathlib import Path

import pytest
from modes import drive

from helpers import SHORT, WARY, near_misses, scene_s


def save(*decisions, name="d.json", encoding="utf-8"):
    listed = [dict(zip(("id", "real", "reason"), each, strict=True)) for each in decisions]
    Path(name).write_text(json.dumps({"decisions": listed}), encoding)
    return "--decisions", name


@pytest.fixture
def ids(cli):
    near_misses(6).to_csv("a.csv", index=False)
    scene_s(2.2).to_csv("crash.csv", index=False)
    drive(110, [(20, 90), (100, 111)]).to_csv("taken.csv", index=False)
    cli("analyze", "a.csv", "crash.csv", "taken.csv", "--store", "s.db", *SHORT, *WARY)
    found = {each["kind"]: each["id"] for each in cli("events", "s.db", "--json").json["events"]}
    found["peak"] = cli("peaks", "s.db", "--json").json["peaks"][0]["id"]
    found["moment"] = cli("rate", "s.db", "--json").json["tightest"][0]["id"]
    assert len(found) == 5
    return found


def tallies(cli, store="s.db"):
    events, rate = (cli(name, store, "--json").json for name in ("events", "rate"))
    counts = events["collisions"], events["conflicts"]["count"], events["takeovers"]["count"]
    return [*counts, cli("evt", store, "--json").json["peaks"], not rate["excluded"]]


def test_every_kind_of_event_can_be_called_false_and_real_again(cli, ids):
    before = tallies(cli)
    flags = save(*((name, False, "a ghost") for name in ids.values()), encoding="utf-8-sig")
    assert "took in 5 decisions" in cli("events", "s.db", *flags).out
    assert tallies(cli) == [each - 1 for each in before]
    assert "took in 0 decisions" in cli("events", "s.db", *flags).out
    dismissed = cli("events", "s.db", "--json").json["dismissed"]
    assert {each["id"]: each["reason"] for each in dismissed} == {
        ids[kind]: "a ghost" for kind in ("conflict", "takeover")
    }
    assert "false on review: 1 takeover" in cli("rate", "s.db").out

    cli("analyze", "a.csv", "crash.csv", "taken.csv", "--store", "s.db", *SHORT, *WARY)
    cli("merge", "s.db", "-o", "all.db")
    assert tallies(cli, "all.db") == [each - 1 for each in before]
    confirmed = [word for name in ids.values() for word in ("--confirm", name)]
    assert cli("events", "s.db", *confirmed, "--reason", "on the video").status == 0
    assert tallies(cli) == before


def test_a_bad_file_changes_nothing(cli, ids):
    good, before = (ids["collision"], False, "a ghost"), Path("s.db").read_bytes()
    for other, words in (
        (("0123456789", False, "why"), "holds no event 0123456789"),
        ((ids["peak"], "no", "why"), "true or false"),
        ((ids["peak"], False, " "), "no reason"),
        ((ids["collision"], True, "why"), "both real and false"),
    ):
        assert cli("events", "s.db", *save(good, other)).refused("d.json", words)
    for text in ("", "[]", "{", '{"decisions": [1]}', "[" * 10**5):
        Path("d.json").write_text(text)
        assert cli("events", "s.db", "--decisions", "d.json").refused("d.json")
    assert cli("events", "s.db", "--decisions", "absent.json").refused("absent.json")
    assert cli("events", "typo.db", *save(good)).refused("no such store")
    assert Path("s.db").read_bytes() == before
    assert not Path("typo.db").exists()
