"""Decoding and assessing frames of 64 objects, against rosbags deserializing the same bytes."""

import numpy as np

from closecall.core.notes import Notes
from closecall.io.fixed_frame import FrameConverter
from closecall.io.messages.autoware import TRACKED
from closecall.io.messages.builtin import builtin_types
from closecall.io.messages.ego import EgoFrames
from closecall.io.messages.families import list_reader
from closecall.io.messages.layouts import Layout
from closecall.io.recording import Faults
from closecall.metrics import Assessor, load_behaviour
from closecall.pipeline import Chain, ResultBuilder
from closecall.settings import Settings
from closecall.simulate import Traffic
from closecall.simulate.bag import serialize

import bags
from harness import best_time, one_core, table

one_core()
settings, behaviour, types = Settings(), load_behaviour(), builtin_types()
batches = list(Traffic(seed=0, objects=64).run(120))
messages = [objects for scenes in batches for _, _, objects in serialize(scenes, 0.0)]
read = list_reader([Layout(TRACKED, types.fielddefs)], settings, Faults("", False, Notes()))
converter, frames = FrameConverter("", settings, Notes()), EgoFrames("map", "base_link", 0.0)
assessor = Assessor(settings, behaviour)


def deserialize():
    for message in messages:
        types.deserialize_cdr(message, TRACKED)


def decode(size, function):
    for start in range(0, len(messages), size):
        function(messages[start : start + size])


def to_scenes(some):
    lists = read(some, np.zeros(len(some), np.int64))
    return converter.place(lists, np.zeros((len(some), 9)), frames)


def run_chain(scenes):
    chain, builder = Chain(settings, behaviour, Notes(), True), ResultBuilder(settings, Notes())
    steps = [step for each in scenes for step in chain.feed(each)]
    for step in steps:
        builder.add(step)
    return [step.tracked for step in steps]


tracked, crowded = run_chain(batches), run_chain(list(bags.dense(1200)))
single = [scenes.cut(i, i + 1) for scenes in batches for i in range(len(scenes))]
jobs = {
    "rosbags: deserialize": deserialize,
    "decoder, 60 messages a call": lambda: decode(60, read._decoders[0]),
    "decoder, 1 message a call": lambda: decode(1, read._decoders[0]),
    "bytes to checked scenes, 60 a call": lambda: decode(60, to_scenes),
    "all measures": lambda: [assessor.assess(each) for each in tracked],
    "all measures, dense traffic": lambda: [assessor.assess(each) for each in crowded],
    "tracks, measures, peaks, situations and mining": lambda: run_chain(batches),
    "the same, 1 frame a call": lambda: run_chain(single),
}
times = {name: best_time(job, 3) / len(messages) for name, job in jobs.items()}
peer = times["rosbags: deserialize"]
table(
    ["Job", "µs a frame", "Times as fast as rosbags"],
    [[name, f"{time * 1e6:.0f}", f"{peer / time:.1f}"] for name, time in times.items()],
)
