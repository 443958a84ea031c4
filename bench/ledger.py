"""What it costs to add a recording to a large store, and whether distinct drives are kept apart."""

import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from closecall.core.notes import Notes
from closecall.io import Recording
from closecall.metrics import load_behaviour
from closecall.pipeline import Chain, ResultBuilder
from closecall.settings import load_settings
from closecall.simulate import Traffic
from closecall.store import Store, save

from harness import table

RECORDINGS, SECONDS, TRIALS = 10_000, 60, 100
SETTINGS, BEHAVIOUR = load_settings(None, ["risk.enabled=false"]), load_behaviour()


def analysed(seed):
    """All start at one place and one time, which is the hard case for the index."""
    notes = Notes()
    chain, builder = Chain(SETTINGS, BEHAVIOUR, notes, False), ResultBuilder(SETTINGS, notes)
    for scenes in Traffic(seed).run(SECONDS):
        for step in chain.feed(scenes):
            builder.add(step)
    return Recording(Path(f"{seed}.csv"), "ego", "", 0), replace(builder.result(), clips={})


def seconds_to_save(path, recording):
    start = time.perf_counter()
    with Store(path, write=True) as store:
        save(store, [recording], SETTINGS, BEHAVIOUR)
    return time.perf_counter() - start


def main(folder):
    with Store(folder / "large.db", write=True) as store:
        for first in range(0, RECORDINGS, 100):
            save(store, [analysed(first + k) for k in range(100)], SETTINGS, BEHAVIOUR)
        with store.transaction() as db:
            joined = dict(db.execute("SELECT verdict, count(*) / 2 FROM overlaps GROUP BY 1"))
    size = (folder / "large.db").stat().st_size / (RECORDINGS * SECONDS / 3600)
    print(f"{size / 1e3:.0f} kB an hour. Pairs taken for overlaps: {joined or 'none'}.\n")
    times = []
    for trial in range(TRIALS):
        Store(folder / f"{trial}.db", write=True).close()
        start, new = time.perf_counter(), analysed(RECORDINGS + trial)
        work = time.perf_counter() - start
        times.append([work, *(seconds_to_save(folder / f"{n}.db", new) for n in (trial, "large"))])
    work, empty, large = (1000 * statistics.median(each) for each in zip(*times, strict=True))
    rows = [
        ["Saving", empty, large],
        ["Simulating, analysing and saving", work + empty, work + large],
    ]
    table(
        ["A minute of driving", "Empty store", f"{RECORDINGS:,} recordings", "Ratio"],
        [[name, f"{a:.1f} ms", f"{b:.1f} ms", f"{b / a:.2f}"] for name, a, b in rows],
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
