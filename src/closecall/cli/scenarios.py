"""``closecall scenarios risk`` and ``closecall scenarios accelerate``."""

import csv
from collections.abc import Sequence
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from closecall.cli import options
from closecall.cli.output import complain, progress_bar, say, say_json, say_rows
from closecall.support import files
from closecall.support.errors import InputError

if TYPE_CHECKING:
    from closecall.scenarios.cases import Case


class Category(str, Enum):
    """De Gelder's categories."""

    LVD = "lvd"
    CUT_IN = "cut-in"
    ASV = "asv"


class Scenario(str, Enum):
    """Zhao's scenarios."""

    CAR_FOLLOWING = "car-following"
    CUT_IN = "cut-in"
    THREE_CAR = "three-car"


class Method(str, Enum):
    """The ways to make a rare event common."""

    PRUNING = "pruning"
    IMPORTANCE = "importance"
    CROSS_ENTROPY = "cross-entropy"
    MEAN_SHIFT = "mean-shift"
    CRUDE = "crude"


class Event(str, Enum):
    """What is counted."""

    CRASH = "crash"
    CONFLICT = "conflict"
    INJURY = "injury"


Controller = Annotated[
    str,
    typer.Option(metavar="NAME", help="acc, pid, aeb-a, aeb-b, careful, fuzzy, or module:object."),
]
Seed = Annotated[int, typer.Option(min=0, help="The same seed gives the same result.")]
Keep = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Keep the result in this store, for its report.")
]
Cases = Annotated[
    Path | None, typer.Option(metavar="OUT.csv", help="Write the likeliest events as a table.")
]
BagOut = Annotated[
    Path | None, typer.Option(metavar="BAG", help="Write the likeliest events as a bag to replay.")
]


def risk(
    category: Annotated[Category, typer.Argument(case_sensitive=False)],
    source: Annotated[Path, typer.Argument(metavar="TABLE|STORE", help="The scenarios seen.")],
    hours: Annotated[float | None, typer.Option(help="The driving that a table is from.")] = None,
    controller: Controller = "acc",
    runs: Annotated[int, typer.Option(min=100, max=10**7, help="In each of two stages.")] = 10_000,
    bootstraps: Annotated[int, typer.Option(min=20, max=10**5, help="Resamples.")] = 1000,
    min_time: Annotated[
        float | None, typer.Option(max=1000, help="Simulate each run for at least these seconds.")
    ] = None,
    seed: Seed = 0,
    store: Keep = None,
    cases: Cases = None,
    bag_out: BagOut = None,
    settings: options.WhichSettings = None,
    overrides: options.TableOverrides = None,
    where: options.Where = None,
    json: options.Json = False,
) -> None:
    """Estimate a controller's crashes per hour in one category of scenario."""
    from closecall.answers.observed import read_observed
    from closecall.report import scenario_words as words
    from closecall.scenarios.risk import CATEGORIES, Study, estimate_risk

    options.check_number("hours", hours, positive=True)
    options.check_number("min-time", min_time, positive=True)
    table, bag = _claim(store, cases, bag_out, source, controller)
    with progress_bar() as bar:
        bar.add_task("simulating", total=None)
        kind, given = CATEGORIES[category.value], options.settings_from(None, overrides)
        seen = read_observed(source, kind, hours, options.selection(settings, where), given)
        answer, found = estimate_risk(
            kind, seen, Study(controller, runs, bootstraps, seed, min_time)
        )
    title = words.risk_title(answer)
    notes = _write(answer, found, "risk", title, store, table, bag)
    if json:
        say_json(answer)
    else:
        say(f"{title}: {words.risk_headline(answer)}")
        say_rows(words.risk_details(answer) + notes)
    for warning in answer["warnings"]:
        complain(warning, "warning")


