"""One frame's measures against CommonRoad-CriMe, which gets an environment of its own."""

import gzip
import os
import subprocess
import sys
from pathlib import Path

from closecall.core.notes import Notes
from closecall.io import open_input
from closecall.metrics import load_behaviour
from closecall.pipeline import Chain
from closecall.settings import load_settings

from harness import best_time, row

EGO, PEER = "523", Path(__file__).parents[1] / "build/crime"
TIMING = """
import sys, time
from commonroad.common.file_reader import CommonRoadFileReader
from commonroad_crime import measure
from commonroad_crime.data_structure.configuration import CriMeConfiguration
scene, _ = CommonRoadFileReader(sys.argv[1]).open(lanelet_assignment=True)
config = CriMeConfiguration()
config.general.path_output_abs = sys.argv[1] + ".out/"
config.update(ego_id=int(sys.argv[2]), sce=scene)
for name in ("TTC", "BTN", "TTR"):
    evaluator, start = getattr(measure, name)(config), time.perf_counter()
    for step in range(0, 100, 10):
        evaluator.compute_criticality(step, verbose=False)
    print("timed", name, (time.perf_counter() - start) / 10)
"""


def rows(folder):
    data, python = Path(os.environ["CLOSECALL_DATA"], "ngsim"), PEER / "bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
    subprocess.run([python, "-m", "pip", "install", "-q", "commonroad-crime==0.4.5"], check=True)
    scene = folder / "USA_US101-5_1_T-1.xml"
    scene.write_bytes(gzip.decompress((data / f"{scene.name}.gz").read_bytes()))
    timed = subprocess.run(
        [python, "-c", TIMING, scene, EGO], capture_output=True, text=True, check=True, cwd=folder
    )
    for _, name, seconds in (
        line.split() for line in timed.stdout.splitlines() if line.startswith("timed")
    ):
        settings, behaviour = (
            load_settings(None, [f"risk.enabled={name == 'TTR'}"]),
            load_behaviour(),
        )
        (scenes,) = open_input(data / "us101-5_1.csv", settings).recordings(EGO)[0].batches(Notes())

        def chain(settings=settings, behaviour=behaviour, scenes=scenes):
            list(Chain(settings, behaviour, Notes(), False).feed(scenes))

        own, peer = best_time(chain) / len(scenes), float(seconds)
        what = f"{name} a frame on US-101, with tracking"
        yield row(
            what, f"{own * 1e6:.0f} µs", f"CriMe: {peer * 1e3:,.0f} ms", peer / own, least=1000
        )
