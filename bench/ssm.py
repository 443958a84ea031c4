"""Conflicts against those of SUMO's SSM device, on a crossroads and a merge. Needs eclipse-sumo."""

import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from closecall.io import open_input
from closecall.metrics import load_behaviour
from closecall.pipeline import analyze
from closecall.settings import load_settings

from harness import table

SECONDS, SEEDS, LENGTH, WIDTH = 600, range(1, 3), 5.0, 1.8
SLACK = 3.0  # s around the time that SSM gives an encounter
DRIVER = (
    f'<vType id="car" length="{LENGTH}" width="{WIDTH}" sigma="0.5" speedDev="0.15"'
    ' impatience="0.5" jmTimegapMinor="0.5"/>'
)
ARMS = {"W": (-150, 0), "E": (150, 0), "N": (0, 150), "S": (0, -150)}
NETWORKS = {
    "Crossroads": (
        ARMS,
        [(a, b, 1 + (arm in "WE"), 13.9) for arm in ARMS for a, b in ((arm, "C"), ("C", arm))],
        {
            (a, b): 0.05 if a + b in ("WE", "EW", "NS", "SN") else 0.012
            for a in ARMS
            for b in ARMS
            if a != b
        },
    ),
    "Merge": (
        {"W": (-300, 0), "R": (-280, -60), "E": (300, 0)},
        [("W", "C", 2, 22), ("R", "C", 1, 22), ("C", "E", 2, 22)],
        {("W", "E"): 0.2, ("R", "E"): 0.1},
    ),
}


def run(program, *arguments):
    path = Path(sys.executable).with_name(program)
    subprocess.run(
        [path if path.exists() else program, *map(str, arguments)], check=True, capture_output=True
    )


def build(folder, network, seconds=SECONDS):
    """Write a network and its routes, and return the arguments that run them."""
    nodes, edges, flows = network
    files = {
        "nodes": [
            f'<node id="{n}" x="{x}" y="{y}"/>' for n, (x, y) in (nodes | {"C": (0, 0)}).items()
        ],
        "edges": [
            f'<edge id="{a}{b}" from="{a}" to="{b}" priority="{rank}" speed="{speed}"/>'
            for a, b, rank, speed in edges
        ],
        "routes": [DRIVER]
        + [
            f'<flow id="{a}{b}" type="car" from="{a}C" to="C{b}" end="{seconds}"'
            f' probability="{chance}" departSpeed="max"/>'
            for (a, b), chance in flows.items()
        ],
    }
    for name, lines in files.items():
        (folder / name).write_text(f"<{name}>{''.join(lines)}</{name}>")
    run(
        "netconvert",
        "-n",
        folder / "nodes",
        "-e",
        folder / "edges",
        "-o",
        folder / "net",
        "--no-turnarounds",
    )
    return "-n", folder / "net", "-r", folder / "routes", "--step-length", 0.1, "--precision", 3


def device(folder):
    return (
        "--device.ssm.probability", 1, "--device.ssm.measures", "TTC DRAC PET",
        "--device.ssm.file", folder / "ssm.xml",
    )  # fmt: skip


def simulate(folder, network, seed):
    output = "--fcd-output", folder / "fcd.xml", *device(folder)
    run("sumo", *build(folder, network), "--seed", seed, *output)


def logged(folder):
    """SSM's conflicts, a row for each pair of vehicles and encounter."""
    rows = []
    for each in ET.parse(folder / "ssm.xml").getroot().iter("conflict"):
        row = {"pair": frozenset((each.get("ego"), each.get("foe")))}
        row |= {"begin": float(each.get("begin")), "end": float(each.get("end"))}
        for name, tag in (("ttc", "minTTC"), ("drac", "maxDRAC"), ("pet", "PET")):
            found = each.find(tag).attrib
            row[name] = float(found["value"].replace("NA", "nan"))
            row[f"{name}_type"] = int(found["type"].replace("NA", "0"))
        code = row["pet_type" if row["pet"] < 2 else "ttc_type" if row["ttc"] < 3 else "drac_type"]
        row["type"] = (
            "following" if code <= 4 else "merging" if code <= 8 or code == 19 else "crossing"
        )
        if not any(
            r["pair"] == row["pair"] and r["begin"] <= row["end"] and row["begin"] <= r["end"]
            for r in rows
        ):
            rows.append(row)
    return rows


def found(path):
    settings = load_settings(None, ["risk.enabled=false"])
    rows = []
    for recording in open_input(path, settings).recordings("all"):
        result = analyze(recording, settings, load_behaviour())
        for each in [*result.listed("conflict"), *result.listed("collision")]:
            rows.append(
                each._asdict()
                | each.values
                | {"pair": frozenset((recording.ego, each.object_id)), "time": each.stamp / 1e9}
            )
    return rows


def compare(network):
    theirs, extra = [], []
    for seed in SEEDS:
        with tempfile.TemporaryDirectory() as name:
            simulate(folder := Path(name), network, seed)
            ssm, ours = logged(folder), found(folder / "fcd.xml")
        for row in ssm:
            same = [
                c
                for c in ours
                if c["pair"] == row["pair"]
                and row["begin"] - SLACK <= c["time"] <= row["end"] + SLACK
            ]
            pets = [c["pet"] for c in same if c.get("pet", np.inf) < np.inf]
            own = min((c.get("ttc_2d", np.inf) for c in same), default=np.nan)
            theirs.append(
                row
                | {
                    "found": bool(same),
                    "own_ttc": own,
                    "own_pet": min(pets, default=np.nan),
                    "seed": seed,
                }
            )
            for each in same:
                each["matched"] = True
        extra += {c["pair"]: c | {"seed": seed} for c in ours if "matched" not in c}.values()
    return pd.DataFrame(theirs), pd.DataFrame(extra)


if __name__ == "__main__":
    results = {name: compare(network) for name, network in NETWORKS.items()}
    table(
        ["Road", "SSM's type", "Logged", "Found"],
        [
            [name, kind, len(own), f"{own.found.sum()} ({own.found.mean():.0%})"]
            for name, (theirs, _) in results.items()
            for kind, own in [*theirs.groupby("type"), ("all", theirs)]
        ],
    )
    table(
        ["Road", "Extra pairs, by closecall's type"],
        [
            [name, dict(Counter(extra.get("type", [])).most_common())]
            for name, (_, extra) in results.items()
        ],
    )
    every = pd.concat([theirs for theirs, _ in results.values()])
    following = every.query("type == 'following' and ttc < 3 and found")
    off = (following.own_ttc - following.ttc).abs().quantile([0.5, 0.9, 1]).round(3)
    table(["Following TTCs of both", "Median difference", "90 %", "Most"], [[len(following), *off]])
    both = pd.concat([theirs for theirs, _ in results.values()]).dropna(subset=["pet", "own_pet"])
    both["difference"] = both.own_pet - both.pet
    spread = both.difference.quantile([0, 0.05, 0.5, 0.95, 1])
    table(
        ["PETs of both", "Least", "5 %", "Median", "95 %", "Most"], [[len(both), *spread.round(2)]]
    )
    largest = both.sort_values("difference", key=abs).tail(5)
    table(
        ["Pair", "SSM's PET", "closecall's"],
        [[" and ".join(sorted(r.pair)), r.pet, round(r.own_pet, 2)] for r in largest.itertuples()],
    )
