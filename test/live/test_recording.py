from dataclasses import replace

import pytest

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
        self.told += self.recorder.collisions()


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
    (event,) = cli("events", path, "--json").json["events"]
    cli("events", path, "--rule-out", event["id"], "--reason", "a soft target")
    live.hear(live.frames[-3:])
    told = live.told + live.recorder.collisions(stopping=True)
    assert told[-1:] == live.offline.result.collisions
    live.recorder.close()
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
    assert live.recorder.collision_count == 0


def test_a_drive_heard_in_part_and_then_analysed_whole_counts_once(cli, tmp_path):
    crash, path = Crash("rear-end", 2), tmp_path / "live.db"
    rows = crash.noisy(crash.bounce())
    live = Live(path, rows)
    live.hear(live.frames[len(live.frames) // 3 :])
    live.recorder.close()
    rows.to_csv("bag.csv", index=False)
    whole = cli("analyze", "bag.csv", "--store", path, "--json").json
    found = cli("recordings", path, "--json").json
    assert (len(found["recordings"]), found["km"]) == (2, pytest.approx(whole["km"]))
    assert cli("events", path, "--json").json["collisions"] == 1
