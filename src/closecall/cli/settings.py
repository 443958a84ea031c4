"""``closecall settings``."""

from closecall.cli import options
from closecall.cli.output import say_json


def settings(
    config: options.Config = None, overrides: options.Overrides = None, json: options.Json = False
) -> None:
    """Print every setting in force, as a commented file for --config."""
    from json import dumps

    from closecall.settings import declarations

    values = options.settings_from(config, overrides).model_dump()
    if json:
        say_json(values)
        return
    current = None
    for declared in declarations():
        group, name = declared.name.split(".")
        if group != current:
            print(f"{group}:")
            current = group
        print(f"  # {declared.meaning} ({declared.allowed})")
        print(f"  {name}: {dumps(values[group][name])}")
