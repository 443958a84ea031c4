"""Does the bound of `closecall rate` hold? Tested in worlds whose collisions are counted.

    python bench/rate.py FOLDER [WORLD...]

FOLDER keeps the driving as it comes, so that a run can be taken up again. Empty it after a change
to the margins or the worlds. From nothing, it takes about an hour on one core.
"""

import sys
from pathlib import Path

import numpy as np
from pools import OWN, SETTINGS, SUMO, WORLDS, cached, counted, hours

from closecall.estimates import counterfactual
from closecall.estimates.counterfactual.bound import COUNTING, verdict
from closecall.estimates.extreme_value import counting_interval

from harness import table

REVIEWED = "SUMO, reviewed"
"""With the contacts that SUMO itself does not count ruled out."""
SIZES, SAMPLES = (10, 20, 100, 200), 400
POOL, COUNTED = {SUMO: 144}, {OWN: 10_000, SUMO: 1200}
"""Hours, where they are not 500 and 16,000."""


def load(folder, name):
    pool = cached(folder / f"pool-{name}", hours, name, lambda f: len(f) >= POOL.get(name, 500))
    enough = COUNTED.get(name, 16_000)
    pieces = cached(
        folder / f"truth-{name}", counted, name, lambda f: sum(p[0] for p in f) >= enough
    )
    _, crashes, km = np.sum(pieces, axis=0)
    return pool, int(crashes), km


def samples(pool, truth, size, count):
    """Draw hours with replacement, and those with a crash as often as the long count has them.

    A pool holds only a few crashes, and its luck would otherwise decide the coverage.
    """
    random, crashed = np.random.default_rng(size), np.array([each.crashes for each in pool])
    chances = np.full(len(pool), 1 / len(pool))
    if crashed.any():
        share = np.mean([each.km for each in pool]) / truth / crashed[crashed > 0].mean()
        chances = np.where(crashed, share / (crashed > 0).sum(), (1 - share) / (crashed == 0).sum())
    return random.choice(len(pool), (count, size), p=chances)


def bounds(pool, truth, size):
    """For each sample: the quoted bound, counting's, and whether it fell back on that."""
    for chosen in samples(pool, truth, size, SAMPLES):
        km, found = sum(pool[i].km for i in chosen), sum(pool[i].found for i in chosen)
        own = (each for i in chosen[: 1 if found else size] for each in pool[i].demands)
        margins = counterfactual.Margins.of(own, SETTINGS.ego.max_deceleration)
        said = verdict(counterfactual.judge(margins), found, 0.9)
        yield km / said.most, counting_interval(found, km, 0.9).lower, said.basis == COUNTING


def row(folder, name):
    pool, crashes, km = load(folder, SUMO if name == REVIEWED else name)
    if name == REVIEWED:
        pool = [each._replace(found=each.crashes) for each in pool]
    truth = km / crashes
    cells = [name, f"{round(truth, -2):,.0f} ({crashes})"]
    cells.append(f"{sum(each.found for each in pool)} of {sum(each.crashes for each in pool)}")
    for size in SIZES:
        quoted, counting, fell_back = np.array(list(bounds(pool, truth, size))).T
        held, gain = (quoted <= truth).mean(), np.median(quoted) / np.median(counting)
        asked = truth >= 20 * np.median(counting)
        parts = [
            f"{100 * held:.0f}",
            f"{gain:.1f}" + "*" * int(asked),
            f"{100 * fell_back.mean():.0f}",
        ]
        cells.append(" / ".join(parts))
    print(*cells, sep=" | ", file=sys.stderr, flush=True)
    return cells


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    rows = [row(folder, name) for name in sys.argv[2:] or (OWN, *WORLDS, SUMO, REVIEWED)]
    table(["World", "Truth in km (crashes)", "Found", *(f"{size} h" for size in SIZES)], rows)
