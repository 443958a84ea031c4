"""What a node knows of the launch that started it."""

import os
import re

LAUNCH = "CLOSECALL_LAUNCH"
"""This variable holds the launch's process id and time of start; see launch/endings.launch.py."""
CRASHED = 70
"""The exit status after a fault of closecall's own. That of a refusal is 1."""

_TERMS = {
    r"--(objects|odometry) (?=[/'\w])": r"\1:=",
    r"--set ([\w.]+)=(\S*\w)": r"`\1: \2` in the config",
    r"--settings (\w+)": r"summary.settings: \1",
    r"--where (\w+=\S*\w)": r"`summary.where: \1` in the config",
}


def in_launch_terms(advice: str) -> str:
    """Name launch arguments and settings in place of the command line's flags."""
    for flag, term in _TERMS.items():
        advice = re.sub(flag, term, advice)
    return advice


def is_orphan() -> bool:
    """Whether the launch has gone without ending its nodes."""
    launch = os.environ.get(LAUNCH, "").partition(" ")[0]
    try:
        if launch.isdecimal() and int(launch) != os.getppid():
            os.kill(int(launch), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False
