"""Start the nodes that a launch file names, where `ros2 launch` is not to be had.

It knows only what closecall's own launch files use.
"""

import os
import re
import signal
import subprocess
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Collection, Iterator
from pathlib import Path

import yaml


def installed(package: str) -> Path:
    """Find the prefix that a package is installed in."""
    for prefix in os.environ["AMENT_PREFIX_PATH"].split(os.pathsep):
        if Path(prefix, "share/ament_index/resource_index/packages", package).exists():
            return Path(prefix)
    raise LookupError(f"{package} is not installed")


def _nodes(file: Path, values: dict[str, str]) -> Iterator[tuple[Path, list[str], dict]]:
    def expand(text: str) -> str:
        text = text.replace("$(dirname)", str(file.parent))
        return re.sub(r"\$\(var (\w+)\)", lambda match: values[match[1]], text)

    for element in ET.parse(file).getroot():
        attribute = element.attrib
        if expand(attribute.get("if", "true")) != "true":
            continue
        if element.tag == "arg":
            if attribute["name"] not in values:
                values[attribute["name"]] = attribute["default"]
        elif element.tag == "include":
            values.update({arg.attrib["name"]: expand(arg.attrib["value"]) for arg in element})
            yield from _nodes(Path(expand(attribute["file"])), values)
        else:
            package, parameters = attribute["pkg"], {}
            for each in element.iter("param"):
                value = expand(each.attrib["value"])
                as_text = each.get("type") == "str"
                parameters[each.attrib["name"]] = value if as_text else yaml.safe_load(value)
            remaps = {"__ns": "/" + expand(attribute["namespace"]).strip("/")}
            remaps |= {r.attrib["from"]: expand(r.attrib["to"]) for r in element.iter("remap")}
            flags = [word for pair in remaps.items() for word in ("-r", ":=".join(pair))]
            yield installed(package) / "lib" / package / attribute["exec"], flags, parameters


class Launch:
    """Running nodes, by the name of their executable. Use it in a ``with`` block."""

    def __init__(
        self, name: str, only: Collection[str] = (), logs: Path | None = None, **arguments: object
    ) -> None:
        file = installed("closecall_ros") / "share/closecall_ros/launch" / name
        self._folder, self._logs = tempfile.TemporaryDirectory(), logs
        self._commands: dict[str, list[str]] = {}
        self.processes: dict[str, subprocess.Popen] = {}
        for program, flags, parameters in _nodes(file, {k: str(v) for k, v in arguments.items()}):
            listed = Path(self._folder.name, f"{program.name}.yaml")
            listed.write_text(yaml.safe_dump({"/**": {"ros__parameters": parameters}}))
            command = [str(program), "--ros-args", *flags, "--params-file", str(listed)]
            self._commands[program.name] = command
            if not only or program.name in only:
                self.start(program.name)

    def start(self, node: str) -> None:
        """Start one node, or start it again."""
        if self._logs is None:
            self.processes[node] = subprocess.Popen(self._commands[node])
            return
        with (self._logs / f"{node}.log").open("a") as log:
            self.processes[node] = subprocess.Popen(self._commands[node], stdout=log, stderr=log)

    def stop(self) -> dict[str, int]:
        """Interrupt the nodes as Ctrl-C would, and return their exit statuses."""
        for process in self.processes.values():
            process.send_signal(signal.SIGCONT)
            process.send_signal(signal.SIGINT)
        for process in self.processes.values():
            try:
                process.wait(60)
            except subprocess.TimeoutExpired:
                process.kill()
        return {node: process.wait() for node, process in self.processes.items()}

    def __enter__(self) -> "Launch":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._folder.cleanup()
