"""Describe closecall's interface through its public surfaces, for test_released.py.

Run with a release on the PYTHONPATH, it writes released.yaml, and a store of that release's format
if there is none yet. With `store` or `facts` as its argument it writes only that. Never run it to
make a test pass.
"""

import base64
import contextlib
import dataclasses
import enum
import gzip
import inspect
import io
import json
import math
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
    "scenarios accelerate cut-in --outside runs",
    "scenarios accelerate cut-in --outside runs; scenarios run runs",
    f"scenarios risk cut-in cut_ins.csv --hours 10 {QUICK} --store s.db; scenarios total s.db",
    "info format_4.db",
    "analyze eventful.csv --store analyzed.db --tag build=new",
    "events format_4.db",
    "events format_4.db --driving all --where build=new --speed 60-120",
    "events eventful.db --confirm SUSPECTED --reason video",
    "events eventful.db --rule-out COLLISION --reason foam",
    "events eventful.db --rule-out COLLISION --related --reason foam",
    "events eventful.db --rule-out CONFLICT --reason ghost",
    "events eventful.db --rule-out TAKEOVER --reason planned",
    "events eventful.db --add +3 --type side --reason dent",
    "events eventful.db --decisions decisions.json",
    "peaks format_4.db --measure ttc --driving all",
    "peaks eventful.db --restore ASIDE --reason real",
    "evt format_4.db",
    "rate format_2.db",
    "rate format_4.db --target-km 0.001 --lapses '60/h lognormal 0.4 0.9'",
    "rate format_4.db --where build=old --target-km 1e9",
    "rate eventful.db --exclude DEMAND --reason ghost",
    "compare format_4.db --by build",
    "compare format_4.db --by build --baseline new --measure ttc --near-miss 2 -o compared.html",
    "check calm.csv --rules rules.yaml",
    "check drive.csv eventful.csv --rules rules.yaml --junit verdicts.xml",
    "check drive.csv empty.csv --rules rules.yaml",
    "export eventful.db COLLISION -o out.xosc",
    "export eventful.db CONFLICT -o out.xosc --ego free",
    "export eventful.db TAKEOVER -o out.xosc",
    "export eventful.db DEMAND -o out.xosc",
    "export eventful.db PEAK -o out.xosc",
    "recordings format_4.db",
    "recordings format_4.db all --tag site=track",
    "recordings eventful.db --remove RECORDING --reason trial",
    "report format_4.db",
    "merge format_3.db format_4.db -o merged.db",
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
    "events absent.db",
    "events format_4.db --confirm 0123456789 --reason video",
    "events format_4.db --confirm 0123456789",
    "events format_4.db --driving nobody",
    "peaks format_4.db --exclude 0123456789 --reason ghost",
    "rate format_4.db --target-km 1e9",
    "rate format_4.db --where build=absent",
    "compare format_4.db",
    "compare format_4.db --by absent",
    "check drive.csv",
    "check drive.csv --rules absent.yaml",
    "check eventful.csv --rules rules.yaml",
    "export format_4.db 0123456789 -o out.xosc",
    "recordings format_4.db --remove 0123456789 --reason trial",
]
IDS = {
    "COLLISION": ("events", "events", "collision"),
    "SUSPECTED": ("events", "events", "suspected"),
    "RULED_OUT": ("events", "ruled_out", None),
    "CONFLICT": ("events", "events", "conflict"),
    "TAKEOVER": ("events", "events", "takeover"),
    "MARK": ("events", "events", "mark"),
    "DEMAND": ("rate", "tightest", None),
    "PEAK": ("peaks", "peaks", None),
    "ASIDE": ("peaks", "left_out", None),
    "RECORDING": ("recordings", "recordings", None),
}
"""What a word in a command line stands for: the first of a command's list that is of a kind."""
OF_EVENTS = [
    "info STORE",
    "recordings STORE",
    *(f"events STORE --driving {each}" for each in ("automated", "manual", "all")),
    "events STORE --where build=new --speed 60-120",
    *(
        f"peaks STORE --measure {each} --driving all --top 1000"
        for each in ("btn", "ttc", "risk", "ttc_2d", "drac", "stn", "pet")
    ),
    "rate STORE",
    "rate STORE --driving all",
    "rate STORE --where build=old",
    "evt STORE --where build=old",
    "compare STORE --by build",
    "mtbf STORE",
    f"scenarios risk lvd STORE {QUICK}",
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
    3: OF_EVENTS,
    4: OF_EVENTS,
}
WITH_EVENTS = [version for version in QUESTIONS if version >= 3]
TOLD = [
    "kind", "status", "type", "reason", "decided", "counts", "set_aside", "excluded", "note",
    "object_id", "time", "value", "impact_speed", "margin", "tags",
]  # fmt: skip
"""What is pinned of every listed event. Of the first three of a list, all figures are."""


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


