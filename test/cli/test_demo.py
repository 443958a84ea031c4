import errno
import itertools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from closecall.core.numbers import at_least

from helpers import scene_s


@pytest.mark.slow
def test_the_demo_fits_a_screen_runs_again_and_says_that_it_is_simulated(cli, monkeypatch):
    assert cli("demo", "--hours", "0.05", "--verbose").out.count("SIMULATED") >= 5
    monkeypatch.delenv("COLUMNS")
    outcome = cli("demo", "--hours", "1")
    assert outcome.status == 0
    lines = (outcome.out + outcome.err).splitlines()
    assert len(lines) <= 45
    assert max(map(len, lines)) <= 110
    assert "SIMULATED" in lines[0]
    for build in ("old", "new"):
        bound = cli("rate", "demo/peaks.db", "--where", f"build={build}", "--json").json
        (row,) = (line for line in lines if line.split()[:1] == [build])
        assert f"at least {at_least(bound['distance']['lower'])} km" in row
    assert "SIMULATED" in Path("demo/report.html").read_text("utf-8")
    assert cli("evt", "demo/peaks.db", "--json").json["simulated"]
    assert cli("mtbf", "demo/peaks.db", "--json").json["simulated"]


def test_the_demo_leaves_other_files_alone(cli):
    Path("demo/drive").mkdir(parents=True)
    assert cli("demo").refused("did not write")
    assert cli("simulate", "demo/drive").refused("exists already")


def test_help_loads_no_heavy_library():
    code = "import sys, closecall.cli.app; print({'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.slow
def test_a_second_demo_loses_nothing(cli, monkeypatch):
    def held():
        return {each: each.is_file() and each.read_bytes() for each in Path("demo").rglob("*")}

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    assert cli("demo", "--hours", "0.05").status == 0
    shutil.copytree("demo", "first")
    scene_s().to_csv("mine.csv", index=False)
    peak = cli("peaks", "demo/peaks.db", "--json").json["peaks"][0]["id"]
    additions = [
        "analyze mine.csv --store demo/peaks.db",
        f"peaks demo/peaks.db --exclude {peak} --reason ghost",
        "events demo/peaks.db --add +5 --input new-1 --type side --reason felt",
        "scenarios accelerate cut-in --controller aeb-a --half-width 0.9 --store demo/peaks.db",
        "analyze mine.csv --frames demo/drive/mine.csv",
        "analyze mine.csv --bag-out demo/sensor/mine",
    ]
    for addition, released in itertools.product(additions, (False, True)):
        if released:
            Path("demo/.closecall-demo").write_text("")
        assert cli(*addition.split()).status == 0
        before = held()
        assert cli("demo", "--hours", "0.05").refused("did not write")
        assert held() == before
        shutil.rmtree("demo")
        shutil.copytree("first", "demo")

    Path("demo/.closecall-demo").write_text("")
    before = held()
    monkeypatch.setattr("closecall.cli.demo_story.perception", full)
    assert cli("demo", "--hours", "0.06").refused("No space")
    assert held() == before
