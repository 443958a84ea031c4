"""A raw subscription that finds its own topic, type and reliability."""

import importlib
import re
import time
from collections.abc import Callable, Collection, Mapping, Sequence, Set
from functools import partial
from typing import Any, NamedTuple

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.subscription import Subscription
from rosbags.interfaces.typing import Typesdict
from rosbags.typesys import get_types_from_msg

from closecall.core.errors import ErrorCode, InputError
from closecall.io.messages import tf
from closecall.io.messages.cdr_plan import LayoutError
from closecall.io.messages.ego import ego_types
from closecall.io.messages.layouts import Layout
from closecall.io.modes import MODE_TYPES, usual_among
from closecall.io.plans import PLAN_TYPES, USUAL_PLANS
from closecall.io.synchronizer import Role, names_tf
from closecall.live.assessing import Assessing
from closecall.live.senders import Senders
from closecall.ros.node import BaseNode, take_queued

DEPTH = 1000
"""Deep, so that it is closecall that drops frames, and counts them."""


class Subscriber:
    """One input of a node."""

    def __init__(
        self,
        node: BaseNode,
        parameter: str,
        topic: str,
        types: Sequence[Collection[str]],
        on_type: Callable[[str, str], None],
        on_message: Callable[[], None],
        latched: bool | None = False,
        narrow: Callable[[Sequence[str]], list[str]] = list,
    ) -> None:
        """Without a ``topic``, one is looked for. The first of ``types`` are preferred.

        With no ``types`` any will do, and with ``latched`` None it goes by the publishers.
        """
        self._narrow = narrow
        self._node, self._parameter, self._latched = node, parameter, latched
        self._types = [typename for tier in types for typename in tier]
        self._better = [] if topic else list(types)
        self._on_type, self._on_message = on_type, on_message
        self.topic: str = node.resolve_topic_name(topic) if topic else ""
        self.problem = ""
        """What only the user can mend."""
        self.count = 0
        self._subscription: Any = None
        self._chosen: tuple[str, Any, bool] | None = None
        self._candidates: list[str] = []
        self._messages: list[bytes] = []
        self._senders = Senders(self._publishers, node.settings.live.stale_after)

    def silence(self) -> str:
        """Say where nothing comes from."""
        if self.topic:
            return f"nothing on {self.topic}"
        return f"no topic of type {self._wanted()}"

    def _wanted(self) -> str:
        return " or ".join(dict.fromkeys(typename.split("/")[-1] for typename in self._types))

    def discover(self) -> None:
        """Subscribe, or subscribe anew if the publishers have changed."""
        try:
            self.problem = ""
            self._find_topic()
            if self.topic:
                self._match_publishers()
        except (InputError, LayoutError) as error:
            self.problem = str(error)

    def _find_topic(self) -> None:
        earlier, node = self._candidates, self._node
        topics = node.get_topic_names_and_types() if any(self._better) else []
        for rank, tier in enumerate(self._better):
            self._candidates = sorted(
                name
                for name, types in topics
                if set(types) & set(tier) and node.count_publishers(name)
            )
            self._candidates = self._narrow(self._candidates)
            if len(self._candidates) > 1:
                raise InputError(
                    f"set {self._parameter} to one of {', '.join(self._candidates)}",
                    code=ErrorCode.AMBIGUOUS,
                    setting=self._parameter,
                )
            if self._candidates:
                # Discovery takes a moment, and the first topic to show may not be the only one.
                if earlier == self._candidates:
                    self.topic, self._better, self._chosen = earlier[0], self._better[:rank], None
                return

    def _match_publishers(self) -> None:
        publishers = self._node.get_publishers_info_by_topic(self.topic)
        if not publishers:
            return
        typename = publishers[0].topic_type
        if self._types and typename not in self._types:
            raise InputError(
                f"{self.topic} has the type {typename}, not {self._wanted()}",
                code=ErrorCode.MESSAGE_TYPE,
            )
        # Best effort matches every publisher, but may lose what a reliable one would resend.
        reliable = all(p.qos_profile.reliability == ReliabilityPolicy.RELIABLE for p in publishers)
        reliability = ReliabilityPolicy.RELIABLE if reliable else ReliabilityPolicy.BEST_EFFORT
        durable = DurabilityPolicy.TRANSIENT_LOCAL
        latching = [p.qos_profile.durability == durable for p in publishers]
        latched = all(latching) if self._latched is None else self._latched and any(latching)
        if self._chosen == (typename, reliability, latched):
            return
        self._on_type(self.topic, typename)
        if self._subscription:
            self._node.destroy_subscription(self._subscription)
        self._messages.clear()
        qos = QoSProfile(depth=DEPTH, reliability=reliability)
        if latched:
            qos.durability = durable
        # Humble hands over a message alone.
        receive = self._receive if hasattr(Subscription, "CallbackType") else self._receive_bare
        self._subscription = self._node.create_subscription(
            message_class(typename), self.topic, receive, qos, raw=True
        )
        self._chosen = typename, reliability, latched

    def _receive(self, message: bytes, about: Mapping[str, Any]) -> None:
        self._keep(message, about)
        self._on_message()

    def _receive_bare(self, message: bytes) -> None:
        self._receive(message, {})

    def _keep(self, message: bytes, about: Mapping[str, Any]) -> None:
        self._messages.append(message)
        self._senders.hear(about.get("publication_sequence_number"), time.monotonic())

    def _publishers(self) -> Set[object]:
        if self._node.count_publishers(self.topic) < 2:  # which is much quicker to ask
            return set()
        return {bytes(p.endpoint_gid) for p in self._node.get_publishers_info_by_topic(self.topic)}

    @property
    def mixed(self) -> str:
        """Who sends, if several do."""
        if not self._senders.are_several(time.monotonic()):
            return ""
        names = sorted(p.node_name for p in self._node.get_publishers_info_by_topic(self.topic))
        return f"{' and '.join(names)} publish {self.topic}. End all but one."

    def take(self, even_mixed: bool = False) -> list[bytes]:
        """Return all that has come, with what still waits in the middleware's queue."""
        for each in take_queued(self._subscription) if self._subscription else ():
            self._keep(*each)  # or a backlog would stay hidden
        messages, self._messages = self._messages, []
        self.count += len(messages)
        return [] if messages and not even_mixed and self.mixed else messages


