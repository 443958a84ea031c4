"""The commands, and the one place where errors become messages."""

import atexit
import gc
import sys
from typing import Annotated

import typer

from closecall.cli import (
    analyze,
    check,
    compare,
    demo,
    events,
    evt,
    export,
    fit_behaviour,
    fit_drivers,
    info,
    merge,
    mtbf,
    peaks,
    perception,
    rate,
    recordings,
    report,
    scenarios,
    settings,
)
from closecall.cli.output import complain
from closecall.support.errors import InputError, first_line
from closecall.support.version import __version__

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(analyze.analyze)
app.command()(check.check)
app.command()(info.info)
app.command()(events.events)
app.command()(rate.rate)
app.command()(evt.evt)
app.command()(compare.compare)
app.command()(peaks.peaks)
app.command()(export.export)
app.command()(perception.perception)
app.command()(mtbf.mtbf)
app.command()(report.report)
app.command()(recordings.recordings)
app.command()(merge.merge)
app.command()(fit_behaviour.fit_behaviour)
app.command()(settings.settings)
app.command()(demo.simulate)
app.command()(demo.demo)

_studies = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
_studies.command()(scenarios.risk)
_studies.command()(scenarios.accelerate)
_studies.command()(fit_drivers.fit)
app.add_typer(_studies, name="scenarios", help="Test a controller in simulated scenarios.")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"closecall {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """How close an automated vehicle is to a crash, and how often it would crash.

    An analysis tool, not a certified safety function.
    """


def main() -> None:
    """Run the command line."""
    # Loading the libraries makes a million lasting objects, which no collection needs to scan.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="closecall")
    except InputError as error:
        complain(str(error))
        sys.exit(1)
    except MemoryError:
        complain("the memory ran out. Give the command more, or split its input.")
        sys.exit(1)
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        complain(f"{where}{first_line(error)}. Check the path, its permissions and the free space.")
        sys.exit(1)