def ids(word, store):
    command, key, kind = IDS[word]
    return [
        each["id"] for each in ask(f"{command} {store}")[key] if kind in (None, each.get("kind"))
    ]


def with_ids(line):
    """Put ids in place of the words that stand for them. The store is the first argument."""
    return re.sub("|".join(IDS), lambda word: ids(word[0], line.split()[1])[0], line)


def eventful(speed=20, start=0, stop=330):
    """A table with crashes, doubtful contacts, near misses and takeovers, as lines."""
    manual = [(101, 110), (203, 235), (290, 300)]
    leads = {  # first seen, last seen, and when the ego reaches it, in s; its share of the speed
        "hit": (10, 16, 15.05, 0.5),
        "foam": (30, 36, 35.05, 0.4),
        "removed": (41, 46, 46.05, 0.6),
        "sudden": (50, 55, 55.05, 0.5),
        "brief": (70, 70.1, 70.05, 0.4),
        "vanished": (73, 78, 78.05, 0.4),
        "inside": (85, 85.1, 84.7, 0.5),
        "clutter": (87, 92.1, 92.05, 0),
        "taken_over": (97, 102, 103.2, 0.5),
        "near": (120, 125, 125.9, 0.5),
        "nearer": (140, 145, 145.7, 0.5),
        "ghost": (160, 165, 165.8, 0.4),
        "flicker": (180, 180.1, 181, 0.5),
        "after_takeover": (199, 205, 204.05, 0.6),
        "by_driver": (220, 226, 225.05, 0.5),
        "near_driver": (292, 297, 298, 0.5),
    }
    lines = ["time,id,x,y,heading,speed,length,width,class,engaged"]
    for step in range(10 * start, 10 * stop):
        t = step / 10
        engaged = int(not any(first <= t < last for first, last in manual))
        y = 0.3 * math.sin(t / 7) + 0.2 * math.sin(t / 3.1)  # so that a copy can be told
        lines.append(f"{t},ego,{speed * t:.3f},{y:.3f},0,{speed},4,2,car,{engaged}")
        for name, (first, last, reached, share) in leads.items():
            if first <= t <= last:
                x = speed * (reached + share * (t - reached)) + 4
                lines.append(f"{t},{name},{x:.3f},{y:.3f},0,{share * speed},4,2,car,")
        if 255 <= t <= 265:  # it crosses just ahead
            across = f"{speed * 261},{8 * (t - 260):.3f},1.5708,8"
            lines.append(f"{t},crossing,{across},4,2,car,")
    return lines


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
        "calm.csv": ["time,id,x,y,speed"]
        + [f"{t / 10},ego,{2 * t},0,20\n{t / 10},lead,{70 + t},0,10" for t in range(15)],
        "eventful.csv": eventful(),
        "rules.yaml": ["no_collision: true", "min_ttc: 0.5", "max_btn: 1", "min_duration: 1"],
        "empty.csv": [],
        "values.csv": ["value"] + [f"{draw(0, 1) ** -0.2:.6f}" for _ in range(500)],
        "cut_ins.csv": ["gap,lead_speed,ego_speed"]
        + [f"{draw(4, 60):.3f},{draw(15, 30):.3f},{draw(20, 30):.3f}" for _ in range(120)],
    }
    for name, lines in tables.items():
        Path(name).write_text("\n".join(lines), "utf-8")
    ask("analyze eventful.csv --store eventful.db")
    decided = [{"id": ids("CONFLICT", "eventful.db")[0], "real": False, "reason": "ghost"}]
    Path("decisions.json").write_text(json.dumps({"decisions": decided}), "utf-8")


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


def _definitions(pattern):
    def lines(file):
        bare = (line.partition("#")[0].split() for line in file.read_text("utf-8").splitlines())
        return [" ".join(words) for words in bare if words]

    return {file.stem: lines(file) for file in sorted(ROOT.glob(pattern))}


def messages():
    return _definitions("msg/*.msg")


