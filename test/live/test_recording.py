import shutil
from dataclasses import replace

import pytest
from modes import drive

from closecall.live.recording import Recorder
from closecall.pipeline import settings_digest
from closecall.serialization.threats import Report, ReportReader, State, encode

from crashes import Crash
from helpers import BEHAVIOUR, Run, settings, stored, table, times, track


class Live:
    """A recorder that hears a table's frames over the wire."""

    def __init__(self, path, rows):
        given = settings(live__store=path)
        self.recorder, self._read, self.told = Recorder(given, BEHAVIOUR), ReportReader(), []
        self._blank = Report(
            0, State.STALE, "", ("map", "car"), settings_digest(given, BEHAVIOUR)[0]
        )
        self.names = set()
        self.offline = Run(rows)
        (step,) = self.offline.steps
        self.frames = [step.frame(index) for index in range(len(step.tracked.scenes))]

    def hear(self, frames):
        for frame in frames:
            stamp = int(frame.tracked.scenes.stamp[0])
            self._add(replace(self._blank, stamp=stamp, state=State.OK, step=frame))

    def silence(self):
        self._add(self._blank)

    def _add(self, report):
        self.recorder.add(self._read(encode(report)))
        news = [each for each in self.recorder.news() if each[0].kind == "collision"]
        self.told += [event for event, _ in news]
        self.names |= {name for _, name in news}


@pytest.fixture(autouse=True)
def ids_as_a_list_has_them(monkeypatch):
    import helpers

    plain = helpers.to_scenes

    def spelt(rows):
        scenes = plain(rows)
        names = helpers.np.array(scenes.names, "S16")[scenes.ids[:, 0]]
        return replace(scenes, ids=names.view("i8").reshape(-1, 2), names=None)

    monkeypatch.setattr(helpers, "to_scenes", spelt)


@pytest.mark.parametrize("kind", ["rear-end", "side", "crossing"])
def test_live_and_offline_agree_and_a_decision_follows_the_growing_recording(cli, tmp_path, kind):
    crash, path = Crash(kind, 2), tmp_path / "live.db"
    live = Live(path, crash.noisy(crash.bounce()))
    live.hear(live.frames[:-3])
    assert [each.type for each in live.told] == [kind]
    live.recorder.checkpoint()
    live.recorder._writing.join()
    event = cli("events", path, "--json").json["events"][0]
    cli("events", path, "--rule-out", event["id"], "--reason", "a soft target")
    live.hear(live.frames[-3:])
    live.recorder.end()
    live.silence()
    assert live.told[-1:] == live.offline.result.events["collision"]
    live.recorder.end()
    live.recorder.save()
    assert stored(path, "SELECT type FROM collisions") == [(kind,)]
    assert [e["reason"] for e in cli("events", path, "--json").json["ruled_out"]] == [
        "a soft target"
    ]


def test_a_crash_that_ends_the_lists_is_told_and_taken_back_if_they_go_on(tmp_path):
    t = times(8)
    live = Live(tmp_path / "live.db", table(track("ego", t, 0, 15), track("can", t, 64)[t < 3.95]))
    live.hear(live.frames[:40])
    assert live.told == []
    live.silence()
    live.silence()
    assert [each.status for each in live.told] == ["suspected"]
    live.hear(live.frames[40:])
    assert [each.status for each in live.told] == ["suspected", "ruled out"]
    assert live.recorder.events == (0, 0)


def test_a_drive_heard_in_part_and_then_analysed_whole_counts_once(cli, tmp_path):
    crash, path = Crash("rear-end", 2), tmp_path / "live.db"
    rows = crash.noisy(crash.bounce())
    live = Live(path, rows)
    live.hear(live.frames[len(live.frames) // 3 :])
    live.recorder.end()
    live.recorder.save()
    rows.to_csv("bag.csv", index=False)
    whole = cli("analyze", "bag.csv", "--store", path, "--json").json
    found = cli("recordings", path, "--json").json
    assert (len(found["recordings"]), found["km"]) == (2, pytest.approx(whole["km"]))
    assert cli("events", path, "--json").json["collisions"] == 1


def test_the_ids_of_live_events_never_change(cli, tmp_path):
    path, rows = tmp_path / "live.db", drive(60, [(0, 50)], hits=[15])
    live, seen = Live(path, rows.drop(columns="engaged")), []

    def ids(store=path):
        listed = cli("events", store, "--json").json
        (recording,) = cli("recordings", store, "--json").json["recordings"]
        return (listed["ruled_out"] + listed["events"])[0]["id"], recording["id"]

    for start, stop in ((0, 200), (200, 210), (210, None)):
        live.hear(live.frames[start:stop])
        live.recorder.save()
        seen.append(ids())
        if not start:
            shutil.copy(path, "early.db")
    assert seen == [seen[0]] * 3
    assert live.names == {seen[0][0]}

    # A decision on a copy from the middle of the drive holds for the whole.
    cli("events", "early.db", "--rule-out", seen[0][0], "--reason", "a soft target")
    for order in (["early.db", path], [path, "early.db"]):
        cli("merge", *order, "-o", merged := f"{order[0]}.all")
        assert ids(merged) == seen[0]
        assert stored(merged, "SELECT frames FROM recordings") == [(len(live.frames),)]
        assert cli("events", merged, "--json").json["collisions"] == 0


def test_a_live_recording_hands_its_ids_and_marks_on_to_whatever_replaces_it(cli, tmp_path):
    path, t = tmp_path / "live.db", times(8)
    rows = table(track("ego", t, 0, 20), track("lead", t, 44, 10)).assign(acceleration=0.0)
    rows.to_csv("bag.csv", index=False)
    cli("analyze", "bag.csv", "--store", "offline.db")

    def ids(store):
        return {e["kind"]: e["id"] for e in cli("events", store, "--json").json["events"]}

    quoted = [ids("offline.db")["collision"]]
    for _ in range(2):
        live = Live(path, rows)
        live.hear(live.frames)
        live.recorder.mark("seen")
        live.recorder.save()
        quoted.append(ids(path)["collision"])
    latest = ids(path)
    assert (len(set(quoted)), latest.keys()) == (3, {"collision", "mark"})
    for order in (["offline.db", path], [path, "offline.db"]):
        cli("merge", *order, "-o", merged := f"{order[0]}.all")
        assert ids(merged) == latest
    assert cli("analyze", "bag.csv", "--store", path, "--json").json["replaced"] == 1
    assert ids(path) == latest
    assert stored(path, "SELECT note, frames > 0 FROM marks") == [("seen", 1)]
    for name in quoted:
        assert cli("events", path, "--confirm", name, "--reason", name).status == 0
