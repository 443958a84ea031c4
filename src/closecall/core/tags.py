"""Tags as people type them."""

from collections.abc import Iterable, Mapping

from closecall.core.errors import ErrorCode, InputError


def plain_tag(key: object, value: object) -> tuple[str, str]:
    """Keys are in lower case. Neither has spaces round it, nor bytes that are no text."""
    key, value = (
        str(each).strip().encode(errors="backslashreplace").decode() for each in (key, value)
    )
    return key.lower(), value


def parse_pairs(pairs: Iterable[str], flag: str) -> list[tuple[str, str]]:
    """Read ``KEY=VALUE``."""
    found = []
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not equals or not key.strip():
            raise InputError(
                f"{flag} cannot be {pair}",
                "Write it as KEY=VALUE, as in build=1.4.",
                code=ErrorCode.INVALID_SETTING,
            )
        found.append(plain_tag(key, value))
    return found


def parse_tags(pairs: Iterable[str], flag: str = "--tag") -> dict[str, str]:
    """Read one recording's tags."""
    found = parse_pairs(pairs, flag)
    for key, value in found:
        if dict(found)[key] != value:
            raise InputError(
                f"{flag} gives {key} two values",
                "A recording has one; drop the other.",
                code=ErrorCode.INVALID_SETTING,
            )
    return dict(found)


def parse_live_tags(text: str) -> dict[str, str]:
    """Read the setting ``live.tags``."""
    return parse_tags(filter(str.strip, text.split(",")), "live.tags")


def spell_tags(tags: Mapping[str, str]) -> str:
    """Put tags on a line."""
    return ", ".join(f"{key}={value}" for key, value in sorted(tags.items()))