def services():
    return _definitions("srv/*.srv")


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
    full = closecall.assess(closecall.read("eventful.csv"))
    lists = ("peaks", "collisions", "ruled_out", "takeovers", "conflicts")
    values = [float(line) for line in Path("values.csv").read_text("utf-8").split()[1:]]
    return {
        "assess": keys({"frames": assessment.frames, "peaks": assessment.peaks}),
        "estimate of a store": keys(closecall.estimate("format_2.db")),
        "estimate of values": keys(closecall.estimate(values, km=100, critical=20)),
        "assess with events": keys({name: getattr(full, name) for name in ("frames", *lists)}),
        "events": keys(closecall.events("format_4.db")),
        "rate": keys(closecall.rate("format_4.db", target_km=1)),
        "compare": keys(closecall.compare("format_4.db", "build")),
    }


def outcome(line):
    *before, line = line.split("; ")
    for each in before:
        run(each)
    if "WORST" in line:
        line = line.replace("WORST", ask("peaks format_2.db --top 1")["peaks"][0]["id"])
    status, out = run(f"{with_ids(line)} --json")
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


def listed(value, path=""):
    """Every event, peak or recording of an answer, in its order, by the list that holds it."""
    if isinstance(value, dict):
        inner = (listed(each, f"{path}.{key}".lstrip(".")) for key, each in value.items())
        return {name: rows for each in inner for name, rows in each.items()}
    if isinstance(value, list) and all(isinstance(each, dict) and "id" in each for each in value):
        return {
            path: [{k: each[k] for k in ("id", *TOLD) if each.get(k) is not None} for each in value]
        }
    return {}


def answer(question, store, whole=False):
    found = ask(question.replace("STORE", str(store)))
    if question.startswith("scenarios"):  # the rest is drawn at random
        found = {key: found[key] for key in ("hours", "exposure_per_hour", "sigma_exposure")}
    return figures(found) | (listed(found) if whole else {})


def replays(store):
    """By id, each event that the report plays: its frames, boxes, pictures and the ego's last x."""
    ask(f"report {store} --driving all -o replays.html")
    pattern = '<script type="application/gzip" id="scene-([^"]*)">([^<]*)'
    found = {}
    for name, packed in re.findall(pattern, Path("replays.html").read_text("utf-8")):
        scene = json.loads(gzip.decompress(base64.b64decode(packed)))
        shown = scene["frames"]
        boxes = sum(len(each["objects"]) for each in shown)
        found[name] = [len(shown), boxes, len(scene["pictures"]), shown and shown[-1]["ego"][0]]
    return found


def exports(store):
    """The figures of one exported event of each kind. The recordings are gone, so clips serve."""
    words = ("COLLISION", "SUSPECTED", "RULED_OUT", "CONFLICT", "TAKEOVER", "MARK")
    names = [ids(word, store)[0] for word in words]
    return {name: figures(ask(f"export {store} {name} -o out.xosc")) for name in names}


SECTIONS = {
    each.__name__: each
    for each in (
        *(commands, settings, settings_id, frames, messages, services, launch_files, executables),
        *(python, python_keys),
    )
}


def _record_marks(store):
    """Only the live recorder makes marks."""
    from helpers import near_misses
    from live.test_recording import Live

    live = Live(Path(store), near_misses(3, seed=5, speed=13.0, name="l"))
    for start, note in ((0, "odd swerve"), (40, "cyclist, très près")):
        live.hear(live.frames[start : start + 40])
        live.recorder.mark(note)
    live.hear(live.frames[80:])
    live.recorder.end()
    live.recorder.save()


def _review(store, version):
    """Decide on each kind that can be decided, also against an earlier decision."""
    held = ask(f"events {store}")
    contact = {each["object_id"]: each["id"] for each in held["events"][::-1] if "status" in each}
    contact |= {each["object_id"]: each["id"] for each in held["ruled_out"]}
    peaks = ask(f"peaks {store} --top 20")
    demands = [each["id"] for each in ask(f"rate {store}")["tightest"] if each["role"] == "ego"]
    twins = [e["id"] for e in ask(f"recordings {store}")["recordings"] if e["shares_with"]]
    lines = [
        f"events --rule-out {contact['foam']} --reason 'a foam target'",
        f"events --rule-out {contact['sudden']} --reason 'at first sight'",
        f"events --confirm {contact['sudden']} --reason 'on the video'",
        f"events --confirm {contact['inside']} --reason 'a dent'",
        f"events --rule-out {contact['vanished']} --reason 'it turned off'",
        f"recordings --same {' '.join(twins)}",
        "events --add +310 --input eventful.csv --type side --reason 'a kerb'",
        f"peaks --exclude {peaks['peaks'][-1]['id']} --reason 'change of lead'",
        f"peaks --restore {peaks['left_out'][-1]['id']} --reason real",
        f"peaks --measure ttc --exclude {ask(f'peaks {store} --measure ttc')['peaks'][-1]['id']}"
        " --reason clutter",
        f"rate --exclude {demands[-1]} --exclude {demands[0]} --reason 'a false track'",
        f"rate --restore {demands[0]} --reason 'a true track'",
    ]
    if version >= 4:
        met = {e["object_id"]: e["id"] for e in held["events"] if e["kind"] == "conflict"}
        taken = ids("TAKEOVER", store)
        lines += [
            f"events --rule-out {met['ghost']} --related --reason 'a ghost'",
            f"events --rule-out {met['near']} --reason 'a shadow'",
            f"events --confirm {met['nearer']} --reason 'seen by the driver'",
            f"events --rule-out {taken[-1]} --reason 'end of the route'",
            f"events --confirm {taken[0]} --reason needed",
        ]
    for command, flags in (line.split(" ", 1) for line in lines):
        ask(f"{command} {store} {flags}")


