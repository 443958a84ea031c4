"""``closecall fit-behaviour``."""

from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options
from closecall.cli.output import command, progress_bar, say, say_json, say_next, say_rows
from closecall.core import files
from closecall.core.errors import ErrorCode, InputError


def fit_behaviour(
    inputs: options.Inputs,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The behaviour file to write.")
    ] = Path("behaviour.yaml"),
    source: Annotated[
        str, typer.Option(metavar="TEXT", help="What the file should say that it rests on.")
    ] = "",
    config: options.Config = None,
    overrides: options.Overrides = None,
    objects: options.Objects = None,
    odometry: options.Odometry = None,
    json: options.Json = False,
) -> None:
    """Fit the distributions that the risk predicts with to the tracks in recordings."""
    from closecall.core.notes import Notes, by_name
    from closecall.io import find_inputs, open_input
    from closecall.metrics import load_behaviour
    from closecall.metrics.behaviour_fit import MIN_SAMPLES, BehaviourFit
    from closecall.present.phrases import note_rows
    from closecall.tracking import PassTracker

    settings = options.settings_from(config, overrides, objects, odometry)
    before = load_behaviour(settings.risk.behaviour)
    paths = find_inputs(inputs)
    out = options.guard(settings, *paths, config).claim(output, files.BEHAVIOUR)
    fit, notes = BehaviourFit(settings), Notes()
    with progress_bar() as bar:
        sources = (open_input(path, settings) for path in bar.track(paths, description="inputs"))
        for recording in (each for source in sources for each in source.everything()):
            tracker, broken = PassTracker(settings, notes, recording.zero_is_unset), False
            for tracked, stretch in tracker.feed(recording.batches(notes)):
                if not stretch.replay:
                    fit.add(tracked, stretch.fresh or broken)
                broken = stretch.replay
    models = fit.fitted(source or ", ".join(path.name for path in paths))
    samples = fit.samples()
    if not models:
        raise InputError(
            "too little to fit",
            f"A class needs {MIN_SAMPLES} states at like speeds, of moving tracks that last over a"
            f" second; all classes together have {sum(samples.values())}. Give more recordings.",
            code=ErrorCode.TOO_LITTLE,
            origin=", ".join(map(str, inputs)),
        )
    with out.text() as file:
        file.write(before.model_copy(update=models).to_yaml())
    if json:
        result = {"output": str(output), "samples": samples, "fitted": list(models)}
        say_json(result | {"notes": by_name(notes)})
        return
    say(f"{output} now holds the behaviour of {' and '.join(models)} tracks as fitted to yours.")
    say_rows(
        [
            [name, f"{count:,} samples", "fitted" if name in models else "too few: left as it was"]
            for name, count in samples.items()
        ]
    )
    say_rows(note_rows(by_name(notes)))
    say_next((command("analyze", "INPUT", "--set", f"risk.behaviour={output}"), "use it"))
