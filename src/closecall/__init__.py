"""How close an automated vehicle is to a crash, and how often it would crash."""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any

from closecall.support.errors import InputError
from closecall.support.version import __version__ as __version__

if TYPE_CHECKING:
    from closecall.api import Assessment, Drive, assess, compare, estimate, events, rate, read

__all__ = [
    "Assessment",
    "Drive",
    "InputError",
    "assess",
    "compare",
    "estimate",
    "events",
    "rate",
    "read",
]


def __getattr__(name: str) -> Any:
    """Load the API when it is first used, so that the command line starts without it."""
    if name not in __all__:
        raise AttributeError(f"module 'closecall' has no attribute {name!r}")
    if name == "events":
        return importlib.import_module("closecall.events")
    return _api(name)


def _api(name: str) -> Any:
    return getattr(importlib.import_module("closecall.api"), name)


class _Events(ModuleType):
    """The inner package ``events``, which is also the API's function of that name."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return _api("events")(*arguments, **keywords)

    def __reduce__(self) -> tuple[Any, ...]:
        return importlib.import_module, (self.__name__,)

    __doc__ = property(lambda _: _api("events").__doc__)
    __signature__ = property(lambda _: importlib.import_module("inspect").signature(_api("events")))


class _Package(ModuleType):
    def __setattr__(self, name: str, value: Any) -> None:
        # Whoever imports the inner package first, Python enters it here.
        if name == "events" and type(value) is ModuleType:
            value.__class__ = _Events
        super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
