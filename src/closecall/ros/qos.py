"""ROS's parameters ``qos_overrides.TOPIC.publisher.POLICY``, and the same of a subscription."""

import copy
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from rclpy import qos
from rclpy.duration import Duration

from closecall.core.errors import ErrorCode, InputError

PREFIX = "qos_overrides."
_CHOICES = {
    "reliability": (qos.ReliabilityPolicy, "reliable", "best_effort", "system_default"),
    "durability": (qos.DurabilityPolicy, "volatile", "transient_local", "system_default"),
    "history": (qos.HistoryPolicy, "keep_last", "keep_all", "system_default"),
    "liveliness": (qos.LivelinessPolicy, "automatic", "manual_by_topic", "system_default"),
}
_NUMBERS = ("depth", "deadline", "lifespan", "liveliness_lease_duration")


class QosOverrides:
    """rclpy's own would declare several parameters for each topic, and check none beforehand."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self._policies: dict[tuple[str, str], dict[str, Any]] = {}
        for name, value in given.items():
            topic, entity, policy = (*name.removeprefix(PREFIX).split(".", 2), "", "")[:3]
            if not (topic.startswith("/") and entity in ("publisher", "subscription")):
                raise _refusal(name, f"Write it as {PREFIX}/objects.subscription.reliability.")
            self._policies.setdefault((topic, entity), {})[policy] = _policy(name, policy, value)

    @property
    def topics(self) -> set[str]:
        """Those that are named."""
        return {topic for topic, _ in self._policies}

    def apply(self, topic: str, entity: str, usual: Any) -> Any:
        """Return the profile to use in place of a profile or a depth."""
        profile = qos.QoSProfile(depth=usual) if isinstance(usual, int) else copy.copy(usual)
        for policy, value in self._policies.get((topic, entity), {}).items():
            setattr(profile, policy, value)
        return profile


def _policy(name: str, policy: str, value: Any) -> Any:
    if policy in _CHOICES:
        kind, *choices = _CHOICES[policy]
        if str(value).lower() not in choices:
            raise _refusal(name, f"Allowed: {' or '.join(choices)}.", value)
        return kind[value.upper()]
    if policy not in _NUMBERS:
        raise _refusal(name, f"The policies are {', '.join([*_CHOICES, *_NUMBERS])}.")
    least, most = (1, 10**6) if policy == "depth" else (0, 2**63 - 1)
    with suppress(ValueError):
        if least <= (number := int(str(value))) <= most:
            return number if policy == "depth" else Duration(nanoseconds=number)
    allowed = f"{least} to {most}" if policy == "depth" else "whole nanoseconds"
    raise _refusal(name, f"Allowed: {allowed}.", value)


def _refusal(name: str, remedy: str, *value: Any) -> InputError:
    problem = f"{name} cannot be {value[0]!r}" if value else f"there is no parameter {name}"
    return InputError(problem, remedy, code=ErrorCode.INVALID_SETTING, setting=name)
