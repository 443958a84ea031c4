"""This revision against the last release, in processor time. Neither may have become slower."""

import subprocess
import sys
import time
from functools import partial

import pandas as pd

from closecall.core.frames import SECOND

import bags
from harness import command, earlier, in_turns, processor_time, row

RELEASE, FRAMES, SINGLES = "0acb0a3", 12_000, 3000

ONE_A_CALL = """
import sys, time
from collections import Counter
from pathlib import Path
from closecall.pipeline import Chain, ResultBuilder
from closecall.settings import Settings
try:
    from closecall.io import open_input
    from closecall.metrics import load_behaviour
except ImportError:
    from closecall.sources import open_input
    from closecall.threat import load_behaviour

given = Settings()
(recording,) = open_input(Path(sys.argv[1]), given).recordings(None)
frames = [b.cut(at, at + 1) for b in recording.batches(Counter()) for at in range(len(b))]
for some in (frames[:300], frames):
    start = time.process_time()
    chain = Chain(given, load_behaviour(), Counter(), True)
    builder = ResultBuilder(given, Counter())
    for frame in some:
        for step in chain.feed(frame):
            builder.add(step)
    builder.result()
print((time.process_time() - start) / len(frames))
"""


def write_table(path):
    parts = []
    for batch in bags.roomy(FRAMES // 4):
        for stamp, ids, states in (
            (batch.stamp, "ego", batch.ego),
            (batch.stamp[batch.frame_of_row], batch.ids[:, 0], batch.objects),
        ):
            columns = dict(zip(("x", "y", "heading", "speed"), states.T, strict=False))
            parts.append(pd.DataFrame({"time": stamp / SECOND, "id": ids, **columns}))
    pd.concat(parts).to_csv(path, index=False)
    return path


def rows(folder):
    old = earlier(folder, RELEASE)

    def analyze(path, env):
        store = folder / f"{time.time_ns()}.db"
        return processor_time(command("analyze", path, "--store", store), env=env)

    def one_a_call(bag, env):
        return 1e6 * float(
            subprocess.check_output([sys.executable, "-c", ONE_A_CALL, bag], env=env)
        )

    jobs = [("`analyze --store`, a table", "s", analyze, write_table(folder / "table.csv"))]
    for name, traffic in (("dense", bags.dense), ("roomy", bags.roomy)):
        long, short = (
            bags.write(folder / f"{name}{n}", n, traffic=traffic) for n in (FRAMES, SINGLES)
        )
        jobs.append((f"`analyze --store`, a bag of {name} traffic", "s", analyze, long))
        jobs.append((f"One frame a call, {name} traffic", "µs", one_a_call, short))
    for what, unit, job, path in jobs:
        both = [partial(job, path, env) for env in (None, old)]
        for each in both:  # compiles
            each()
        own, released = in_turns(*both, 5)
        texts = f"{own:.3g} {unit}", f"The release: {released:.3g} {unit}"
        yield row(what, *texts, own / released, most=1)
