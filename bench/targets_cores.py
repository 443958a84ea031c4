"""One long bag on two cores. The machine has to be idle."""

import os
from functools import partial

import bags
from harness import command, in_turns, kept, row, wall_time

MINUTES = 60


def rows(folder):
    for name, traffic in (("dense", bags.dense), ("roomy", bags.roomy)):
        bag = bags.write(folder / name, MINUTES * 600, "zstd mcap", traffic=traffic)

        def seconds(cores, bag=bag):
            (folder / f"{cores}.db").unlink(missing_ok=True)
            words = command("analyze", bag, "--store", folder / f"{cores}.db", "--jobs", cores)
            return wall_time(words, 1)

        print(f"The load before the {name} bag: {os.getloadavg()[0]:.1f}")
        two, one = in_turns(partial(seconds, 2), partial(seconds, 1))
        assert kept(folder / "1.db") == kept(folder / "2.db")
        what = f"`--jobs 2`, one bag of {MINUTES} min, {name} traffic, identical stores"
        yield row(what, f"{two:.1f} s", f"One core: {one:.1f} s", one / two, least=1.6)
