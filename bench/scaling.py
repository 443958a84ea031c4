"""Ten times the objects, or ten times the length, against the time of the small case."""

import tempfile
from pathlib import Path

import numpy as np

from closecall import pipeline
from closecall.core.frames import FrameBatch
from closecall.io import open_input
from closecall.metrics import load_behaviour
from closecall.settings import load_settings
from closecall.simulate import write_bag

from harness import best_time, one_core, table


def crowd(objects, frames):
    """Noisy lanes at a fixed density, in which a tenth of the tracks is new in every frame."""
    random, index = np.random.default_rng(0), np.arange(objects)
    ids = np.column_stack([index + 1, 0 * index])
    for frame in range(frames):
        ego, states = np.zeros((1, 9)), np.zeros((objects, 9))
        ego[0, [0, 3]], states[:, 3], states[:, 7:] = (2.0 * frame, 20), 20, (4.5, 1.8)
        states[:, 0], states[:, 1] = 2.0 * frame + 20 + 20 * (index // 8), 3.5 * (index % 8)
        states[:, :2] += random.normal(0, 0.1, (objects, 2))
        ids[random.random(objects) < 0.1, 1] += 1
        offsets, kinds = np.array([0, objects]), np.ones(objects, np.uint8)
        yield FrameBatch(np.array([frame * 10**8]), ego, offsets, states, ids.copy(), kinds)


def seconds(path, *overrides):
    settings, behaviour = load_settings(None, overrides), load_behaviour()
    (recording,) = open_input(path, settings).recordings(None)
    return best_time(lambda: pipeline.analyze(recording, settings, behaviour), 3)


if __name__ == "__main__":
    one_core()
    sizes, rows = [(100, 300), (1000, 300), (10_000, 300), (100, 3000)], []
    with tempfile.TemporaryDirectory() as folder:
        for size in sizes:
            write_bag(Path(folder, str(size)), crowd(*size))
        for name, flags in (("With ids", []), ("Without ids", ["input.ids=ignore"])):
            small, more, most, longer = (seconds(Path(folder, str(s)), *flags) for s in sizes)
            rows.append([name, *(f"{x:.1f}" for x in (more / small, most / more, longer / small))])
    table(["Time grows", "100 to 1000 objects", "1000 to 10,000", "30 s to 300 s"], rows)
