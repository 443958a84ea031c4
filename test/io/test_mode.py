import numpy as np
import pytest
from modes import (
    CONTROL,
    OPERATION,
    control_modes,
    drive,
    operation_mode,
    operation_modes,
    own_modes,
    said,
)

from closecall.core.errors import InputError
from closecall.core.frames import Mode
from closecall.io import bag as bags
from closecall.io.modes import CONTROL_MODES

from helpers import drop_definitions, messages, read, stored, write_bag

ROWS = drive(4, [(1, 2)])
ROWS["time"] += 100
ITEMS = messages(ROWS)
TRUE = "E" * 10 + "M" * 10 + "E" * 21


def modes(path, **values):
    return "".join("?EM"[mode] for each in read(path, **values) for mode in each.modes())


def later(items, seconds):
    return [(topic, at + seconds, message) for topic, at, message in items]


@pytest.mark.parametrize(
    "words", [("0", "1"), ("FALSE", "True"), ("no", " Yes"), ("0.0", "1.0"), ("FALSCH", "WAHR")]
)
def test_a_tables_column_as_people_write_it(tmp_path, words):
    rows = ROWS.assign(engaged=[words[int(each)] for each in ROWS.engaged])
    rows.loc[40, "engaged"] = ""
    rows.to_csv(tmp_path / "a.csv", index=False)
    assert modes(tmp_path / "a.csv") == TRUE[:-1] + "?"
    assert modes(tmp_path / "a.csv", mode__topic="none") == "?" * 41


def test_another_column_and_its_opposite(tmp_path):
    rows = ROWS.assign(Auto=ROWS.engaged == 1, hands=ROWS.engaged == 0).drop(columns="engaged")
    rows.to_parquet(path := tmp_path / "a.parquet")
    assert modes(path) == "?" * 41
    assert modes(path, table__engaged="Auto") == modes(path, table__engaged="-hands") == TRUE


def test_only_an_egos_own_cells_count_and_a_bad_one_is_refused(cli, tmp_path):
    rows = drive(4, [(1, 2)], misses=[(4, 5)]).astype({"engaged": object})
    rows.loc[rows.id != "ego", "engaged"] = "0"
    rows.loc[3, "engaged"] = "maybe"
    rows.to_csv("a.csv", index=False)
    assert modes(tmp_path / "a.csv") == TRUE
    assert cli("analyze", "a.csv", "--ego", "all").refused("a.csv, row 4", "'maybe'", "1, 0")
    found = cli("analyze", "a.csv", "--ego", "all", "--set", "input.invalid=skip", "--json").json
    assert (found["km"], found["manual_km"]) == pytest.approx((0.06, 0.02 + 0.04))
    assert (found["notes"]["invalid_mode"], found["notes"]["no_mode"]) == (1, 1)
    assert "the column engaged" in cli("info", "a.csv").out


SOURCES = {
    "control": (control_modes(ROWS), {}),
    "older control": (control_modes(ROWS, CONTROL_MODES[1]), {}),
    "steering only": (control_modes(ROWS, manual=2), {}),
    "late control": (later(control_modes(ROWS), 0.35), {}),
    "early control": (later(control_modes(ROWS), -0.35), {}),
    "operation": (operation_modes(ROWS), {}),
    "latched": ([operation_mode(100.25, stamp=3), *operation_modes(ROWS)[1:]], {}),
    "remote": ([operation_mode(100), operation_mode(101, 4), operation_mode(102)], {}),
    "both": (control_modes(ROWS) + operation_modes(ROWS), {}),
    "override": ([*control_modes(ROWS), operation_mode(100)], {}),
    "repeated": ([*operation_modes(ROWS), operation_mode(100, 1, topic="/gate")], {}),
    "bool": (own_modes(ROWS), {"mode__topic": "auto"}),
    "negated": (own_modes(ROWS, values=(1, 0)), {"mode__topic": "/auto", "mode__engaged": False}),
    "change": (own_modes(ROWS, changes_only=True), {"mode__topic": "/auto", "mode__max_age": 0}),
    "number": (own_modes(ROWS, "Int8", (0, 3)), {"mode__topic": "/auto", "mode__engaged": "2,3"}),
    "text": (
        own_modes(ROWS, "String", ("x", "On")),
        {"mode__topic": "/auto", "mode__engaged": "on"},
    ),
}


@pytest.mark.parametrize("name", SOURCES)
def test_every_source_gives_the_same_modes(tmp_path, name):
    told, values = SOURCES[name]
    bag = drop_definitions(write_bag(tmp_path / "bag", ITEMS + told, "sqlite3"))
    assert modes(bag, **values) == TRUE


