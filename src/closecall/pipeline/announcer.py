"""Which events are news, for the topics of a live drive and of a written bag."""

from closecall.core.event import RULED_OUT, Event
from closecall.detectors import KINDS
from closecall.pipeline.result import ResultBuilder

_URGENT = [name for name, kind in KINDS.items() if kind.urgent]


class Announcer:
    """Tells of an event once it is final, and of an urgent one at once and whenever it changes."""

    def __init__(self, builder: ResultBuilder) -> None:
        self._builder = builder
        self._told: dict[tuple[str, int, str], Event] = {}

    @property
    def standing(self) -> list[Event]:
        """The urgent events that have been told, and not taken back."""
        return [*self._told.values()]

    def news(self, silent: bool = False) -> list[Event]:
        """What is new. If the frames have fallen ``silent``, a crash may be what ended them."""
        now = self._urgent(ended=silent)
        if lacking := not silent and self._told.keys() - now.keys():  # told in a silence
            now |= {key: each for key, each in self._urgent(ended=True).items() if key in lacking}
        news = [each for key, each in now.items() if self._told.get(key) != each]
        for key in self._told.keys() - now.keys():
            reason = f"the frames that followed show no {KINDS[key[0]].label}"
            news.append(self._told[key]._replace(status=RULED_OUT, reason=reason))
        self._told = now
        return news + [each for each in self._builder.take_final() if each.kind not in _URGENT]

    def _urgent(self, ended: bool) -> dict[tuple[str, int, str], Event]:
        return {
            (name, each.stamp, each.object_id): each
            for name in _URGENT
            for each in self._builder.events(name, ended)
            if each.counts
        }
