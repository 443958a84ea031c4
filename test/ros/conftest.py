import fcntl
import itertools
import os
import tempfile
from pathlib import Path

import pytest
import rclpy
import yaml

from graph import PATIENCE, Peer
from launcher import Launch

CONFIG = {
    "ego": {"length": 4, "width": 2, "centre_offset": 0},
    "summary": {"period": 0},
    "replay": {"patience": PATIENCE},
}
DOMAINS = itertools.islice(itertools.cycle(range(20, 100)), os.getpid() % 80, None)


@pytest.fixture(autouse=True)
def ros(monkeypatch):
    """A domain of its own keeps a test from other runs, and from the nodes killed before it."""
    for domain in DOMAINS:
        with Path(tempfile.gettempdir(), f"closecall-domain-{domain}").open("a") as claim:
            try:
                fcntl.flock(claim, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            monkeypatch.setenv("ROS_DOMAIN_ID", str(domain))
            monkeypatch.setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
            rclpy.init(signal_handler_options=rclpy.SignalHandlerOptions.NO)
            yield
            rclpy.try_shutdown()
            return


@pytest.fixture
def peer(ros):
    peer = Peer()
    yield peer
    peer.close()


@pytest.fixture
def launch(ros, tmp_path, monkeypatch):
    """Start nodes from a launch file, with a centred ego of 4 by 2 m and the store live.db."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ROS_LOG_DIR", str(tmp_path / "ros"))
    started = []

    def start(*only, file="live.launch.xml", more="", **arguments):
        given = yaml.safe_load(more) or {}
        given |= {group: values | given.get(group, {}) for group, values in CONFIG.items()}
        (tmp_path / "config.yaml").write_text(yaml.safe_dump(given))
        arguments = {"config": "config.yaml", "store": "live.db"} | arguments
        started.append(Launch(file, only, tmp_path, **arguments))
        return started[-1]

    yield start
    for each in started:
        each.__exit__()
    for log in tmp_path.glob("*.log"):
        print(log.name, log.read_text(), sep="\n")
        assert "Traceback" not in log.read_text()


@pytest.fixture
def replay(launch, peer):
    """Play a bag once the peer hears the nodes, so that it misses no message."""

    def start(*nodes, file="replay.launch.xml", **arguments):
        running = launch(*nodes, file=file, **arguments)
        peer.until(lambda: peer.threats)
        if "recorder" in nodes:
            peer.status("recorder")
        running.start("replay")
        return running

    return start