def test_the_mode_changes_no_mark(tmp_path):
    bag = write_bag(tmp_path / "bag", ITEMS + control_modes(ROWS))
    (told,), (plain,) = read(bag), read(bag, mode__topic="none")
    assert (plain.mode, told.mode[0]) == (None, Mode.ENGAGED)
    assert (told.marks() == plain.marks()).all()


@pytest.mark.parametrize("latched", [[], [operation_mode(100)]])
def test_a_periodic_topic_that_falls_silent_is_not_engaged_for_ever(cli, tmp_path, latched):
    bag = write_bag(tmp_path / "bag", ITEMS + control_modes(ROWS)[:6] + latched)
    assert modes(bag) == "E" * 16 + "?" * 25
    found = cli("analyze", bag, "--json").json
    assert (found["km"], found["notes"]["no_mode"]) == (pytest.approx(0.032), 25)
    assert "25 of 41 frames get no driving mode" in found["warnings"][0]


def test_stamps_of_another_clock_go_by_arrival(tmp_path):
    told = [
        (n, at, said(CONTROL_MODES[0], at + 1e6, mode=m.mode)) for n, at, m in control_modes(ROWS)
    ]
    assert modes(write_bag(tmp_path / "bag", ITEMS + told[:21])) == TRUE[:31] + "?" * 10


@pytest.mark.parametrize("tell", [control_modes, operation_modes])
@pytest.mark.parametrize("period", [4.1, 30])
def test_each_pass_has_its_own_modes_in_any_batch(tmp_path, monkeypatch, tell, period):
    other = ROWS.assign(engaged=np.where(ROWS.time < 103, 0, 1))
    items = ITEMS + tell(ROWS) + later(ITEMS + tell(other), period)
    bag = write_bag(tmp_path / "bag", items + later(ITEMS + tell(ROWS), 2 * period))
    whole = modes(bag)
    monkeypatch.setattr(bags, "BATCH_BYTES", 3000)
    assert whole == modes(bag) == TRUE + "M" * 30 + "E" * 11 + TRUE


def test_a_broken_or_unknown_topic_refuses_no_bag(cli, tmp_path):
    def cut(topic, data):
        return data[:9] if topic == OPERATION and data[13] == 0 else data

    bag = write_bag(tmp_path / "cut", ITEMS + operation_modes(ROWS), change_bytes=cut)
    assert modes(bag) == TRUE.replace("M", "?")
    assert cli("analyze", bag, "--json").json["notes"]["invalid_mode"] == 1

    bag = write_bag(tmp_path / "odd", ITEMS + control_modes(ROWS), "sqlite3")
    change = "encoded_message_definition = 'uint8 other' WHERE topic_type LIKE '%Report'"
    stored(next(bag.glob("*.db3")), f"UPDATE message_definitions SET {change}")
    found = cli("analyze", bag, "--json").json
    assert found["km"] == pytest.approx(0.08)
    assert f"mode is not read from the topic {CONTROL}" in found["warnings"][0]

    twins = [operation_mode(100, topic=name) for name in ("/a", "/b")]
    found = cli("analyze", write_bag(tmp_path / "twins", ITEMS + twins), "--json").json
    assert "Name one in mode.topic" in found["warnings"][0]


def test_a_wrong_mapping_is_refused_or_warned_of(cli, tmp_path):
    bag = write_bag(tmp_path / "bag", ITEMS + own_modes(ROWS, "Int8", (0, 3)))
    for values, words in (
        ({"mode__topic": "/nowhere"}, "no message on /nowhere"),
        ({"mode__topic": "/auto"}, "data is int8. Set mode.engaged"),
        ({"mode__topic": "/auto", "mode__field": "state"}, "state does not exist"),
        ({"mode__field": "state"}, "name the topic too"),
    ):
        with pytest.raises(InputError, match=words):
            read(bag, **values)
    (tmp_path / "c.yaml").write_text("mode: {topic: /auto, engaged: [1, 2]}")
    assert "never engaged" in cli("analyze", bag, "--config", "c.yaml").err


def test_info_names_the_topics(cli, tmp_path):
    bag = write_bag(tmp_path / "bag", ITEMS + SOURCES["both"][0])
    assert cli("info", bag, "--json").json["inputs"][0]["use"]["mode"] == [OPERATION, CONTROL]
    assert "engaged where both say so" in " ".join(cli("info", bag, "--quick").out.split())
