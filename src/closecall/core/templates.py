"""Templates, in which users' text stays text and a misspelt name is an error."""

import jinja2


def templates_of(package: str) -> jinja2.Environment:
    """Those in a package's ``assets``."""
    return jinja2.Environment(
        loader=jinja2.PackageLoader(package, "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