def accelerate(
    scenario: Annotated[Scenario, typer.Argument(case_sensitive=False)],
    method: Annotated[
        Method | None, typer.Option(case_sensitive=False, help="By default the best that applies.")
    ] = None,
    event: Annotated[Event, typer.Option(case_sensitive=False)] = Event.CRASH,
    controller: Controller = "",
    drivers: Annotated[
        Path | None, typer.Option(metavar="FILE", help="From `closecall scenarios fit`.")
    ] = None,
    steps: Annotated[
        int | None, typer.Option(min=2, max=1000, metavar="K", help="Of 0.3 s; by default 119.")
    ] = None,
    linear: Annotated[bool, typer.Option("--linear", help="Turn saturation off.")] = False,
    half_width: Annotated[float, typer.Option(help="Stop at this relative precision.")] = 0.2,
    max_runs: Annotated[int, typer.Option(min=10, help="Give up, and exit with 3.")] = 1_000_000,
    tilt: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="TTC RANGE", help="Of importance sampling; by default 0.8 0.3."),
    ] = None,
    prune: Annotated[
        float | None, typer.Option(metavar="SHARE", help="What pruning removes; by default 0.995.")
    ] = None,
    seed: Seed = 0,
    store: Keep = None,
    cases: Cases = None,
    bag_out: BagOut = None,
    json: options.Json = False,
) -> None:
    """Estimate the probability of a rare crash from thousands of runs."""
    from closecall.report import scenario_words as words
    from closecall.scenarios import rare

    if tilt and not all(0 <= each <= 3 for each in tilt):
        raise InputError("--tilt takes two numbers from 0 to 3, such as 0.8 0.3.")
    table, bag = _claim(store, cases, bag_out, drivers, controller)
    request = rare.Request(
        scenario.value, method.value if method else "", event.value, controller, steps, linear,
        half_width, max_runs, seed, tilt, prune,
    )  # fmt: skip
    with progress_bar() as bar:
        bar.add_task("simulating", total=None)
        answer, found = rare.accelerate(request, rare.load_drivers(drivers))
    title = words.rare_title(answer)
    notes = _write(answer, found, "accelerate", title, store, table, bag)
    if json:
        say_json(answer)
    else:
        say(f"{title}\n{words.rare_headline(answer)}")
        say_rows(words.rare_details(answer) + notes)
        if answer["biased"]:
            say()
            say_rows(words.ranking_rows(answer))
    if not answer["converged"]:
        if json:
            complain(words.rare_headline(answer), "warning")
        raise typer.Exit(options.NOT_SHOWN)


def _claim(
    store: Path | None, table: Path | None, bag: Path | None, source: Path | None, controller: str
) -> tuple[files.Output | None, files.Output | None]:
    from closecall.store import is_store

    where = controller.rpartition(":")[0]
    code = Path(where if where.endswith(".py") else where.replace(".", "/") + ".py")
    # A study may be kept in the store that it started from.
    guard = files.Guard(code, None if store and is_store(store) else source)
    options.claim_store(guard, store)
    guard = files.Guard(code, source, store)
    return guard.claim(table, files.CASES), guard.claim(bag, files.BAG)


def _write(
    answer: dict[str, Any],
    cases: "Sequence[Case]",
    kind: str,
    title: str,
    store: Path | None,
    table: files.Output | None,
    bag: files.Output | None,
) -> list[list[str]]:
    """Add the cases to the answer, write what was asked for, and return rows that say so."""
    from closecall.store import Store
    from closecall.store.studies import save_study

    rows = []
    answer["cases"] = [case.facts for case in cases]
    if store:
        with Store(store, write=True) as opened:
            save_study(opened, kind, title, answer | {"cases": [case.sketch() for case in cases]})
        rows.append(["Kept", f"in {store}. Next: closecall report {store}"])
    if (table or bag) and not cases:
        complain("No run had the event, so there is no case to write.", "warning")
    if table and cases:
        with table.text() as file:
            writer = csv.DictWriter(file, list(cases[0].facts))
            writer.writeheader()
            writer.writerows(answer["cases"])
        rows.append(["Wrote", f"{len(cases)} cases to {table.path}"])
    if bag and cases:
        from closecall.simulate import write_bag
        from closecall.simulate.cases import scenes_of

        with bag.draft() as draft:
            write_bag(draft, scenes_of(cases))
        rows.append(["Wrote", f"{len(cases)} cases to the bag {bag.path}"])
    return rows
