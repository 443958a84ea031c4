"""Workers, memory, and the report of a fleet's store."""

import sqlite3
import subprocess
import sys
from contextlib import closing

import numpy as np

import bags
from harness import command, row, wall_time

# The child reports its own peak: a forked child's rusage would start from the parent's.
MEASURED = """
import atexit, re, resource
from pathlib import Path
from closecall.cli.app import main
def peak():
    own = int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1])
    print(max(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))
atexit.register(peak)
main()
"""
TABLES = ("exposure", "peaks", "clips", "situations", "scenarios")
RECORDINGS, PEAKS = 10_000, 1_000_000


def megabytes(*arguments):
    measured = [sys.executable, "-c", MEASURED, "analyze", *map(str, arguments)]
    return int(subprocess.check_output(measured, text=True).split()[-1]) / 1024


def kept(path):
    with closing(sqlite3.connect(path)) as db:
        return [db.execute(f"SELECT * FROM {table}").fetchall() for table in TABLES]


def multiply(path):
    """Copy a store's recordings up to a fleet's number, each with a hundred peaks of its own."""
    with closing(sqlite3.connect(path)) as db, db:
        originals = db.execute("SELECT * FROM recordings").fetchall()
        for number in range(len(originals), RECORDINGS):
            key, settings, content, *rest = originals[number % len(originals)]
            values = settings, f"{number}{content}", *rest
            new = db.execute(
                f"INSERT INTO recordings VALUES (NULL{', ?' * len(values)})", values
            ).lastrowid
            for table in ("exposure", "surveys", "situations", "scenarios"):
                names = ", ".join(
                    c[1] for c in db.execute(f"PRAGMA table_info({table})").fetchall()[1:]
                )
                db.execute(
                    f"INSERT INTO {table} SELECT ?, {names} FROM {table} WHERE recording = ?",
                    (new, key),
                )
    random = np.random.default_rng(0)
    with closing(sqlite3.connect(path)) as db, db:
        keys = [key for (key,) in db.execute("SELECT id FROM recordings")]
        db.executemany(
            "INSERT INTO peaks VALUES (?, 'btn', ?, ?, 20, 0, 0, 'car', 'car', 30, NULL)",
            (
                (keys[index % RECORDINGS], value, index * 10**9)
                for index, value in enumerate(random.exponential(0.06, PEAKS).tolist())
            ),
        )


def rows(folder):
    drives = folder / "drives"
    drives.mkdir()
    for seed in range(8):
        bags.write(drives / str(seed), 18_000, "zstd mcap", seed=seed)
    stores = folder / "1.db", folder / "2.db"
    one, two = (
        wall_time(command("analyze", drives, "--store", store, "--jobs", jobs))
        for jobs, store in enumerate(stores, 1)
    )
    assert kept(stores[0]) == kept(stores[1])
    yield row(
        "`--jobs 2`, 8 bags of 30 min, identical stores",
        f"{two:.1f} s",
        f"one job: {one:.1f} s",
        one / two,
        least=1.7,
    )
    worker = megabytes(drives, "--jobs", 2)
    yield row("Peak memory of a worker", f"{worker:.0f} MB", "500 MB", worker / 500, most=1)
    short, long = (megabytes(bags.write(folder / str(n), n, "zstd mcap")) for n in (3600, 36_000))
    yield row(
        "Peak memory, a bag of 60 min",
        f"{long:.0f} MB",
        f"one of 6 min: {short:.0f} MB",
        long / short,
        most=1.1,
    )

    with closing(sqlite3.connect(stores[0])) as db:
        (km,) = db.execute("SELECT total(metres) / 1000 FROM exposure").fetchone()
        (clips,) = db.execute("SELECT total(length(data)) FROM clips").fetchone()
    packed = sum(file.stat().st_size for file in drives.rglob("*.mcap")) / 144_000
    print(f"For the plan: {one / 144_000 * 1e6:.0f} µs and {packed / 1e3:.1f} kB packed a frame,")
    print(f"{km / 4:.0f} km/h, and {clips / 1e6:.1f} MB of clips.")
    multiply(stores[0])
    print(f"{RECORDINGS * 0.5:,.0f} h take {stores[0].stat().st_size / 1e6:.0f} MB of store.\n")
    own = wall_time(command("report", stores[0], "-o", folder / "report.html"), 1)
    yield row(
        "`report`, 10,000 recordings and a million peaks",
        f"{own:.0f} s",
        "a minute",
        own / 60,
        most=1,
    )
