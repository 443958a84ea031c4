"""Start the nodes that a launch file names, where `ros2 launch` is not to be had.

It knows only what closecall's own launch files use.
"""

import os
import re
import runpy
import signal
import subprocess
import tempfile
import time
import xml.etree.ElementTree as ET
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack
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
        return re.sub(r"\$\(var (\w+) ?(\w+)?\)", lambda match: values.get(*match.groups()), text)

    for element in ET.parse(file).getroot():
        attribute = element.attrib
        if expand(attribute.get("if", "true")) != "true":
            continue
        if element.tag == "arg":
            if attribute["name"] not in values:
                values[attribute["name"]] = attribute["default"]
        elif element.tag == "let":
            values[attribute["name"]] = expand(attribute["value"])
        elif element.tag == "include" and attribute["file"].endswith(".xml"):
            values.update({arg.attrib["name"]: expand(arg.attrib["value"]) for arg in element})
            yield from _nodes(Path(expand(attribute["file"])), values)
        elif element.tag == "node":
            package, parameters = attribute["pkg"], {}
            for each in element.iter("param"):
                value = expand(each.attrib["value"])
                as_text = each.get("type") == "str"
                parameters[each.attrib["name"]] = value if as_text else yaml.safe_load(value)
            remaps = {"__ns": "/" + expand(attribute["namespace"]).strip("/")}
            remaps |= {r.attrib["from"]: expand(r.attrib["to"]) for r in element.iter("remap")}
            flags = [word for pair in remaps.items() for word in ("-r", ":=".join(pair))]
            yield installed(package) / "lib" / package / attribute["exec"], flags, parameters


def _has_started(process: subprocess.Popen) -> bool:
    """Whether a node handles its signals. Python itself would answer Ctrl-C with a traceback."""
    masks = re.findall(r"Sig(?:Cgt|Ign):\s*(\w+)", Path(f"/proc/{process.pid}/status").read_text())
    return any(int(mask, 16) >> (signal.SIGTERM - 1) & 1 for mask in masks)


class Launch:
    """Running nodes, by the name of their executable. Use it in a ``with`` block."""

    apart = False
    """Give each node a session of its own. Linux may share the processors out by session."""

    def __init__(
        self,
        name: str,
        only: Collection[str] = (),
        logs: Path | None = None,
        parameters: Mapping[str, object] = {},
        **arguments: object,
    ) -> None:
        """``parameters`` go to every node, as by ``set_parameter`` in an including launch."""
        file = installed("closecall_ros") / "share/closecall_ros/launch" / name
        self._folder, self._logs = tempfile.TemporaryDirectory(), logs
        self._commands: dict[str, list[str]] = {}
        self.processes: dict[str, subprocess.Popen] = {}
        self._values = {name: str(value) for name, value in arguments.items()}
        self._endings = runpy.run_path(str(file.with_name("endings.launch.py")))
        self._environment = os.environ | dict([self._endings["identity"]()])
        for program, flags, own in _nodes(file, self._values):
            listed = Path(self._folder.name, f"{program.name}.yaml")
            listed.write_text(yaml.safe_dump({"/**": {"ros__parameters": {**parameters, **own}}}))
            command = [str(program), "--ros-args", *flags, "--params-file", str(listed)]
            self._commands[program.name] = command
            if not only or program.name in only:
                self.start(program.name)

    def start(self, node: str) -> None:
        """Start one node, or start it again."""
        with ExitStack() as stack:
            log = self._logs and stack.enter_context((self._logs / f"{node}.log").open("a"))
            self.processes[node] = subprocess.Popen(
                self._commands[node],
                stdout=log,
                stderr=log,
                env=self._environment,
                start_new_session=self.apart,
            )

    def tend(self) -> int | None:
        """Do as `ros2 launch` does about nodes that have ended. Return its status if it ends."""
        failed = []
        for node, process in self.processes.items():
            if (status := process.poll()) is None:
                continue
            step = self._endings["next_step"](node, status, self._values)
            if step == "respawn":
                self.start(node)
            elif step in ("end", "fail"):
                self.stop()
                return int(step == "fail")
            else:
                failed.append(self._endings["has_failed"](status, step))
        return int(any(failed)) if len(failed) == len(self.processes) else None

    def stop(self) -> dict[str, int]:
        """Interrupt the nodes as Ctrl-C would, and return their exit statuses."""
        for process in self.processes.values():
            process.send_signal(signal.SIGCONT)
            while process.poll() is None and not _has_started(process):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
        for process in self.processes.values():
            try:
                process.wait(180)
            except subprocess.TimeoutExpired:
                process.kill()
        return {node: process.wait() for node, process in self.processes.items()}

    def __enter__(self) -> "Launch":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._folder.cleanup()
