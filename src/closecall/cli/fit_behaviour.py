"""``closecall fit-behaviour``."""

from pathlib import Path
from typing import Annotated

import typer

from closecall.cli import options
from closecall.cli.output import progress_bar, say, say_json, say_rows
from closecall.errors import InputError
from closecall.files import refuse_overwrite, replacing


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
    from closecall.fit_behaviour import MIN_SAMPLES, BehaviourFit
    from closecall.notes import Note, by_name
    from closecall.sources import find_inputs, open_input
    from closecall.threat import load_behaviour

    settings = options.settings_from(config, overrides, objects, odometry)
    before = load_behaviour(settings.risk.behaviour)
    paths = find_inputs(inputs)
    refuse_overwrite(output, [*paths, config])
    fit = BehaviourFit(settings)
    with progress_bar() as bar:
        for path in bar.track(paths, description="inputs"):
            fit.add(open_input(path, settings).everything())
    models = fit.fitted(source or ", ".join(path.name for path in paths))
    samples = fit.samples()
    if not models:
        raise InputError(
            f"{', '.join(map(str, inputs))}: too little to fit. A class needs {MIN_SAMPLES} states"
            f" at like speeds, of moving tracks that last over a second; all classes together have"
            f" {sum(samples.values())}. Give more recordings."
        )
    with replacing(output) as file:
        file.write(before.model_copy(update=models).to_yaml())
    if json:
        result = {"output": str(output), "samples": samples, "fitted": list(models)}
        say_json(result | {"notes": by_name(fit.notes)})
        return
    say(f"Wrote {output}. Use it with --set risk.behaviour={output}")
    say_rows(
        [
            [name, f"{count:,} samples", "fitted" if name in models else "too few: left as it was"]
            for name, count in samples.items()
        ]
    )
    say_rows([[f"{fit.notes[note]:,}", note.value] for note in Note if fit.notes[note]])
