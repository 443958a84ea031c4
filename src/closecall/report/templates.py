"""The templates of all pages, which escape users' text."""

import jinja2


def templates() -> jinja2.Environment:
    """Those in ``assets``."""
    return jinja2.Environment(
        loader=jinja2.PackageLoader("closecall.report", "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
