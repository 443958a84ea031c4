"""What a replay tells the nodes of its bag, so that they store it as an analysis would."""

import json
from pathlib import Path
from typing import NamedTuple

from closecall.core.event import Mark
from closecall.io import Recording
from closecall.store.write import LIVE


class Origin(NamedTuple):
    """Where frames come from. The default is a vehicle."""

    path: str = LIVE
    ego: str = "ego"
    objects: str = ""
    simulated: bool = False
    marks: tuple[Mark, ...] = ()
    after: int = 0
    """So many lists the threat node had dealt with before the replay."""

    def recording(self) -> Recording:
        """As a store describes it."""
        return Recording(Path(self.path), self.ego, self.objects, 0, simulated=self.simulated)

    def to_text(self) -> str:
        """For the hidden topic."""
        return json.dumps(self)

    @classmethod
    def from_text(cls, text: str) -> "Origin":
        """Read what ``to_text`` wrote."""
        origin = cls(*json.loads(text))
        return origin._replace(marks=tuple(Mark(*each) for each in origin.marks))
