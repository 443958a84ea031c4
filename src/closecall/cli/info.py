"""``closecall info``."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from closecall.cli import options
from closecall.cli.output import complain, say, say_json, say_rows
from closecall.errors import InputError

if TYPE_CHECKING:
    from closecall.settings import Settings


def info(
    inputs: options.Inputs,
    config: options.Config = None,
    overrides: options.Overrides = None,
    ego: options.EgoId = None,
    objects: options.Objects = None,
    odometry: options.Odometry = None,
    json: options.Json = False,
) -> None:
    """Say what a bag, table or store holds, and what would be used."""
    from closecall.sources import find_inputs

    settings = options.settings_from(config, overrides, objects, odometry)
    paths, found = find_inputs(inputs), []
    for path in paths:
        try:
            found.append({"input": str(path)} | _describe(path, ego, settings))
        except InputError as error:
            complain(str(error))
    if json and found:
        say_json({"inputs": found})
    for each in [] if json else found:
        _show(each)
    if len(found) < len(paths):
        raise typer.Exit(1)


def _describe(path: Path, ego: str | None, settings: "Settings") -> dict[str, Any]:
    from closecall.sources import open_input
    from closecall.store import Store, contents, is_store

    if is_store(path):
        with Store(path) as store:
            return {"kind": "store", "settings": contents(store)}
    source = open_input(path, settings)
    facts = source.describe()
    try:
        recordings = source.recordings(ego)
    except InputError as error:
        return facts | {"use": None, "problem": str(error).removeprefix(f"{path}: ")}
    use = {
        "objects": recordings[0].objects,
        "egos": [recording.ego for recording in recordings],
        "frames": sum(recording.frames for recording in recordings),
        "ego_box": settings.ego.model_dump(include={"length", "width", "centre_offset"}),
    }
    return facts | {"use": use, "problem": None}


def _show(facts: dict[str, Any]) -> None:
    from closecall.store.read import spell_contents

    if facts["kind"] == "store":
        say(f"{facts['input']}: a store")
        say_rows([[f"settings {each['id']}", spell_contents(each)] for each in facts["settings"]])
        return
    use, rows = facts["use"], []
    if facts["kind"] == "bag":
        say(f"{facts['input']}: a bag of {facts['seconds']:.1f} s, {facts['messages']} messages")
        say_rows([[t["name"], t["type"], str(t["messages"])] for t in facts["topics"]])
        if use:
            box = use["ego_box"]
            rows = [
                ["objects", f"{use['objects']} ({use['frames']} frames)"],
                ["odometry", use["egos"][0]],
                [
                    "ego's box",
                    f"{box['length']} m by {box['width']} m, its centre {box['centre_offset']} m"
                    " ahead of the odometry's point (settings ego.*)",
                ],
            ]
    else:
        say(f"{facts['input']}: a table of {facts['seconds']:.1f} s, {facts['rows']} rows")
        held = [["tracks", ", ".join(f"{n} {kind}" for kind, n in facts["tracks"].items())]]
        for key in ("columns", "absent_columns", "ignored_columns"):
            held += [[key.replace("_", " "), ", ".join(facts[key])]] * bool(facts[key])
        say_rows(held)
        if use:
            egos = use["egos"]
            who = egos[0] if len(egos) == 1 else f"{len(egos)} vehicles in turn"
            rows = [["ego", f"{who} ({use['frames']} frames)"]]
            rows += [["absent", "estimated from the tracks, or assumed"]] * bool(
                facts["absent_columns"]
            )
    say("Would use" if use else f"Cannot be analysed as it is: {facts['problem']}")
    say_rows(rows)
    say()
