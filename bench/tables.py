"""Peak memory and time of analysing a table of ten million rows, against one of a million."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from harness import command, row, table

TRACKS, FRAMES = 100, 2000


def write(path, rows, by_time):
    frames = rows // TRACKS
    with path.open("wb") as file:
        for part in range(frames // FRAMES if by_time else TRACKS):
            steps = np.arange(part * FRAMES, (part + 1) * FRAMES) if by_time else np.arange(frames)
            track, step = (
                each.ravel()
                for each in np.meshgrid(np.arange(TRACKS) if by_time else [part], steps)
            )
            columns = {
                "time": step / 10,
                "id": track,
                "x": 2.0 * step + 40 * (track // 4),
                "y": 3.5 * (track % 4),
            }
            columns |= {"heading": 0 * step, "speed": 20 + 0 * step}
            pyarrow.csv.write_csv(
                pa.table(columns), file, pyarrow.csv.WriteOptions(include_header=not part)
            )


def cost(path):
    arguments = command("analyze", path, "--ego", 0, "--set", "risk.enabled=false")
    _, status, usage = os.wait4(subprocess.Popen(arguments, stdout=subprocess.DEVNULL).pid, 0)
    assert status == 0
    return usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime


with tempfile.TemporaryDirectory() as folder:
    lines, path = [], Path(folder, "table.csv")
    write(path, TRACKS * FRAMES, True)
    cost(path)  # compiles
    for order in ("time", "track"):
        small, large = (write(path, rows, order == "time") or cost(path) for rows in (10**6, 10**7))
        words = (f"{mb:.0f} MB, {seconds:.0f} s" for mb, seconds in (large, small))
        lines.append(row(f"By {order}", *words, large[0] / small[0], most=1.5))
    table(["Order", "Ten million rows", "A million", "Ratio of memory", "Target"], lines)
