import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.slow
def test_the_demo_runs_again_and_says_that_it_is_simulated(cli):
    for _ in range(2):
        outcome = cli("demo", "--hours", "0.05")
        assert outcome.status == 0
        assert outcome.out.count("SIMULATED") >= 5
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
