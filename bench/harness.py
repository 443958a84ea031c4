"""What the benchmarks share: one core, the best of several timings, and a plain table."""

import os
import subprocess
import sys
import time


def one_core():
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def best_time(function, repeats=5):
    function()  # compiles and warms up
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)


def table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def command(*arguments):
    return [sys.executable, "-m", "closecall", *map(str, arguments)]


def wall_time(arguments, repeats=2):
    """The best time of a whole process, from its start to its exit."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run(arguments, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return min(times)


def row(what, own, baseline, ratio, least=None, most=None):
    """A line of the table of targets."""
    met = ratio >= least if least else ratio <= most
    target = f"≥ {least:,}" if least else f"≤ {most}"
    shown = f"{float(f'{ratio:.2g}'):,.0f}" if ratio >= 100 else f"{ratio:.3g}"
    return [what, own, baseline, shown, target + ("" if met else ", **missed**")]
