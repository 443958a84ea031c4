"""Choose a bag's topics, or say which flags would."""

import shlex
from collections.abc import Collection, Sequence

from closecall.core.errors import ErrorCode, InputError, Option
from closecall.io.storage import Topic


def holding(topics: Sequence[Topic], types: Collection[str]) -> list[Topic]:
    """The topics of some types that have messages."""
    return [topic for topic in topics if topic.type in types and topic.messages]


def choose(
    origin: str, fitting: Sequence[Topic], name: str, what: str, setting: str, flag: str = ""
) -> Topic:
    """Take the topic named, or the only one."""
    chosen = [t for t in fitting if not name or t.name.lstrip("/") == name.lstrip("/")]
    if len(chosen) == 1:
        return chosen[0]
    remedy: list[str | Option] = ["Choose one:"]
    for topic in fitting:
        value = shlex.quote(topic.name)
        option = Option(flag, value) if flag else Option("--set", f"{setting}={value}")
        remedy += ["\n  ", option, f"    # {topic.type}, {topic.messages} messages"]
    problem = f"several topics hold {what}" if chosen else f"{name} is no topic with {what}"
    code = ErrorCode.AMBIGUOUS if chosen else ErrorCode.NOT_FOUND
    raise InputError(problem, *remedy, code=code, origin=origin, setting=setting)


def lacking(
    origin: str, topics: Sequence[Topic], types: Collection[str], has_ego: bool
) -> InputError:
    """Say that a bag has no object lists, and what it has instead."""
    if not any(topic.messages for topic in topics):
        return InputError(
            "it holds no messages at all, so no object lists",
            "Record again.",
            code=ErrorCode.NO_OBJECTS,
            origin=origin,
        )
    cause = "it holds no object lists"
    cause += "".join([f" ({t.name} holds no messages)" for t in topics if t.type in types][:1])
    kinds = sorted({topic.type for topic in topics if topic.messages})
    wanted = ", ".join(dict.fromkeys(kind.rsplit("/", 1)[-1] for kind in types))
    return InputError(
        f"{cause}{('' if has_ego else ', and no state of the ego')}; its types are "
        f"{', '.join(kinds[:8])}{', ...' * (len(kinds) > 8)}",
        f"Record one of {wanted}; or name the fields of your own type in the settings message.*.",
        code=ErrorCode.NO_OBJECTS,
        origin=origin,
    )
