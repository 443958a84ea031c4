"""Find a message's Python class by name, and read its layout from that class."""

import importlib
import re
from typing import Any

from rosbags.interfaces.typing import Typesdict
from rosbags.typesys import get_types_from_msg

from closecall.core.errors import ErrorCode, InputError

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
