"""The message closecall_ros/Threats, to and from one assessed frame."""

import functools
from dataclasses import dataclass
from enum import Enum

import numpy as np
from rosbags.typesys import Stores, get_types_from_msg, get_typestore
from rosbags.typesys.store import Typestore

from closecall.core.frames import SECOND, STATE_SIZE, FrameBatch, Tracked
from closecall.core.measures import COLUMN, RELEASED
from closecall.core.notes import Note
from closecall.io.messages.cdr import Decoder
from closecall.io.messages.fields import HEADER, columns
from closecall.metrics import Threats
from closecall.pipeline import AssessedBatch
from closecall.serialization.cdr import CdrWriter
from closecall.tracking import Segment

TYPE = "closecall_ros/msg/Threats"

_BOX = (
    "x",
    "y",
    "heading",
    "speed",
    "lateral_speed",
    "acceleration",
    "yaw_rate",
    "length",
    "width",
)
PLANAR = ("ttc_2d", "drac", "stn")
"""The measures of the message Threats2D."""
_CAUSES = {f"{name}_object": COLUMN[name] for name in ("ttc", "btn", "risk")}
_GROUPS = ("scene", "set_aside")
_TEXTS = ("state", "detail", "ego_frame", "settings")
_FLAGS = ("lists", "dropped", "history", "assessed", "repeated", "ego_doubt")
# The fields of the files in msg/, which an installed Python package does not have.
_FIELDS = {
    "Measures": [f"float64 {name}" for name in RELEASED],
    "Box": [f"float64 {name}" for name in _BOX],
    "ObjectThreat": [
        "Measures measures", "Box box", "uint8[16] id", "uint8 kind", "uint8 doubt", "bool resting",
    ],
    "SceneThreat": ["Measures measures", *(f"int32 {name}" for name in _CAUSES)],
    "Threats": [
        "std_msgs/Header header", *(f"string {name}" for name in _TEXTS),
        "uint64 lists", "uint64 dropped", "uint32 history",
        "bool assessed", "bool repeated", "uint8 ego_doubt",
        *(f"SceneThreat {name}" for name in _GROUPS), "Box ego", "ObjectThreat[] objects",
    ],
    "Supplement": [
        "std_msgs/Header header", "uint64 lists", "uint8 mode", "uint32[] objects",
        "float64[] ahead", "float64[] left", "uint8 way", "float64[] path",
        "uint32[] forecast_objects", "float64[] forecast_weights", "float64[] forecasts",
    ],
    "Threats2D": [
        "std_msgs/Header header", "uint64 lists", "string path",
        *(f"float64 {name}" for name in PLANAR), *(f"int32 {name}_object" for name in PLANAR),
        *(f"float64[] objects_{name}" for name in PLANAR),
    ],
    "Conflict": [
        "std_msgs/Header header", "string type", "string object_id", "string object_class",
        *(f"float64 {name}" for name in ("ttc", "ttc_2d", "pet", "drac", "btn", "stn")),
        *(f"float64 {name}" for name in ("ego_speed", "object_speed", "ego_x", "ego_y")),
        "string driving",
    ],
    "Event": [
        "std_msgs/Header header", "builtin_interfaces/Time start", "builtin_interfaces/Time end",
        *(f"string {name}" for name in ("id", "kind", "type", "status", "reason", "object_id")),
        "string object_class", "string driving",
        *(f"float64 {name}" for name in ("severity", "ego_speed", "ego_x", "ego_y")),
        "string[] names", "string[] units", "float64[] values",
    ],
    "Peak": [
        "std_msgs/Header header", "string measure",
        *(f"float64 {name}" for name in ("value", "ego_speed", "ego_x", "ego_y")),
        "string object_id", "string object_class", "float64 distance", "string set_aside",
    ],
    "Alert": [
        "std_msgs/Header header", "uint8 level", "string reason", "bool held",
        *(f"string {name}" for name in ("object_id", "object_class", "direction")),
        *(f"float64 {name}" for name in ("bearing", "distance", "time_to_collision")),
        "bool unconfirmed",
    ],
    "Takeover": ["std_msgs/Header header", "float64 ego_speed", "float64 ego_x", "float64 ego_y"],
    "Collision": [
        "std_msgs/Header header",
        *(f"string {name}" for name in ("status", "reason", "type", "object_id", "object_class")),
        *(f"float64 {name}" for name in ("impact_speed", "ego_speed", "ego_x", "ego_y")),
        "bool ego_to_blame", "string driving",
    ],
}  # fmt: skip
_OBJECT = np.dtype(
    [
        ("measures", "<f8", len(RELEASED)),
        ("box", "<f8", STATE_SIZE),
        ("id", "<i8", 2),
        ("kind", "u1"),
        ("doubt", "u1"),
        ("resting", "?"),
    ],
    align=True,
)
_TAIL = 5  # bytes of padding that the last object does not have


class State(str, Enum):
    """Whether the values can be taken at their word, and why not."""

    OK = "ok"
    EGO_IN_DOUBT = "ego_in_doubt"
    NO_OBJECTS = "no_objects"
    STALE = "stale"
    NO_EGO = "no_ego"
    BAD_INPUT = "bad_input"