class TfSubscriber(Subscriber):
    """Transforms, which many may send. If nobody sends /tf, the only one in a namespace will do."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._usual = self.topic

    def _find_topic(self) -> None:
        node, topic = self._node, self._usual
        if topic.count("/") == 1 and not node.count_publishers(topic):
            others = [
                name
                for name, types in node.get_topic_names_and_types()
                if name.endswith(topic) and set(types) & set(tf.TYPES)
                if node.count_publishers(name)
            ]
            if len(others) > 1:
                raise InputError(
                    f"set input.odometry to one of {', '.join(sorted(others))}",
                    code=ErrorCode.AMBIGUOUS,
                    setting="input.odometry",
                )
            topic = others[0] if others else self.topic
        if topic != self.topic:
            self.topic, self._chosen = topic, None

    def _publishers(self) -> Set[object]:
        return set()


def expect(
    node: BaseNode, works: Sequence[Assessing], role: Role, topic: str, typename: str
) -> None:
    """Get ready for a topic's messages."""
    for work in works:
        work.expect(role, topic, Layout(typename, installed_types(typename)))
    node.get_logger().info(f"reading {topic} ({typename})")


def mode_subscribers(
    node: BaseNode, work: Assessing, on_mode: Callable[[], None]
) -> list[Subscriber]:
    """Listen for the driving mode: on the topic named, or on one of each of Autoware's types."""
    given, told = node.settings.mode, partial(expect, node, [work], Role.MODE)
    if given.ignored:
        return []
    kinds = [[]] if given.topic else [[types] for types in MODE_TYPES]
    return [
        Subscriber(node, "mode.topic", given.topic, types, told, on_mode, None, usual_among)
        for types in kinds
    ]


def plan_subscribers(
    node: BaseNode, work: Assessing, on_plan: Callable[[], None]
) -> list[Subscriber]:
    """Listen for the ego's plan, unless the settings have no use for one."""
    topic, told = node.settings.plan.topic, partial(expect, node, [work], Role.PLAN)
    if topic.lower() == "none" or node.settings.threat.path != "auto":
        return []
    narrow = partial(usual_among, usual=USUAL_PLANS)
    return [Subscriber(node, "plan.topic", topic, PLAN_TYPES, told, on_plan, None, narrow)]


class EgoSubscribers(NamedTuple):
    """All that may tell where the ego is."""

    odometry: Subscriber
    tf: Subscriber
    tf_static: Subscriber
    used: list[Subscriber]

    def hand_over(self, works: Sequence[Assessing], clock: int) -> None:
        """Pass on what has come."""
        static, moving, states = self.tf_static.take(), self.tf.take(), self.odometry.take()
        for work in works:
            work.push(Role.TF_STATIC, static, clock)
            work.push(Role.TF, moving, clock)
            work.push(Role.EGO, states, clock)


def ego_subscribers(
    node: BaseNode,
    works: Sequence[Assessing],
    on_ego: Callable[[], None],
    on_tf: Callable[[], None],
) -> EgoSubscribers:
    """Listen for the ego's state and for transforms."""
    topic, told = node.settings.input.odometry, partial(expect, node, works)
    types = ego_types(node.settings)
    odometry = Subscriber(node, "input.odometry", topic, types, partial(told, Role.EGO), on_ego)
    name = topic if names_tf(topic) else "/tf"
    moving = TfSubscriber(node, "", name, [tf.TYPES], partial(told, Role.TF), on_tf)
    name += "_static"
    static = TfSubscriber(node, "", name, [tf.TYPES], partial(told, Role.TF_STATIC), on_tf, True)
    return EgoSubscribers(
        odometry, moving, static, [static, moving] + [odometry] * (not names_tf(topic))
    )


_SPELLINGS = {"double": "float64", "float": "float32", "boolean": "bool", "octet": "byte"}


def message_class(typename: str) -> Any:
    """Import a type. Even a raw subscription needs its type support."""
    package, name = typename.split("/")[0], typename.split("/")[-1]
    try:
        return getattr(importlib.import_module(f"{package}.msg"), name)
    except (ImportError, AttributeError):
        raise InputError(
            f"the type {typename} is not installed",
            f"Source the workspace that holds {package}.",
            code=ErrorCode.ENVIRONMENT,
        ) from None


def installed_types(typename: str) -> Typesdict:
    """The layout as installed, which may be older or newer than the built-in one."""
    types: Typesdict = {}
    wanted = [typename]
    while wanted:
        name, lines = wanted.pop(), []
        for field, spelt in message_class(name).get_fields_and_field_types().items():
            item = re.findall(r"[\w/]+", spelt.removeprefix("sequence<"))[0]
            shape = (
                "[]" if spelt.startswith("sequence<") else "".join(re.findall(r"\[\d+\]", spelt))
            )
            lines.append(f"{_SPELLINGS.get(item, item)}{shape} {field}")
            if "/" in item and item.replace("/", "/msg/") not in types:
                wanted.append(item.replace("/", "/msg/"))
        types.update(get_types_from_msg("\n".join(lines), name))
    return types
