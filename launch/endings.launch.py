"""What happens when one of closecall's nodes ends. The XML files include this.

XML cannot tell a refusal from a crash, give the launch an exit status, or on Humble end it.
"""

import os
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

REFUSED = 1
LAST_WORDS = "60"  # s for the last write and the last report, before a node is killed


def identity() -> tuple[str, str]:
    """The variable by which the nodes know each other, and notice that the launch has gone."""
    return "CLOSECALL_LAUNCH", f"{os.getpid()} {time.time_ns()}"


def next_step(node: str, status: int, arguments: Mapping[str, str]) -> str:
    """Say whether to ``respawn`` the node, ``leave`` it, ``end`` the launch, or ``fail`` it."""
    # Only a replay ever ends a launch. On a vehicle that launch may hold the driving stack too.
    if ending := arguments.get("closecall_replay"):
        if status or node != "replay":
            return "fail"
        return "end" if ending == "ends" else "leave"
    if status == REFUSED:  # it would only refuse again
        return "leave"
    return "respawn" if arguments.get("respawn", "").lower() in ("true", "1") else "leave"


def generate_launch_description() -> Any:
    """Act on those steps."""
    from launch.events.process import ShutdownProcess

    from launch import LaunchDescription, actions, event_handlers, events

    def watch(context: Any) -> list[Any]:
        arguments = dict(context.launch_configurations)

        def on_exit(event: Any, context: Any) -> Any:
            program = Path(event.cmd[0])
            if context.is_shutdown or program.parent.name != "closecall_ros":
                return None
            step = next_step(program.name, event.returncode, arguments)
            if step == "fail":  # the only way to an exit status of 1
                raise RuntimeError(f"{program.name} ended with status {event.returncode}")
            if step == "leave" and event.returncode:
                ended = ShutdownProcess(process_matcher=events.matches_action(event.action))
                return actions.EmitEvent(event=ended)
            return actions.Shutdown(reason=f"{program.name} has ended") if step == "end" else None

        return [
            actions.SetEnvironmentVariable(*identity()),
            actions.SetLaunchConfiguration(
                "sigkill_timeout", arguments.get("sigkill_timeout", LAST_WORDS)
            ),
            actions.RegisterEventHandler(event_handlers.OnProcessExit(on_exit=on_exit)),
        ]

    return LaunchDescription([actions.OpaqueFunction(function=watch)])