def write_store():
    """A small store of simulated driving with rows in every table."""
    from cameras import filmed_crash

    tables = {
        "eventful.csv": eventful(),
        "copy.csv": eventful(start=110, stop=190),
        "trial.csv": eventful(speed=12, stop=25),
    }
    for name, lines in tables.items():
        Path(name).write_text("\n".join(lines), "utf-8")
    ask("simulate drive --hours 0.6")
    ask("simulate sensor --hours 0.2 --seed 1 --sensor")
    ask("analyze drive --store s.db --tag build=old")
    with contextlib.closing(sqlite3.connect("s.db")) as db:
        (version,) = db.execute("PRAGMA user_version").fetchone()
    ask(f"analyze sensor --store s.db --objects {TOPICS.split()[-1]} --tag build=old")
    ask(f"perception sensor {TOPICS} --store s.db")
    ask(f"scenarios risk lvd s.db {QUICK} --store s.db")
    ask("scenarios accelerate cut-in --store s.db")
    ask("analyze trial.csv --store s.db --tag build=new")
    (trial,) = (e for e in ask("recordings s.db")["recordings"] if "trial" in e["input"])
    ask(f"recordings s.db --remove {trial['id']} --reason 'a trial run'")
    ask("analyze eventful.csv copy.csv --store s.db --tag build=new --tag site=track")
    if version >= 4:
        ask(f"analyze {filmed_crash(Path('filmed'))} --store s.db --camera /camera")
    _record_marks("s.db")
    _review("s.db", version)
    with contextlib.closing(sqlite3.connect("s.db", isolation_level=None)) as db:
        # Scenes are most of a store's size, so only a few of each kind stay.
        worst = """SELECT rowid, max(severity) FROM clips WHERE measure = 'btn' OR recording =
            (SELECT id FROM recordings WHERE path LIKE '%eventful.csv')
            GROUP BY recording, measure, aside"""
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
            "decisions.path",
            "comparisons.truth",
            "comparisons.perceived",
        ):
            table, column = place.split(".")
            query = f"UPDATE {table} SET {column} = replace({column}, ?, '/simulated')"
            db.execute(query, [str(Path.cwd())])
        if not store_of(version).exists():
            db.execute("VACUUM INTO ?", [str(store_of(version))])


def write_facts():
    def afresh(describe, *arguments):
        """As in the tests, no command sees what another one wrote."""
        with tempfile.TemporaryDirectory() as copy:
            os.chdir(shutil.copytree(inputs, copy, dirs_exist_ok=True))
            found = describe(*arguments)
            os.chdir(inputs)
        return found

    inputs = Path.cwd()
    write_inputs()
    facts = {name: afresh(describe) for name, describe in SECTIONS.items()}
    facts["json"] = {line: afresh(outcome, line) for line in WITH_JSON}
    facts["statuses"] = {line: run(line)[0] for line in WITHOUT_JSON}
    facts["stores"] = {
        version: {
            question: answer(question, f"format_{version}.db", version in WITH_EVENTS)
            for question in questions
        }
        for version, questions in QUESTIONS.items()
    }
    for each in (replays, exports):
        facts[each.__name__] = {version: each(f"format_{version}.db") for version in WITH_EVENTS}
    text = yaml.safe_dump(
        facts, sort_keys=False, default_flow_style=None, width=100, allow_unicode=True
    )
    head = f"# The interface of closecall {closecall.__version__}, as test/released.py wrote it.\n"
    FACTS.write_text(head + text, "utf-8")


if __name__ == "__main__":
    for write in (write_store, write_facts):
        if sys.argv[1:] in ([], [write.__name__.removeprefix("write_")]):
            with tempfile.TemporaryDirectory() as scratch:
                os.chdir(scratch)
                write()
