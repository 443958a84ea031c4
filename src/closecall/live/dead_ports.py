"""Keep a node off the shared-memory ports that a killed process has left behind.

Fast DDS would take such a port over. Publishers that are still running then write to its old
memory for about 3 s, or for ever if the process was killed while it was reading.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

MOST = 32
"""Fast DDS tries 100 ports, and living processes need theirs."""


@contextmanager
def dead_ports_held(folder: Path = Path("/dev/shm")) -> Iterator[None]:
    """Hold the locks that have no owner, so that those ports look taken while a node joins."""
    domain = os.environ.get("ROS_DOMAIN_ID", "")
    first = 7400 + 250 * int(domain if domain.isdecimal() else 0)
    with ExitStack() as stack:
        held = 0
        for port in (*range(first, first + 250), *range(7000, 7400)):
            for name in (f"fastdds_port{port}_el", f"fastrtps_port{port}_el"):
                with suppress(OSError):
                    if held < MOST:
                        lock = stack.enter_context((folder / name).open("rb"))
                        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        held += 1
        yield
