"""One long bag on two cores. The machine has to be idle."""

import shlex
import sys

import bags
from harness import command, kept, row, wall_time

MINUTES = 60
SPIN = f"{shlex.quote(sys.executable)} -c 'sum(range(10**8))'"


def rows(folder):
    alone, both = (wall_time(["sh", "-c", each], 1) for each in (SPIN, f"{SPIN} & {SPIN}; wait"))
    print(f"Two plain processes do {2 * alone / both:.2f} times the work of one here.\n")
    wall_time(command("analyze", bags.write(folder / "tiny", 100)), 1)  # compiles
    for name, traffic in (("dense", bags.dense), ("roomy", bags.roomy)):
        bag = bags.write(folder / name, MINUTES * 600, "zstd mcap", traffic=traffic)

        def seconds(cores, bag=bag):
            (folder / f"{cores}.db").unlink(missing_ok=True)
            words = command("analyze", bag, "--store", folder / f"{cores}.db", "--jobs", cores)
            return wall_time(words, 1)

        two, one = seconds(2), seconds(1)
        assert kept(folder / "1.db") == kept(folder / "2.db")
        what = f"`--jobs 2`, one bag of {MINUTES} min, {name} traffic, identical stores"
        yield row(what, f"{two:.1f} s", f"One core: {one:.1f} s", one / two, least=1.6)