@dataclass(frozen=True)
class Report:
    """What one message says."""

    stamp: int
    state: State
    detail: str
    frame_ids: tuple[str, str]
    settings: str
    lists: int = 0
    dropped: int = 0
    history: int = 0
    step: AssessedBatch | None = None
    """One frame, if it was assessed."""

    @property
    def is_silent(self) -> bool:
        """Whether its frame holds the ego alone, as no list came. Only the recorder gets those."""
        return self.step is not None and self.state is State.STALE

    @property
    def code(self) -> str:
        """What ``coded`` has put before the detail, as the message has no field for it."""
        return self.detail.partition(": ")[0]


def coded(note: Note, detail: str) -> str:
    """Start a detail with the name under which its list is to be counted."""
    return f"{note.name.lower()}: {detail}"


def state_of(step: AssessedBatch) -> tuple[State, str]:
    """The state of an assessed frame, and its detail."""
    if step.tracked.ego_doubt[0]:
        return State.EGO_IN_DOUBT, "the ego's own motion is new or implausible"
    return State.OK, ""


@functools.cache
def own_types() -> Typestore:
    """The standard messages, and those that closecall writes as bytes."""
    store = get_typestore(Stores.ROS2_HUMBLE)
    for name, fields in _FIELDS.items():
        store.register(get_types_from_msg("\n".join(fields), f"closecall_ros/msg/{name}"))
    return store


def encode(report: Report) -> bytes:
    """Serialize a report."""
    out, step = CdrWriter(), report.step
    out.time(report.stamp)
    out.text(report.frame_ids[0], report.state.value, report.detail)
    out.text(report.frame_ids[1], report.settings)
    out.numbers("Q", report.lists, report.dropped)
    out.numbers("I", report.history)
    if step is None:
        out.numbers("B", 0, 0, 0)
        for _ in _GROUPS:
            out.numbers("d", *[np.nan] * len(RELEASED))
            out.numbers("i", -1, -1, -1)
        out.numbers("d", *[np.nan] * STATE_SIZE)
        out.numbers("I", 0)
        return out.finish()

    tracked, threats, stretch = step
    scenes = tracked.scenes
    out.numbers("B", 1, stretch.replay, tracked.ego_doubt[0])
    for group, causes in enumerate(threats.causes[:, 0].tolist()):
        out.block(8, threats.frames[group, 0, : len(RELEASED)].tobytes())
        out.numbers("i", *(causes[measure] for measure in _CAUSES.values()))
    out.block(8, scenes.ego.tobytes())
    objects = np.zeros(len(scenes.objects), _OBJECT)
    objects["measures"] = threats.objects[:, : len(RELEASED)]
    objects["box"], objects["id"] = scenes.objects, scenes.ids
    objects["kind"], objects["doubt"] = scenes.kind, tracked.doubt
    objects["resting"] = tracked.resting
    out.numbers("I", len(objects))
    out.block(8, objects.tobytes()[:-_TAIL])
    return out.finish()


class ReportReader:
    """Turns serialized Threats back into arrays, which hold the released measures only."""

    def __init__(self) -> None:
        self._measures = [f"objects.measures.{name}" for name in RELEASED]
        self._boxes = [f"objects.box.{name}" for name in _BOX]
        self._frames = [f"{group}.measures.{name}" for group in _GROUPS for name in RELEASED]
        self._causes = [f"{group}.{name}" for group in _GROUPS for name in _CAUSES]
        self._ego = [f"ego.{name}" for name in _BOX]
        others = [f"objects.{name}" for name in ("id", "kind", "doubt", "resting")]
        wanted = [*HEADER, *_TEXTS, *_FLAGS, *others, *self._measures, *self._boxes]
        wanted += [*self._frames, *self._causes, *self._ego]
        self._decoder = Decoder(own_types().fielddefs, TYPE, wanted)

    def __call__(self, message: bytes) -> Report:
        """Read one message."""
        decoded = self._decoder([message])
        stamp = decoded[HEADER[0]] * SECOND + decoded[HEADER[1]]
        frame, state, detail, own, settings = (decoded.strings(n)[0] for n in (HEADER[2], *_TEXTS))
        lists, dropped, history, assessed, repeated, _ = (int(decoded[n][0]) for n in _FLAGS)
        step = None
        if assessed:
            objects = columns(decoded, self._boxes).T.copy()
            scenes = FrameBatch(
                stamp,
                columns(decoded, self._ego).T.copy(),
                np.array([0, len(objects)]),
                objects,
                np.ascontiguousarray(decoded["objects.id"], np.uint8).view(np.int64),
                decoded["objects.kind"].astype(np.uint8),
                frame_ids=(frame, own),
            )
            doubt, ego_doubt = (decoded[n].astype(np.uint8) for n in ("objects.doubt", "ego_doubt"))
            tracked = Tracked(scenes, doubt, decoded["objects.resting"] != 0, ego_doubt)
            frames = columns(decoded, self._frames).reshape(2, 1, -1)
            causes = np.full(frames.shape, -1)
            causes[..., list(_CAUSES.values())] = columns(decoded, self._causes).reshape(2, 1, -1)
            threats = Threats(columns(decoded, self._measures).T, frames, causes)
            step = AssessedBatch(tracked, threats, Segment(scenes, False, bool(repeated)))
        counts = lists, dropped, history
        return Report(int(stamp[0]), State(state), detail, (frame, own), settings, *counts, step)
