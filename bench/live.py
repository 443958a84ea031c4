"""The live graph at 40 Hz with 64 objects, against a bare raw rclpy relay in the same run.

Run it in the shell of `source build/ros/env.sh`. An argument gives the minutes, 10 by default.
"""

import gc
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import rclpy
from autoware_perception_msgs.msg import TrackedObjects
from closecall_ros.msg import Threats
from nav_msgs.msg import Odometry
from rclpy.executors import SingleThreadedExecutor
from visualization_msgs.msg import MarkerArray

from closecall.settings import Ego
from closecall.simulate import Traffic
from closecall.simulate.bag import serialize
from closecall.wire.threats import ReportReader

from harness import table

sys.path.append(str(Path(__file__).parent.parent / "scripts"))
from launcher import Launch

RATE, OBJECTS = 40, 64


def relay():
    node = rclpy.create_node("relay")
    outlet = node.create_publisher(TrackedObjects, "/relay/out", 100)
    node.create_subscription(TrackedObjects, "/relay/in", outlet.publish, 100, raw=True)
    rclpy.spin(node)


def megabytes(process):
    pages = int(Path(f"/proc/{process.pid}/statm").read_text().split()[1])
    return round(pages * os.sysconf("SC_PAGE_SIZE") / 1e6)


def measure(minutes, nodes):
    node, executor = rclpy.create_node("bench"), SingleThreadedExecutor()
    executor.add_node(node)
    heard, pictures = {"relay": [], "threat": []}, []
    for name, kind, topic in (
        ("relay", TrackedObjects, "/relay/out"),
        ("threat", Threats, "/closecall/threats"),
    ):

        def note(data, name=name):
            heard[name].append((time.perf_counter(), data if name == "threat" else None))

        node.create_subscription(kind, topic, note, 100, raw=True)
    node.create_subscription(
        MarkerArray, "/closecall/markers", lambda _: pictures.append(1), 1, raw=True
    )
    ego = node.create_publisher(Odometry, "/odom", 100)
    outlets = {
        "threat": node.create_publisher(TrackedObjects, "/objects", 100),
        "relay": node.create_publisher(TrackedObjects, "/relay/in", 100),
    }

    def spin_until(moment):
        while (left := moment - time.perf_counter()) > 0:
            executor.spin_once(timeout_sec=left)

    while not (pictures and all(o.get_subscription_count() for o in (ego, *outlets.values()))):
        spin_until(time.perf_counter() + 0.2)
    spin_until(time.perf_counter() + 5)
    pictures.clear()
    gc.disable()

    sent, memory, due = {"relay": [], "threat": []}, [], time.perf_counter()
    for scenes in Traffic(1, OBJECTS, RATE).run(minutes * 60):
        frames = list(serialize(scenes, Ego().centre_offset))
        due = max(due, time.perf_counter())
        for _, odometry, objects in frames:
            # Each gets the same bytes and its own half of the period, with the odometry between.
            for name, outlet in (
                ("relay", outlets["relay"]),
                ("", ego),
                ("threat", outlets["threat"]),
            ):
                sent.get(name, []).append(time.perf_counter())
                outlet.publish(objects if name else odometry)
                due += 1 / RATE / (2 if name == "threat" else 4)
                spin_until(due)
        memory.append({name: megabytes(each) for name, each in nodes.processes.items()})
    spin_until(time.perf_counter() + 0.3)

    read = ReportReader()
    reports = [(moment, read(data)) for moment, data in heard["threat"]]
    answered = [(moment, report.lists - 1) for moment, report in reports if report.step]
    delays = {
        "Bare relay": [moment - sent["relay"][i] for i, (moment, _) in enumerate(heard["relay"])],
        "Threat node": [moment - sent["threat"][i] for moment, i in answered],
    }
    bare = np.percentile(delays["Bare relay"], 99)
    print(f"{len(sent['threat'])} frames sent, {len(pictures)} pictures drawn\n")
    table(
        ["Node", "Frames lost", "Median ms", "99 % ms", "99 % over the relay's"],
        [
            (
                name,
                len(sent["threat"]) - len(each),
                *(f"{1000 * value:.2f}" for value in np.percentile(each, [50, 99])),
                f"{np.percentile(each, 99) / bare:.2f}",
            )
            for name, each in delays.items()
        ],
    )
    moments = len(memory) // 10, len(memory) // 2, -1
    table(
        ["Node", "MB at 10 % of the run", "At 50 %", "At the end"],
        [(name, *(memory[i][name] for i in moments)) for name in nodes.processes],
    )


if __name__ == "__main__":
    os.environ.setdefault("ROS_DOMAIN_ID", "19")
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    rclpy.init()
    if sys.argv[1:] == ["relay"]:
        relay()
    bare = subprocess.Popen([sys.executable, __file__, "relay"])
    try:
        with tempfile.TemporaryDirectory() as folder:
            topics = {"objects": "/objects", "odometry": "/odom"}
            store = Path(folder, "live.db")
            with Launch("live.launch.xml", logs=Path(folder), store=store, **topics) as nodes:
                measure(float(sys.argv[1]) if sys.argv[1:] else 10, nodes)
    finally:
        bare.kill()
