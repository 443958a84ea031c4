"""``closecall simulate`` and ``closecall demo``."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options, scenarios
from closecall.cli.analyze import analyze
from closecall.cli.mtbf import mtbf
from closecall.cli.output import progress_bar, say, say_json
from closecall.cli.perception import perception
from closecall.cli.rate import rate
from closecall.cli.report import report
from closecall.support import files
from closecall.support.errors import InputError
from closecall.support.notes import counted

Hours = Annotated[float, typer.Option(min=0.001, max=1000, help="How long to drive.")]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same traffic.")]
_NAMES = "drive", "sensor", "peaks.db", "report.html", ".closecall-demo"
_NOT_THE_DEMOS = """SELECT 1 FROM reviews UNION SELECT 1 FROM decisions
    UNION SELECT 1 FROM recordings WHERE id > 1 OR NOT simulated OR path NOT GLOB '*/drive'
    UNION SELECT 1 FROM comparisons WHERE id > 1 OR NOT simulated OR truth NOT GLOB '*/sensor*'
    UNION SELECT 1 FROM studies WHERE name NOT IN (
        'Crash in cut-in, controller aeb-b, by cross-entropy',
        'Lead vehicle decelerating, controller acc')"""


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

    bag.parent.mkdir(parents=True, exist_ok=True)
    with files.Guard().claim(bag, files.BAG).draft() as draft, progress_bar() as bar:
        task = bar.add_task("simulating", total=hours * 3600)
        traffic = Traffic(seed, objects)

        def batches() -> Iterator[Scenes]:
            for scenes in traffic.run(hours * 3600):
                bar.advance(task, len(scenes) / traffic.rate)
                yield scenes

        write_bag(draft, batches(), Sensor(seed) if sensor else None)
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
    bag, sensed, store, page, mark = (folder / name for name in _NAMES)
    if added := _added(bag, sensed, store, mark):
        raise InputError(
            f"{added}: holds something that the demo did not write, and a new demo would delete it."
            " Move it away, or name another folder."
        )
    folder.mkdir(parents=True, exist_ok=True)
    files.Guard().claim(page, files.REPORT)
    with files.renewing([bag, sensed, store, Path(f"{store}-journal"), mark]):
        mark.touch()
        _run(bag, sensed, store, page, hours, seed)
        mark.write_text("".join(f"{_digest(each)}\n" for each in _files(bag, sensed, store)))


def _files(*paths: Path) -> list[Path]:
    inside = (sorted(path.iterdir()) if path.is_dir() else [path] for path in paths)
    return [each for group in inside for each in group if each.is_symlink() or each.exists()]


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return f"{digest.hexdigest()}:{path.name}"


def _added(bag: Path, sensed: Path, store: Path, mark: Path) -> Path | None:
    """Find what a new demo would delete, and an earlier one did not leave so."""
    for path in (bag, sensed, store):
        if path.is_symlink() or (path.exists() and not mark.exists()):
            return path
    # The mark is empty after a demo that was killed, and after one of release 0.2.
    written = mark.read_text(errors="replace").split() if mark.exists() else []
    for path in _files(bag, sensed, store):
        if path.is_symlink() or not path.is_file():
            return path
        if not (_digest(path) in written if written else _seems_own(path)):
            return path
    return None


def _seems_own(path: Path) -> bool:
    from closecall.sources.bag import SIMULATED
    from closecall.store import Store, is_store

    if not is_store(path):
        about = path.with_name("metadata.yaml")
        own = path.name in (about.name, f"{path.parent.name}.mcap") and about.is_file()
        return own and SIMULATED.encode() in about.read_bytes()
    with Store(path) as store, store.transaction() as db:
        return not db.execute(_NOT_THE_DEMOS).fetchone()


def _run(bag: Path, sensed: Path, store: Path, page: Path, hours: float, seed: int) -> None:
    from closecall.simulate.bag import OBJECTS_TOPIC, TRUTH_TOPIC

    say("Everything below is SIMULATED. The first run also compiles, for a minute or two.")
    say(f"\n$ closecall simulate {bag} --hours {hours:g} --seed {seed}")
    simulate(bag, hours, seed)
    say(f"\n$ closecall analyze {bag} --store {store}")
    analyze([bag], store)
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
    say(f"\n$ closecall rate {store}")
    rate(store)
    say(f"\n$ closecall report {store} -o {page}")
    report(store, page)
