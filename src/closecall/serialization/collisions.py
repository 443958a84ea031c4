"""The messages closecall_ros/Collision and Takeover, and which collisions are news."""

from collections.abc import Sequence
from dataclasses import replace

from closecall.detectors import Collision, Takeover
from closecall.detectors.collisions import RULED_OUT
from closecall.serialization.cdr import CdrWriter

TYPE, TAKEOVER_TYPE = "closecall_ros/msg/Collision", "closecall_ros/msg/Takeover"


def encode(collision: Collision, frame_id: str) -> bytes:
    """Serialize a collision."""
    out = CdrWriter()
    out.time(collision.stamp)
    out.text(frame_id, collision.status, collision.reason, collision.type)
    out.text(collision.object_id, collision.object_class)
    out.numbers("d", collision.impact_speed, collision.ego_speed, collision.ego_x, collision.ego_y)
    out.numbers("B", bool(collision.ego_to_blame))
    out.text(collision.driving)
    return out.finish()


def encode_takeover(takeover: Takeover, frame_id: str) -> bytes:
    """Serialize a takeover."""
    out = CdrWriter()
    out.time(takeover.stamp)
    out.text(frame_id)
    out.numbers("d", takeover.ego_speed, takeover.ego_x, takeover.ego_y)
    return out.finish()


class Herald:
    """Tells of each collision that counts once, and again if its status changes."""

    def __init__(self) -> None:
        self.told: dict[tuple[int, str], Collision] = {}
        """Those that count, by stamp and object."""

    def news(self, collisions: Sequence[Collision], complete: bool = False) -> list[Collision]:
        """With ``complete``, one that was told and is no longer among these is taken back."""
        now = {(each.stamp, each.object_id): each for each in collisions if each.counts}
        news = [each for key, each in now.items() if self.told.get(key) != each]
        for key in self.told.keys() - now.keys() if complete else ():
            reason = "the frames that followed show no collision"
            news.append(replace(self.told.pop(key), status=RULED_OUT, reason=reason))
        self.told |= now
        return news
