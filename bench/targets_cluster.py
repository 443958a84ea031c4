"""Dask on this machine, over many small bags, with a worker killed on the way."""

import os
import signal
import sqlite3
import subprocess
import time
from contextlib import closing, suppress

from distributed import LocalCluster

from closecall.simulate import Traffic, write_bag

from harness import command, kept, row, wall_time

BAGS, SECONDS = 2000, 10


def done(store):
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{store}?mode=ro", uri=True)) as db:
        return db.execute("SELECT count(*) FROM recordings").fetchone()[0]
    return 0


def rows(folder):
    drives, stores = folder / "drives", (folder / "single.db", folder / "cluster.db")
    drives.mkdir()
    for seed in range(BAGS):
        write_bag(drives / f"{seed:04}", Traffic(seed, 8).run(SECONDS))
    single = wall_time(command("analyze", drives, "--store", stores[0]), 1)
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, cluster.get_client() as client:
        victim, start = next(iter(client.run(os.getpid).values())), time.perf_counter()
        words = command(
            "analyze", drives, "--store", stores[1], "--scheduler", cluster.scheduler_address
        )
        with subprocess.Popen(words, stdout=subprocess.DEVNULL) as run:
            while run.poll() is None and (killed_at := done(stores[1])) < BAGS // 3:
                time.sleep(1)
            os.kill(victim, signal.SIGKILL)
        seconds = time.perf_counter() - start
    assert run.returncode == 0
    assert killed_at < done(stores[1]) == BAGS
    print(f"A worker was killed after {killed_at:,} bags.")
    print(f"One job took {single:.0f} s, and Dask {seconds:.0f} s.\n")
    one, two = map(kept, stores)
    differing = sum(one[table] != two[table] for table in one)
    what = f"Dask, {BAGS:,} bags, a worker killed"
    yield row(what, f"{differing} tables differ", f"One job's {len(one)}", differing, most=0)
