"""Damage files of every format by a seed, and read each under caps on processor time and memory.

Run it in an empty folder, with test and test/io on the path, and the rounds for each format.
"""

import random
import resource
import signal
import sys
import traceback
from collections import Counter
from pathlib import Path

from test_native import FORMATS, ROWS
from test_sanity import write_ods

from closecall.core.errors import InputError
from closecall.core.notes import Notes
from closecall.io import open_input
from closecall.settings import Settings

from helpers import messages, scene_s, write_bag

SECONDS, BYTES = 20, 4 << 30
BITS = [
    b"",
    b"\0",
    b'"',
    b"\n",
    b",",
    b";",
    b" ",
    b"-",
    b"1e308",
    b"nan",
    b"inf",
    b"\xff\xff\xff\x7f",
]


def damaged(data, draw):
    data = bytearray(data)
    for _ in range(draw.choice([1, 1, 2, 8])):
        at = int(len(data) * draw.random() ** draw.choice([1, 3]))
        new = draw.choice([*BITS, draw.randbytes(2), data[at // 2 : at // 2 + 40]])
        data[at : at + draw.choice([0, 1, len(new), len(new), 30, 10**6])] = new
    return bytes(data)


def outcome(path):
    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    try:
        for recording in open_input(path, Settings()).recordings("all"):
            list(recording.batches(Notes()))
    except InputError:
        return "refused"
    except Exception:
        print(path, traceback.format_exc(limit=-3))
        return "failed"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return "read"


def too_slow(*_):
    sys.exit(f"over {SECONDS} s on one file")


def of_file(name, write):
    write(path := Path(name))
    data = path.read_bytes()

    def attempt(draw):
        path.write_bytes(damaged(data, draw))
        return path

    return attempt


def of_messages(draw):
    items, folder = messages(scene_s(0.2)), Path(f"bag{draw.getrandbits(60)}")
    change = lambda _, data: damaged(data, draw) if draw.random() < 0.3 else data  # noqa: E731
    return write_bag(folder, items, change_bytes=change)


writers = {name: write for name, (write, _) in FORMATS.items()} | {
    "plain.csv": lambda path: ROWS.to_csv(path, index=False),
    "commas.csv": lambda path: ROWS.to_csv(path, sep=";", decimal=",", encoding="utf-16"),
    "aligned.txt": lambda path: path.write_text(ROWS.to_string(index=False)),
    "sheet.ods": lambda path: write_ods(path, {"a": [[*ROWS.columns], *ROWS.to_numpy().tolist()]}),
}
attempts = {name: of_file(name, write) for name, write in writers.items()} | {"CDR": of_messages}
outcome(write_bag(Path("whole"), messages(scene_s(0.2))))  # compiles the decoder
signal.signal(signal.SIGPROF, too_slow)
resource.setrlimit(resource.RLIMIT_DATA, (BYTES, BYTES))
failed = 0
for name, attempt in attempts.items():
    ends = Counter(outcome(attempt(random.Random(seed))) for seed in range(int(sys.argv[1])))
    print(f"{name}: {ends['read']} read, {ends['refused']} refused, {ends['failed']} failed")
    failed += ends["failed"]
sys.exit(bool(failed))
