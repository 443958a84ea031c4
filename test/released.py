"""Describe closecall's interface through its public surfaces, for test_released.py.

Run with a release on the PYTHONPATH, it writes released.yaml, and a store of that release's format
if there is none yet. Never run it to make a test pass.
"""

import contextlib
import dataclasses
import enum
import inspect
import io
import json
import os
import random
import re
import runpy
import shlex
import shutil
import sqlite3
import sys
import tempfile
import typing
import xml.etree.ElementTree as ET
from pathlib import Path
from unittest import mock

import typer.main
import yaml

import closecall
from closecall.cli.app import app

HERE = Path(__file__).resolve().parent
ROOT = Path(closecall.__file__).resolve().parents[2]
FACTS = HERE / "released.yaml"
TOPICS = (
    "--truth-objects /simulation/ground_truth/objects"
    " --objects /perception/object_recognition/tracking/objects"
)
QUICK = "--runs 300 --bootstraps 20"

WITH_JSON = [
    "simulate new --hours 0.001",
    "info bag",
    "info bag --objects /simulation/ground_truth/objects",
    "info drive.csv",
    "info format_2.db",
    "analyze drive.csv empty.csv --store analyzed.db",
    f"perception bag {TOPICS} --store compared.db",
    "evt format_2.db --compare --return-period 1000 --target-km 1",
    "evt values.csv --exposure 100 --critical 20 --target-km 1e9",
    "peaks format_2.db",
    "peaks reviewed.db --exclude WORST --reason ghost",
    "mtbf format_2.db",
    "mtbf mtbf_highway",
    "report format_2.db --target-km 1",
    "merge format_1.db format_2.db -o merged.db",
    "fit-behaviour bag --objects /simulation/ground_truth/objects",
    "settings",
    f"scenarios risk cut-in cut_ins.csv --hours 10 {QUICK}",
    "scenarios accelerate cut-in --event injury",
    "scenarios accelerate car-following --linear --steps 60",
    "scenarios accelerate car-following --method crude --max-runs 100",
    "scenarios accelerate three-car --prune 0.9999 --max-runs 100",
    "scenarios fit bag --objects /simulation/ground_truth/objects -o drivers.yaml",
    "scenarios fit following.csv --cut-ins cut_ins.csv --km 100 -o drivers.yaml",
]
WITHOUT_JSON = [
    "--version",
    "settings --config autoware",
    "settings --config carla",
    "analyze absent.csv",
    "settings --set ego.length=0",
    "settings --set no.such=1",
    "evt absent.db",
    "no-such-command",
    "analyze",
    "evt format_2.db --no-such-flag",
    "evt format_2.db --measure no-such",
    "evt format_2.db --target-km 1e9",
]
QUESTIONS = {
    1: ["info STORE", "evt STORE", "peaks STORE --top 2"],
    2: [
        "info STORE",
        "evt STORE",
        "evt STORE --threshold 0.15",
        "evt STORE --measure ttc --speed 60-120",
        "evt STORE --measure risk",
        "peaks STORE --top 2",
        "mtbf STORE",
        f"scenarios risk lvd STORE {QUICK}",
    ],
}


def run(line):
    """The exit status and the output of `closecall LINE`."""
    out, argv = io.StringIO(), ["closecall", *shlex.split(line)]
    with mock.patch.object(sys, "argv", argv), contextlib.redirect_stdout(out):
        try:
            runpy.run_module("closecall", run_name="__main__")
        except SystemExit as stop:
            return stop.code or 0, out.getvalue()
    return 0, out.getvalue()


def ask(line):
    status, out = run(f"{line} --json")
    assert status == 0, line
    return json.loads(out)


def store_of(version):
    return HERE / f"store/format_{version}.sqlite"


def write_inputs():
    """Fill the current folder with what the command lines above name."""
    for version in QUESTIONS:
        shutil.copy(store_of(version), f"format_{version}.db")
    shutil.copy(store_of(2), "reviewed.db")
    ask("simulate bag --hours 0.1 --seed 1 --sensor")
    draw = random.Random(0).uniform
    following, x, speed, gain = ["time,id,x,y,speed"], 0.0, 20.0, 0.0
    for step in range(1800):
        time = f"{0.1 * step:.1f}"
        following += [
            f"{time},ego,{x:.4f},0,{speed:.4f}",
            f"{time},lead,{x + 40:.4f},0,{speed:.4f}",
        ]
        x, speed = x + 0.1 * speed + 0.005 * gain, speed + 0.1 * gain
        if step % 3 == 2:
            gain = 0.4 + 0.8 * gain - 0.02 * speed + draw(-0.5, 0.5)
    tables = {
        "following.csv": following,
        "drive.csv": ["time,id,x,y,speed"]
        + [f"{t / 10},ego,{2 * t},0,20\n{t / 10},lead,{30 + t},0,10" for t in range(15)],
        "empty.csv": [],
        "values.csv": ["value"] + [f"{draw(0, 1) ** -0.2:.6f}" for _ in range(500)],
        "cut_ins.csv": ["gap,lead_speed,ego_speed"]
        + [f"{draw(4, 60):.3f},{draw(15, 30):.3f},{draw(20, 30):.3f}" for _ in range(120)],
    }
    for name, lines in tables.items():
        Path(name).write_text("\n".join(lines), "utf-8")


