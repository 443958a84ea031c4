"""Which of a bag's topics a replay plays, under which names, and how."""

from collections.abc import Collection
from typing import NamedTuple

from closecall.io import Recording
from closecall.io.bag import Bag
from closecall.io.storage import Topic
from closecall.io.synchronizer import Role, names_tf, tf_role
from closecall.settings import Settings

DEPTH = 1000
_OWN_PLAIN = ("markers", "markers/details", "replay/_origin", "recorder/progress")
"""closecall's topics whose types are not its own."""


class Publication(NamedTuple):
    """One publisher."""

    name: str
    reliable: bool
    latched: bool
    depth: int
    needed: bool
    """The threat node has to read it before the replay starts."""


def absolute(name: str) -> str:
    """A bag may hold a topic's name without its first slash."""
    return "/" + name.lstrip("/")


def own_topics(topics: Collection[Topic], namespace: str) -> list[Topic]:
    """What closecall published while the bag was recorded, or publishes now."""
    typed = [each for each in topics if each.type.startswith("closecall_ros/")]
    spaces = {absolute(each.name).rpartition("/")[0] for each in typed} | {namespace.rstrip("/")}
    plain = {f"{space}/{name}" for space in spaces for name in _OWN_PLAIN}
    return typed + [each for each in topics if absolute(each.name) in plain]


def publications(
    topic: Topic, bag: Bag, recording: Recording, settings: Settings
) -> list[Publication]:
    """Play a topic as it was offered, but lose nothing that closecall reads."""
    name, offered = absolute(topic.name), topic.offered
    if topic in bag.transforms:
        # An analysis reads all transforms into one tree, and the threat node reads one topic.
        static, named = tf_role(name) is Role.TF_STATIC, settings.input.odometry
        read = (absolute(named) if names_tf(named) else "/tf") + "_static" * static
        both = dict.fromkeys([read, name])
        return [Publication(each, True, static, DEPTH, each == read) for each in both]
    needed = topic.name in (recording.objects, recording.ego)
    if needed or topic.name in recording.asides:
        return [Publication(name, True, offered.latched or not needed, DEPTH, needed)]
    depth = max(offered.depth, 1) if offered.latched else DEPTH
    return [Publication(name, offered.reliable, offered.latched, depth, False)]
