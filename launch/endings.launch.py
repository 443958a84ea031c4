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


def has_failed(status: int, step: str) -> bool:
    """Whether a node is down for good. The launch then has status 1, whenever it ends."""
    return bool(status) and step == "leave"


def generate_launch_description() -> Any:
    """Act on those steps."""
    from launch.events.process import ShutdownProcess

    from launch import Event, EventHandler, LaunchDescription, actions, event_handlers, events

    def watch(context: Any) -> list[Any]:
        arguments = dict(context.launch_configurations)
        failures: list[str] = []
        failed = Event()

        def on_shutdown(*_: Any) -> Any:
            # An error raised here would keep other handlers from ending their processes.
            return actions.EmitEvent(event=failed) if failures else None

        def fail(_: Any) -> None:
            raise RuntimeError("; ".join(failures))

        def on_exit(event: Any, context: Any) -> Any:
            program = Path(event.cmd[0])
            if context.is_shutdown or program.parent.name != "closecall_ros":
                return None
            step = next_step(program.name, event.returncode, arguments)
            said = f"{program.name} ended with status {event.returncode}"
            if step == "fail":  # the only way to an exit status of 1
                raise RuntimeError(said)
            if has_failed(event.returncode, step):
                failures.append(said)
                ended = ShutdownProcess(process_matcher=events.matches_action(event.action))
                return actions.EmitEvent(event=ended)
            return actions.Shutdown(reason=f"{program.name} has ended") if step == "end" else None

        return [
            actions.SetEnvironmentVariable(*identity()),
            actions.SetLaunchConfiguration(
                "sigkill_timeout", arguments.get("sigkill_timeout", LAST_WORDS)
            ),
            actions.RegisterEventHandler(event_handlers.OnProcessExit(on_exit=on_exit)),
            actions.RegisterEventHandler(event_handlers.OnShutdown(on_shutdown=on_shutdown)),
            actions.RegisterEventHandler(
                EventHandler(
                    matcher=lambda event: event is failed,
                    entities=[actions.OpaqueFunction(function=fail)],
                )
            ),
        ]

    return LaunchDescription([actions.OpaqueFunction(function=watch)])
