"""How well the risk tells danger from calm, and the paths fit driving. Needs CLOSECALL_DATA."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from closecall.core.frames import HEADING, LATERAL, SECOND, SPEED, X, Y
from closecall.core.measures import COLUMN, severity
from closecall.io import open_input
from closecall.metrics import COUNTED, Assessor, load_behaviour
from closecall.metrics.explain import swept_edges
from closecall.pipeline import analyze

from crashes import IMPACT, TYPES, Crash
from harness import table
from helpers import Run, settings

DATA, BEHAVIOUR = Path(os.environ["CLOSECALL_DATA"]), load_behaviour()
PAPER = {"threat__path": "arc", "risk__reactions": False}
FORMS = {"The paper's form": PAPER, "Default": {}}


def steps_of(path, **values):
    steps, given = [], settings(**values)
    analyze(open_input(path, given).recordings(None)[0], given, BEHAVIOUR, steps.append)
    return [step.listed() for step in steps]


def auc(pairs):
    ranks, count = rankdata(np.ravel(pairs, "F")), len(pairs)
    return (ranks[:count].mean() - (count + 1) / 2) / count


def danger_and_calm():
    """Each coded event, against an equally long stretch that ends 10 s before it."""
    index = pd.read_csv(DATA / "hundred_car/index.csv").sort_values("event")
    scored = {
        ("2-D TTC", "ttc_2d"): {},
        ("Risk, the paper's form", "risk"): PAPER,
        ("Risk", "risk"): {},
    }
    scores = {}
    for (name, measure), values in scored.items():
        pairs = []
        for event in index.itertuples():
            steps = steps_of(
                DATA / f"hundred_car/{event.severity.lower()}/{event.event}.csv.gz", **values
            )
            time = np.concatenate([step.tracked.scenes.stamp for step in steps]) / SECOND
            worst = severity(
                measure,
                np.concatenate([s.threats.frames[COUNTED, :, COLUMN[measure]] for s in steps]),
            )
            calm = -np.inf if measure == "ttc_2d" else 0.0
            spans = (0, event.end), (-10 - event.end, -10)
            pairs.append([worst[(time >= a) & (time <= b)].max(initial=calm) for a, b in spans])
        scores[name] = np.array(pairs)
    halves = {"for choosing": slice(0, None, 2), "held out": slice(1, None, 2)}
    table(
        ["AUC", *halves],
        [
            [name, *(f"{auc(own[half]):.3f}" for half in halves.values())]
            for name, own in scores.items()
        ],
    )
    risk, plain = (scores[name][halves["held out"]] for name in ("Risk", "2-D TTC"))
    draws = np.random.default_rng(0).integers(len(risk), size=(2000, len(risk)))
    low, high = np.quantile([auc(risk[d]) - auc(plain[d]) for d in draws], [0.025, 0.975])
    print(f"Held out, the risk less 2-D TTC: {low:.3f} to {high:.3f} at 95 %.")
    print(f"Events without any risk: {(risk[:, 0] == 0).mean():.0%}.\n")


def paths():
    """How far the front bumper is, after 3 s of real driving, from where each path puts it."""
    drives, rows = [*sorted(DATA.glob("kitti/truth/*")), *sorted(DATA.glob("argoverse2/*"))], []
    for name, values in FORMS.items():
        rules, errors = Assessor(settings(**values), BEHAVIOUR).setup.rules, ([], [])
        for number, path in enumerate(drives):
            for step in steps_of(path, risk__enabled=False, **values):
                scenes = step.tracked.scenes
                ego = scenes.ego
                centre = ego[:, X] + 1j * ego[:, Y]
                front, way = (
                    centre + ego[:, -2] / 2 * np.exp(1j * ego[:, HEADING]),
                    np.append(0, abs(np.diff(centre)).cumsum()),
                )
                for frame in np.flatnonzero(np.hypot(ego[:-30, SPEED], ego[:-30, LATERAL]) > 2):
                    x, y = np.mean(
                        swept_edges(scenes, frame, way[frame + 30] - way[frame], rules), axis=0
                    )[-1]
                    errors[number % 2].append(abs(complex(x, y) - front[frame + 30]))
        rows.append(
            [name, *(f"{np.mean(e):.2f} m, {np.mean(np.array(e) > 1.75):.1%}" for e in errors)]
        )
    table(["Mean error, and share over 1.75 m", "for choosing", "held out"], rows)


def warnings():
    """The crashes in which the risk has passed 0.5 a second before the contact."""
    rows = [
        [
            kind,
            *(
                sum(
                    Run(
                        Crash(kind, seed).through().query(f"time <= {IMPACT - 1}"), **values
                    ).frames.risk.max()
                    > 0.5
                    for seed in range(100)
                )
                for values in FORMS.values()
            ),
        ]
        for kind in TYPES
    ]
    table(["Of 100 seeded crashes", *FORMS], rows)


danger_and_calm()
paths()
warnings()
