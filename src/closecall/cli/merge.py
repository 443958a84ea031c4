"""``closecall merge``."""

from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options
from closecall.cli.output import command, complain, say, say_json, say_next, say_rows
from closecall.core import files
from closecall.core.notes import counted


def merge(
    stores: Annotated[
        list[Path], typer.Argument(metavar="STORE...", help="They stay as they are.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="STORE", help="A new store, or one to add to.")
    ],
    json: options.Json = False,
) -> None:
    """Join stores with their reviews, counting each recording once."""
    from closecall import store as stored
    from closecall.store.ledger import counted_contents
    from closecall.store.read import spell_contents

    files.Guard(*stores).claim(output, files.STORE)
    for path in stores:
        stored.Store(path).close()
    twice, warnings = 0, []
    with stored.Store(output, write=True) as target, target.transaction(write=True):
        for path in stores:
            with stored.Store(path) as source:
                saved = stored.merge(target, source)
            twice += saved.replaced
            warnings += saved.warnings
        held = counted_contents(target)
    if json:
        say_json({"settings": held, "copies": twice, "warnings": warnings})
    else:
        count = sum(each["recordings"] for each in held)
        again = f" Met twice and counted once: {counted(twice, 'recording')}." * bool(twice)
        say(f"{output} now holds {counted(count, 'recording')}.{again}")
        say_rows([[f"settings {each['id']}", spell_contents(each)] for each in held])
        say_next((command("rate", output), "the distance between collisions"))
    for warning in warnings:
        complain(warning, "warning")