def _plain(value):
    if isinstance(value, enum.Enum):
        return value.value
    return str(value) if isinstance(value, Path) else value


def _types(hint):
    inner = typing.get_args(hint)
    return [kind for each in inner for kind in _types(each)] if inner else [hint]


def _parameter(parameter, hint):
    # From the annotation, because Typer's own classes for types differ between its versions.
    declared, info = typing.get_args(hint)[:2]
    kind, facts = _types(declared)[0], {}
    if issubclass(kind, enum.Enum):
        facts |= {"choices": [each.value for each in kind], "any_case": not info.case_sensitive}
    else:
        facts["takes"] = kind.__name__.lower()
    facts |= {"required": True} if parameter.required else {"default": _plain(parameter.default)}
    facts["values"] = "many" if parameter.multiple or parameter.nargs < 0 else parameter.nargs
    if info.min is not None or info.max is not None:
        facts["range"] = f"{info.min} to {info.max}"
    elif kind in (int, float):
        facts["range"] = "any"
    return facts


def commands(command=None, name="closecall"):
    command = command or typer.main.get_command(app)
    hints = typing.get_type_hints(command.callback, include_extras=True) if command.params else {}
    arguments, flags = [], {}
    for each in command.params:
        facts = _parameter(each, hints[each.name])
        if each.param_type_name == "argument":
            arguments.append(facts)
        else:
            flags |= {spelling: dict(facts) for spelling in (*each.opts, *each.secondary_opts)}
    found = {name: {"arguments": arguments, "flags": flags}}
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{name} {word}")
    return found


def settings():
    """From the commented file that `closecall settings` prints."""
    found, text = {}, run("settings")[1]
    allowed = re.findall(r"(?m)^ +# .*\((.*)\)\n +\w+:", text)
    defaults = [(f"{g}.{k}", v) for g, own in yaml.safe_load(text).items() for k, v in own.items()]
    for (name, default), words in zip(defaults, allowed, strict=True):
        found[name] = {"default": default}
        if re.match(r"-?[\d.]+ to ", words):
            found[name]["range"] = words
        elif re.fullmatch(r"\w+( or \w+)+", words) and not isinstance(default, bool):
            found[name]["choices"] = words.split(" or ")
    return found


def settings_id():
    ask("analyze drive.csv --store default.db")
    return ask("info default.db")["inputs"][0]["settings"][0]["id"]


def frames():
    ask("analyze drive.csv --frames frames.csv")
    return Path("frames.csv").read_text("utf-8").splitlines()[0].split(",")


def messages():
    def lines(file):
        bare = (line.partition("#")[0].split() for line in file.read_text("utf-8").splitlines())
        return [" ".join(words) for words in bare if words]

    return {file.stem: lines(file) for file in sorted(ROOT.glob("msg/*.msg"))}


def launch_files():
    found = {}
    for file in sorted(ROOT.glob("launch/*.xml")):
        root = ET.parse(file).getroot()
        found[file.name] = {
            "args": {
                arg.get("name"): {"default": arg.get("default")}
                if "default" in arg.attrib
                else {"required": True}
                for arg in root.findall("arg")
            },
            "nodes": [f"{node.get('pkg')}/{node.get('exec')}" for node in root.iter("node")],
            "includes": [Path(each.get("file")).name for each in root.iter("include")],
        }
    return found


def executables():
    text = (ROOT / "CMakeLists.txt").read_text("utf-8")
    (package,) = re.findall(r"project\((\w+)", text)
    return [f"{package}/{n}" for n in re.search(r"foreach\(node ([^)]*)\)", text)[1].split()]


def python():
    found = {}
    for name in closecall.__all__:
        thing, facts = getattr(closecall, name), {}
        if callable(thing) and not inspect.isclass(thing):
            facts = {"arguments": [], "keywords": {}}
            for each in inspect.signature(thing).parameters.values():
                own = (
                    {"required": True} if each.default is each.empty else {"default": each.default}
                )
                if each.kind is each.KEYWORD_ONLY:
                    facts["keywords"][each.name] = own
                else:
                    facts["arguments"].append({"name": each.name, "kind": each.kind.name} | own)
        elif inspect.isclass(thing):
            facts = {"bases": [base.__name__ for base in thing.__mro__[1:]]}
            if dataclasses.is_dataclass(thing):
                facts["fields"] = [field.name for field in dataclasses.fields(thing)]
        found[name] = facts
    return found


