"""``closecall simulate`` and ``closecall demo``."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options, scenarios
from closecall.cli.analyze import analyze
from closecall.cli.evt import evt
from closecall.cli.mtbf import mtbf
from closecall.cli.output import progress_bar, say, say_json
from closecall.cli.perception import perception
from closecall.cli.report import report
from closecall.support.errors import InputError
from closecall.support.notes import counted

Hours = Annotated[float, typer.Option(min=0.001, max=1000, help="How long to drive.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same traffic.")]
_MARK = ".closecall-demo"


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
    from closecall.scene import Scenes
    from closecall.simulate import Sensor, Traffic, write_bag

    if bag.exists():
        raise InputError(f"{bag}: exists already. Name a new folder for the bag.")
    with progress_bar() as bar:
        task = bar.add_task("simulating", total=hours * 3600)
        traffic = Traffic(seed, objects)

        def batches() -> Iterator[Scenes]:
            for scenes in traffic.run(hours * 3600):
                bar.advance(task, len(scenes) / traffic.rate)
                yield scenes

        write_bag(bag, batches(), Sensor(seed) if sensor else None)
    if json:
        say_json({"bag": str(bag), "hours": hours, "crashes": traffic.crashes})
    else:
        crashes = counted(traffic.crashes, "crash")
        say(f"Wrote {hours:g} h of simulated driving, with {crashes}, to {bag}")


def demo(
    folder: Annotated[Path, typer.Argument(help="Where to put bag, store and report.")] = Path(
        "demo"
    ),
    hours: Hours = 5.0,
    seed: Seed = 0,
) -> None:
    """Simulate a drive and a sensor, run every estimate on them, and report."""
    from closecall.simulate.bag import OBJECTS_TOPIC, TRUTH_TOPIC

    bag, store, page = folder / "drive", folder / "peaks.db", folder / "report.html"
    sensed = folder / "sensor"
    if (folder / _MARK).exists():
        for each in (bag, sensed):
            shutil.rmtree(each, ignore_errors=True)
        store.unlink(missing_ok=True)
    elif any(each.exists() for each in (bag, sensed, store, page)):
        raise InputError(f"{folder}: holds files that the demo did not write. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _MARK).touch()

    say("Everything below is SIMULATED. The first run also compiles, for about 40 s.")
    say(f"\n$ closecall simulate {bag} --hours {hours:g} --seed {seed}")
    simulate(bag, hours, seed)
    say(f"\n$ closecall analyze {bag} --store {store}")
    analyze([bag], store)
    say(f"\n$ closecall evt {store}")
    evt(store)
    short = max(hours / 5, 0.001)
    say(f"\n$ closecall simulate {sensed} --hours {short:g} --seed {seed + 1} --sensor")
    simulate(sensed, short, seed + 1, sensor=True)
    topics = f"--truth-objects {TRUTH_TOPIC} --objects {OBJECTS_TOPIC}"
    say(f"\n$ closecall perception {sensed} {topics} --store {store}")
    perception(sensed, None, store, TRUTH_TOPIC, OBJECTS_TOPIC)
    say(f"\n$ closecall mtbf {store}")
    mtbf(store)
    say(f"\n$ closecall scenarios risk lvd {store} --store {store}")
    try:
        scenarios.risk(scenarios.Category.LVD, store, store=store)
    except InputError as error:  # a short demo has too few
        say(str(error))
    say(f"\n$ closecall scenarios accelerate cut-in --store {store}")
    scenarios.accelerate(scenarios.Scenario.CUT_IN, store=store)
    say(f"\n$ closecall report {store} -o {page}")
    report(store, page)
