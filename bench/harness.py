"""What the benchmarks share: one core, the best of several timings, and a plain table."""

import os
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
