"""``closecall analyze``."""

from contextlib import ExitStack, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from closecall.cli import options
from closecall.cli.output import complain, printable, progress_bar, say, say_json
from closecall.errors import InputError
from closecall.files import refuse_overwrite, replacing

if TYPE_CHECKING:
    from rich.progress import Progress

    from closecall.cli.frames import FrameWriter
    from closecall.pipeline import Result
    from closecall.settings import Settings
    from closecall.sources import Recording
    from closecall.threat import Behaviour


def analyze(
    inputs: options.Inputs,
    store: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keep peaks and exposure in this store.")
    ] = None,
    frames: Annotated[
        Path | None, typer.Option(metavar="OUT.csv", help="Write every frame's measures.")
    ] = None,
    bag_out: Annotated[
        Path | None,
        typer.Option(
            metavar="BAG", help="Write one recording's threats and overlay as an MCAP bag."
        ),
    ] = None,
    config: options.Config = None,
    overrides: options.Overrides = None,
    ego: options.EgoId = None,
    objects: options.Objects = None,
    odometry: options.Odometry = None,
    json: options.Json = False,
) -> None:
    """Measure the threats in recordings, and name the worst moments."""
    from closecall.cli.frames import FrameWriter
    from closecall.cli.summary import Summary
    from closecall.sources import find_inputs
    from closecall.store import Store, save
    from closecall.threat import load_behaviour

    settings = options.settings_from(config, overrides, objects, odometry)
    behaviour = load_behaviour(settings.risk.behaviour)
    paths = find_inputs(inputs)
    refuse_overwrite(frames, [*paths, store, config])
    if bag_out and (len(paths) > 1 or ego == "all"):
        raise InputError(f"{bag_out}: a bag holds one recording. Give one input and one ego.")
    if bag_out and bag_out.exists():
        raise InputError(f"{bag_out}: exists already. Name a new folder or .mcap file for the bag.")
    summary, failed, replaced, mixed = Summary(settings.risk.enabled), [], 0, False
    with ExitStack() as stack:
        options.check_store(store)
        writer = FrameWriter(stack.enter_context(replacing(frames))) if frames else None
        bar = stack.enter_context(progress_bar())
        overall = bar.add_task("inputs", total=len(paths), visible=len(paths) > 1)
        for path in paths:
            try:
                with writer.one_input() if writer else nullcontext():
                    results = _analyze_one(path, ego, settings, behaviour, writer, bag_out, bar)
            except InputError as error:
                complain(str(error))
                failed.append({"input": str(path), "error": str(error)})
                continue
            finally:
                bar.advance(overall)
            if store:
                with Store(store, write=True) as opened:
                    saved = save(opened, results, settings, behaviour)
                replaced, mixed = replaced + saved.replaced, saved.other_settings
                summary.warnings += [
                    f"{path}: seems to hold some of the same driving as {other} in the store. If"
                    " it does, that driving counts twice: analyse one of them into a new store."
                    for other in sorted(set(saved.overlaps))[:1]
                ]
            summary.check(results, settings)
            for recording, result in results:
                summary.add(recording, result)
        if not summary.recordings:
            raise typer.Exit(1)

    if mixed:
        summary.warnings.append(f"{store}: also holds results of other settings; they stay apart.")
    if json:
        say_json(summary.to_json() | {"replaced": replaced, "failed": failed})
    else:
        summary.show()
        again = f" ({replaced} replaced an earlier analysis)" if replaced else ""
        kept = f"Kept in {store}{again}. Next: closecall evt {store}"
        say("\n" + (kept if store else "Add --store FILE to keep the peaks for `closecall evt`."))
    for warning in summary.warnings:
        complain(warning, "warning")
    if failed:
        complain(f"{len(failed)} of {len(paths)} inputs could not be analysed; see above.")
        raise typer.Exit(1)


def _analyze_one(
    path: Path,
    ego: str | None,
    settings: "Settings",
    behaviour: "Behaviour",
    writer: "FrameWriter | None",
    bag_out: Path | None,
    bar: "Progress",
) -> "list[tuple[Recording, Result]]":
    from closecall import pipeline
    from closecall.sources import open_input
    from closecall.wire.bag_out import writing_bag

    recordings = open_input(path, settings).recordings(ego)
    task = bar.add_task(printable(path.name), total=sum(each.frames for each in recordings))

    def run(recording: "Recording") -> "tuple[Recording, Result]":
        def observe(step: pipeline.Step) -> None:
            bar.advance(task, len(step.tracked.scenes))
            if writer:
                writer.write(recording, step.tracked, step.threats)
            if bag:
                bag.write(step)

        # A table's ego is given by its centre.
        offset = settings.ego.centre_offset if recording.objects else 0.0
        with writing_bag(bag_out, settings, behaviour, offset) if bag_out else nullcontext() as bag:
            return recording, pipeline.analyze(recording, settings, behaviour, observe)

    try:
        return [run(recording) for recording in recordings]
    finally:
        bar.remove_task(task)