def keys(value, path="", found=None):
    """The keys under each path. `[]` stands for any item of a list."""
    found = {} if found is None else found
    if isinstance(value, dict):
        for key, each in value.items():
            if key not in found.setdefault(path or ".", []):
                found[path or "."].append(key)
            keys(each, f"{path}.{key}", found)
    elif isinstance(value, list | tuple):
        for each in value:
            keys(each, f"{path}[]", found)
    return found


def python_keys():
    assessment = closecall.assess(closecall.read("drive.csv"))
    values = [float(line) for line in Path("values.csv").read_text("utf-8").split()[1:]]
    return {
        "assess": keys({"frames": assessment.frames, "peaks": assessment.peaks}),
        "estimate of a store": keys(closecall.estimate("format_2.db")),
        "estimate of values": keys(closecall.estimate(values, km=100, critical=20)),
    }


def outcome(line):
    if "WORST" in line:
        line = line.replace("WORST", ask("peaks format_2.db --top 1")["peaks"][0]["id"])
    status, out = run(f"{line} --json")
    return {"status": status, "keys": keys(json.loads(out))}


def figures(value, path=""):
    """An answer's numbers and verdicts by path, without prose; of a list, the first three."""
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value[:3])
        inner = (figures(each, f"{path}.{key}".lstrip(".")) for key, each in items)
        return {name: figure for each in inner for name, figure in each.items()}
    if isinstance(value, str) and not path.endswith(("id", "verdict", "status")):
        return {}
    if isinstance(value, float):
        value = float(f"{value:.9g}")
    return {} if value is None else {path: value}


def answer(question, store):
    found = ask(question.replace("STORE", str(store)))
    if question.startswith("scenarios"):  # the rest is drawn at random
        found = {key: found[key] for key in ("hours", "exposure_per_hour", "sigma_exposure")}
    return figures(found)


SECTIONS = {
    each.__name__: each
    for each in (
        *(commands, settings, settings_id, frames, messages, launch_files, executables),
        *(python, python_keys),
    )
}


def write_store():
    """A small store of simulated driving with rows in every table."""
    ask("simulate drive --hours 1.5")
    ask("simulate sensor --hours 0.2 --seed 1 --sensor")
    ask("analyze drive --store s.db")
    ask(f"analyze sensor --store s.db --objects {TOPICS.split()[-1]}")
    ask(f"perception sensor {TOPICS} --store s.db")
    ask(f"scenarios risk lvd s.db {QUICK} --store s.db")
    ask("scenarios accelerate cut-in --store s.db")
    held = ask("peaks s.db")
    ask(f"peaks s.db --exclude {held['peaks'][1]['id']} --reason 'change of lead'")
    ask(f"peaks s.db --restore {held['left_out'][0]['id']} --reason real")
    with contextlib.closing(sqlite3.connect("s.db", isolation_level=None)) as db:
        # Scenes are most of a store's size, so only a few of each kind stay.
        worst = "SELECT rowid, max(severity) FROM clips WHERE measure = 'btn' GROUP BY aside"
        db.execute(f"DELETE FROM clips WHERE rowid NOT IN (SELECT rowid FROM ({worst}))")
        first = "SELECT min(rowid) FROM errors WHERE clip IS NOT NULL GROUP BY type"
        db.execute(f"UPDATE errors SET clip = NULL WHERE rowid NOT IN ({first})")
        for name, text in db.execute("SELECT name, answer FROM studies").fetchall():
            study = json.loads(text)
            del study["cases"][2:]
            db.execute("UPDATE studies SET answer = ? WHERE name = ?", [json.dumps(study), name])
        for place in (
            "recordings.path",
            "progress.path",
            "comparisons.truth",
            "comparisons.perceived",
        ):
            table, column = place.split(".")
            query = f"UPDATE {table} SET {column} = replace({column}, ?, '/simulated')"
            db.execute(query, [str(Path.cwd())])
        (version,) = db.execute("PRAGMA user_version").fetchone()
        if not store_of(version).exists():
            db.execute("VACUUM INTO ?", [str(store_of(version))])


def write_facts():
    write_inputs()
    facts = {name: describe() for name, describe in SECTIONS.items()}
    facts["json"] = {line: outcome(line) for line in WITH_JSON}
    facts["statuses"] = {line: run(line)[0] for line in WITHOUT_JSON}
    facts["stores"] = {
        version: {question: answer(question, f"format_{version}.db") for question in questions}
        for version, questions in QUESTIONS.items()
    }
    text = yaml.safe_dump(
        facts, sort_keys=False, default_flow_style=None, width=100, allow_unicode=True
    )
    head = f"# The interface of closecall {closecall.__version__}, as test/released.py wrote it.\n"
    FACTS.write_text(head + text, "utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        write_store()
        write_facts()
