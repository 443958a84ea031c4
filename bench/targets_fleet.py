"""Workers and their memory, and the figures for the plan of a fleet."""

import sqlite3
from contextlib import closing

import bags
from harness import command, kept, measured, row, wall_time


def megabytes(*arguments):
    return measured("analyze", *arguments)[1]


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
    print(f"Without them, {(stores[0].stat().st_size - clips) / 4e3:.0f} kB of store an hour.\n")
