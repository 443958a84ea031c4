"""``closecall simulate``."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options
from closecall.cli.output import command, progress_bar, say, say_json, say_next
from closecall.core import files
from closecall.core.notes import counted

Hours = Annotated[float, typer.Option(min=0.001, max=1000, help="How long to drive.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same traffic.")]


def simulate(
    bag: Annotated[Path, typer.Argument(metavar="BAG", help="The bag's folder, not there yet.")],
    hours: Hours = 0.1,
    seed: Seed = 0,
    objects: Annotated[int, typer.Option(min=1, max=500, help="Vehicles around the ego.")] = 4,
    json: options.Json = False,
    sensor: Annotated[
        bool, typer.Option("--sensor", help="See it through a flawed sensor, and add the truth.")
    ] = False,
) -> None:
    """Write a bag of simulated traffic with fallible drivers."""
    crashes = write_drive(bag, hours, seed, objects, sensor)
    if json:
        say_json({"bag": str(bag), "hours": hours, "crashes": crashes})
    else:
        say(f"{bag} now holds {hours:g} h of SIMULATED driving, with {counted(crashes, 'crash')}.")
        say_next((command("info", bag), "what it holds"))


def write_drive(
    bag: Path, hours: float, seed: int, objects: int = 4, sensor: bool = False, lapses: float = 1.0
) -> int:
    """Write the bag, and return how often the ego crashed."""
    from closecall.core.frames import FrameBatch
    from closecall.simulate import Sensor, Traffic, write_bag

    bag.parent.mkdir(parents=True, exist_ok=True)
    with files.Guard().claim(bag, files.BAG).draft() as draft, progress_bar() as bar:
        task = bar.add_task("simulating", total=hours * 3600)
        traffic = Traffic(seed, objects, lapses=lapses)

        def batches() -> Iterator[FrameBatch]:
            for scenes in traffic.run(hours * 3600):
                bar.advance(task, len(scenes) / traffic.rate)
                yield scenes

        write_bag(draft, batches(), Sensor(seed) if sensor else None)
    return traffic.crashes
