"""Arguments that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from closecall.settings import Settings

Inputs = Annotated[
    list[Path],
    typer.Argument(metavar="INPUT...", help="ROS 2 bags, trajectory tables, or folders of them."),
]
Config = Annotated[Path | None, typer.Option(metavar="FILE", help="Settings, as YAML.")]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="One setting; may be repeated."),
]
EgoId = Annotated[
    str | None,
    typer.Option(metavar="ID|all", help="The ego's id in a table, or each vehicle in turn."),
]
Objects = Annotated[str | None, typer.Option(metavar="TOPIC", help="Topic of the object lists.")]
Odometry = Annotated[str | None, typer.Option(metavar="TOPIC", help="Topic of the ego's odometry.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, with null for infinity.")]


def settings_from(
    config: Path | None,
    overrides: list[str] | None,
    objects: str | None = None,
    odometry: str | None = None,
) -> "Settings":
    """Combine the file and the flags."""
    from closecall.settings import load_settings

    topics = {"objects": objects, "odometry": odometry}
    flags = [f"input.{name}={topic}" for name, topic in topics.items() if topic]
    return load_settings(config, [*(overrides or []), *flags])
