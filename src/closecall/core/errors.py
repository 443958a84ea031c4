"""The one exception that reaches users."""


class InputError(Exception):
    """Something the user gave cannot be used. The text names it, the cause and the way out."""


def first_line(error: BaseException) -> str:
    """Put a library's exception into a few words."""
    text = error.strerror if isinstance(error, OSError) and error.strerror else str(error)
    lines = text.strip().splitlines()
    return lines[0].rstrip(".") if lines else type(error).__name__
