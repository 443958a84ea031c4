"""radar_msgs/RadarTracks."""

from closecall.io.messages import autoware
from closecall.io.messages import objects as rows
from closecall.io.messages.fields import spread
from closecall.io.messages.objects import Family, Objects, numbered

TYPE = "radar_msgs/msg/RadarTracks"

_POSITION, _VELOCITY = spread("tracks.position"), spread("tracks.velocity")
_SIZE, _ID, _CLASS = spread("tracks.size", "xy"), "tracks.uuid.uuid", "tracks.classification"
_HEIGHT = "tracks.size.z"


class Radar(Family):
    """All is along the radar's axes. Its acceleration may be relative, so it is not used."""

    items = "tracks"
    frame_axes = relative = aligned = True
    kinds = numbered("unknown " * 3) | numbered(autoware.LABELS, 32000)

    def fields(self) -> list[str]:
        return [*_POSITION, *_VELOCITY, *_SIZE, _HEIGHT, _ID, _CLASS]

    def fill(self, objects: Objects) -> None:
        objects.read(rows.POSITION, _POSITION)
        objects.read(rows.VELOCITY, _VELOCITY)
        objects.read(rows.SIZE, _SIZE)
        objects.heights(objects.decoded[_HEIGHT])
        objects.identify(_ID, "uint8")
        objects.classify(objects.decoded[_CLASS], self.kinds)
