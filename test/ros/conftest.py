import os

import pytest
import rclpy

from graph import Peer
from launcher import Launch

CONFIG = "ego: {length: 4, width: 2, centre_offset: 0}\n"


@pytest.fixture(scope="session", autouse=True)
def ros():
    # A domain of its own keeps the tests apart from other nodes on this machine.
    os.environ["ROS_DOMAIN_ID"] = str(20 + os.getpid() % 80)
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    rclpy.init()
    yield
    rclpy.try_shutdown()


@pytest.fixture
def peer():
    peer = Peer()
    yield peer
    peer.close()


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """Start nodes from a launch file, with a centred ego of 4 by 2 m and the store live.db."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ROS_LOG_DIR", str(tmp_path / "ros"))
    started = []

    def start(*only, file="live.launch.xml", more="", **arguments):
        (tmp_path / "config.yaml").write_text(CONFIG + more)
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

    def start(*nodes, **arguments):
        running = launch(*nodes, file="replay.launch.xml", **arguments)
        peer.until(lambda: peer.threats)
        if "recorder" in nodes:
            peer.status("recorder")
        running.start("replay")
        return running

    return start
