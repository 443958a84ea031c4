"""The templates of all pages, which escape users' text."""

import jinja2
from markupsafe import Markup

from closecall.core.templates import templates_of


def _library() -> Markup:
    from plotly.offline import get_plotlyjs

    return Markup(get_plotlyjs())


def _code(text: str) -> Markup:
    """Set what stands between backticks as code."""
    parts = text.split("`")
    return Markup().join(
        Markup("<code>{}</code>").format(part) if index % 2 else part
        for index, part in enumerate(parts)
    )


def templates() -> jinja2.Environment:
    """Those in ``assets``."""
    environment = templates_of("closecall.present")
    environment.globals["plotting_library"] = _library
    environment.filters["code"] = _code
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
