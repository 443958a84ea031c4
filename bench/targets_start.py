"""The first run after installing, and the start of a question."""

import os
import re
import subprocess
import sys
import time
from functools import partial

from closecall.simulate import Traffic, write_bag

import bags
from harness import BEFORE_TUNING, command, earlier, in_turns, processor_time, row


def first_run(bag, environment, cache):
    start = time.perf_counter()
    environment = environment | {"NUMBA_CACHE_DIR": str(cache)}
    used = processor_time(command("analyze", bag), env=environment)
    return time.perf_counter() - start, used


def rows(folder):
    tiny = bags.write(folder / "tiny", 100)
    own = first_run(tiny, os.environ, folder / "new")
    old = first_run(tiny, earlier(folder), folder / "old")
    for what, now, then in zip(("on the clock", "in processor time"), own, old, strict=True):
        texts = f"{now:.0f} s", f"At {BEFORE_TUNING}: {then:.0f} s"
        yield row(f"The first `analyze`, {what}", *texts, now / then, most=0.5)

    store = folder / "s.db"
    for build in (1, 2):
        write_bag(bag := folder / str(build), Traffic(build, 8).run(3600))
        processor_time(command("analyze", bag, "--store", store, "--tag", f"build={build}"))
    for question in (["events"], ["rate"], ["compare", "--by", "build"], ["evt"]):
        words, environment = command(question[0], store, *question[1:]), dict(os.environ)
        processor_time(words)
        log = subprocess.check_output(
            words, env=environment | {"NUMBA_DEBUG_CACHE": "1"}, text=True
        )
        loaded = re.findall(r"data loaded from '.*/(\w+\.\w+)_\w{12}-", log)
        print(f"`{question[0]}` loads these kernels: {', '.join(loaded) or 'none'}.")
    jobs = command("events", store), [sys.executable, "-c", "import scipy.stats"]
    own, peer = in_turns(*(partial(processor_time, each) for each in jobs), 9)
    yield row(
        "`events`", f"{own:.2f} s", f"`import scipy.stats`: {peer:.2f} s", own / peer, most=0.5
    )
