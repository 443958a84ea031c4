"""ika's perception_msgs/ObjectList, and the state vector that EgoData shares with it."""

import numpy as np

from closecall.core.frames import Bools, Floats, Ints, ObjectClass
from closecall.core.notes import Note
from closecall.io.messages import objects as rows
from closecall.io.messages.cdr import Decoded
from closecall.io.messages.fields import spread
from closecall.io.messages.objects import Family, Objects, numbered
from closecall.io.rotations import about

TYPE, EGO_TYPE = "perception_msgs/msg/ObjectList", "perception_msgs/msg/EgoData"

NAMES = [
    "X",
    "Y",
    "Z",
    "VEL_LON",
    "VEL_LAT",
    "ACC_LON",
    "ACC_LAT",
    "YAW",
    "YAW_RATE",
    "LENGTH",
    "WIDTH",
    "HEIGHT",
    "PITCH",
]
# By model id: the vector's length, and where it has yaw, yaw rate, length, width, height and pitch.
_MODELS = {
    1: (13, 9, 10, -1, -1, -1, 8),  # EGO
    2: (13, 9, 10, -1, -1, -1, 8),  # EGORWS
    16: (12, 7, 8, 10, 9, 11, -1),  # ISCACTR
    17: (16, 9, 12, 13, 14, 15, 8),  # HEXAMOTION
}
_TO_CENTRE = "reference_point.translation_to_geometric_center"


def state_fields(state: str) -> list[str]:
    """The paths that ``read_states`` needs, and last the way to the box's centre: z, x, y."""
    names = "model_id", "continuous_state", "continuous_state_covariance"
    return [f"{state}.{name}" for name in names] + spread(f"{state}.{_TO_CENTRE}", "zxy")


def read_states(decoded: Decoded, state: str) -> tuple[Floats, Bools, Bools]:
    """Return rows in the order of ``NAMES``, which of them are set, and whose model is known."""
    model, vector, covariance = state_fields(state)[:3]
    count = len(decoded[model])
    places = np.full((len(NAMES), count), -1)
    size = np.zeros(count, np.int64)
    for key, (length, *own) in _MODELS.items():
        chosen = decoded[model] == key
        places[:, chosen], size[chosen] = np.array([*range(7), *own])[:, None], length

    def take(path: str, at: Ints) -> Floats:
        bounds = np.searchsorted(decoded.parents(path), np.arange(count + 1))
        at = np.where((places >= 0) & (bounds[:-1] + at < bounds[1:]), bounds[:-1] + at, -1)
        return np.asarray(np.append(decoded[path], np.nan)[at])

    values = take(vector, places)
    # A variance of -1 says "never set", but not every writer clears it when it sets a value.
    unset = (take(covariance, places * (size + 1)) == -1) & (values == 0)
    return values, (places >= 0) & ~unset, size > 0


class Ika(Family):
    """Velocity and acceleration use the object's axes."""

    kinds = (
        numbered(
            "unknown pedestrian bicycle motorcycle car truck car bus animal unknown truck trailer"
            " pedestrian bicycle"
        )
        | numbered("car truck bicycle", 50)
        | {"100": ObjectClass.UNKNOWN}
    )

    def fields(self) -> list[str]:
        classes = [f"objects.state.classifications.{name}" for name in ("type", "probability")]
        return ["objects.id", *classes, *state_fields("objects.state")]

    def fill(self, objects: Objects) -> None:
        _, label, score, *state = self.fields()
        values, given, known = read_states(objects.decoded, "objects.state")
        objects.skip(~known, Note.UNKNOWN_MODEL)
        objects.put(rows.POSITION, NAMES[:3], values[:3], known)
        objects.put(rows.VELOCITY, NAMES[3:5], values[3:5], given[3])
        objects.put(rows.ACCELERATION, NAMES[5:7], values[5:7], given[5])
        with np.errstate(invalid="ignore"):
            objects.put(rows.TURN, ["YAW"] * 4, about(2, values[7]), given[7] | given[3])
        objects.put(rows.YAW_RATE, NAMES[8:9], values[8:9], given[8])
        objects.put(rows.SIZE, NAMES[9:11], values[9:11], given[9] | given[10])
        objects.read(rows.OFFSET, state[-2:], known)
        objects.heights(values[11])
        objects.values[rows.LIFT] = objects.decoded[state[-3]]
        objects.identify("objects.id", "uint64")
        best = objects.likeliest("objects.state.classifications", score)
        objects.classify(np.append(objects.decoded[label], -1)[best], self.kinds)
