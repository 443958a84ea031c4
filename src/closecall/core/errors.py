"""The one exception that reaches users."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple


class ErrorCode(str, Enum):
    """What kind of thing is wrong. The values appear in JSON, and stay as they are."""

    OTHER = "other"
    NOT_FOUND = "not_found"
    UNREADABLE = "unreadable"
    UNWRITABLE = "unwritable"
    NO_OBJECTS = "no_objects"
    NO_EGO = "no_ego"
    NO_TRANSFORM = "no_transform"
    AMBIGUOUS = "ambiguous"
    MESSAGE_TYPE = "message_type"
    INVALID_VALUE = "invalid_value"
    INVALID_SETTING = "invalid_setting"
    MISMATCH = "mismatch"
    TOO_LITTLE = "too_little"
    TOO_LARGE = "too_large"
    ENVIRONMENT = "environment"


class Option(NamedTuple):
    """A flag that a remedy names. A launch file has other words for it."""

    flag: str
    value: str

    def __str__(self) -> str:
        return f"{self.flag} {self.value}"


class InputError(Exception):
    """Something the user gave cannot be used. The text names it, the cause and the way out.

    Attributes:
        code: What kind of thing is wrong.
        origin: The file or topic concerned, if any.
        problem: What is wrong with it.
        remedy: The parts of the way out.
        setting: The setting concerned, if any.
    """

    def __init__(
        self,
        problem: str = "",
        *remedy: str | Option,
        code: ErrorCode = ErrorCode.OTHER,
        origin: object = "",
        setting: str = "",
    ) -> None:
        self.problem, self.remedy = problem, remedy
        self.code, self.origin, self.setting = code, str(origin), setting
        super().__init__(self.spelt(str))

    @property
    def cause(self) -> str:
        """What is wrong and where, without the way out."""
        return f"{self.origin}: {self.problem}" if self.origin else self.problem

    def spelt(self, spell: Callable[[Option], str]) -> str:
        """The whole text, with these words for its flags."""
        remedy = "".join(spell(each) if isinstance(each, Option) else each for each in self.remedy)
        return f"{self.cause}. {remedy}".rstrip() if self.remedy else self.cause


def first_line(error: BaseException) -> str:
    """Put a library's exception into a few words."""
    text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    lines = text.strip().splitlines()
    return lines[0].rstrip(".") if lines else type(error).__name__
