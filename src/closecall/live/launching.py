"""What a node knows of the launch that started it."""

import os

from closecall.core.errors import InputError, Option

LAUNCH = "CLOSECALL_LAUNCH"
"""This variable holds the launch's process id and time of start; see launch/endings.launch.py."""
CRASHED = 70
"""The exit status after a fault of closecall's own. That of a refusal is 1."""

_TERMS = {"--objects": "objects:=", "--odometry": "odometry:=", "--settings": "summary.settings: "}


def in_launch_terms(error: Exception) -> str:
    """Name launch arguments and settings in place of the command line's flags."""
    return error.spelt(_spell) if isinstance(error, InputError) else str(error)


def _spell(option: Option) -> str:
    if option.flag == "--set":
        name, _, value = option.value.partition("=")
        return f"`{name}: {value}` in the config"
    return _TERMS.get(option.flag, f"{option.flag} ") + option.value


def is_orphan() -> bool:
    """Whether the launch has gone without ending its nodes."""
    launch = os.environ.get(LAUNCH, "").partition(" ")[0]
    try:
        if launch.isdecimal() and int(launch) != os.getppid():
            os.kill(int(launch), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False
