"""From scenes to assessed frames."""

from collections.abc import Generator, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from closecall.scene import Scenes, Tracked, joined, offsets_from
from closecall.settings import Settings
from closecall.support.notes import Notes
from closecall.support.threads import mapped
from closecall.threat import Assessor, Behaviour, Threats
from closecall.tracking import PassTracker, Stretch


class Step(NamedTuple):
    """Assessed frames with rising stamps."""

    tracked: Tracked
    threats: Threats
    stretch: Stretch

    def frame(self, index: int) -> "Step":
        """Return one of the frames."""
        (tracked, threats, stretch), one = self, slice(index, index + 1)
        rows = slice(*tracked.scenes.offsets[index : index + 2])
        scenes, causes = tracked.scenes.cut(index, index + 1), threats.causes[:, one]
        causes = np.where(causes < 0, causes, causes - rows.start)
        return Step(
            Tracked(scenes, tracked.doubt[rows], tracked.resting[rows], tracked.ego_doubt[one]),
            Threats(threats.objects[rows], threats.frames[:, one], causes),
            Stretch(
                stretch.scenes.cut(index, index + 1), stretch.fresh and not index, stretch.replay
            ),
        )


def as_one(steps: Sequence[Step]) -> Step:
    """Join the steps of one stretch."""
    if len(steps) == 1:
        return steps[0]
    tracked, threats, stretches = zip(*steps, strict=True)
    scenes = joined([each.scenes for each in tracked])
    verdicts = zip(*((t.doubt, t.resting, t.ego_doubt) for t in tracked), strict=True)
    causes = np.concatenate([each.causes for each in threats], axis=1)
    lengths = [len(each.scenes) for each in tracked]
    firsts = offsets_from(np.array([len(each.doubt) for each in tracked]))[:-1].repeat(lengths)
    return Step(
        Tracked(scenes, *map(np.concatenate, verdicts)),
        Threats(
            np.concatenate([each.objects for each in threats]),
            np.concatenate([each.frames for each in threats], axis=1),
            np.where(causes < 0, causes, causes + firsts[:, None]),
        ),
        stretches[0]._replace(scenes=joined([each.scenes for each in stretches])),
    )


class Chain:
    """Orders, tracks and assesses scenes."""

    def __init__(
        self, settings: Settings, behaviour: Behaviour, notes: Notes, zero_is_unset: bool
    ) -> None:
        self._tracking = PassTracker(settings, notes, zero_is_unset)
        self._assessor = Assessor(settings, behaviour)

    def feed(self, scenes: Scenes) -> Iterator[Step]:
        """Take in the next frames."""
        return map(self._assess, self._tracking.feed([scenes]))

    def run(self, batches: Iterable[Scenes], cores: int) -> Generator[Step, None, None]:
        """Take in all frames. With several cores, several batches are assessed at once."""
        tracked = self._tracking.feed(batches)
        yield from mapped(self._assess, tracked, cores) if cores > 1 else map(self._assess, tracked)

    def _assess(self, frames: tuple[Tracked, Stretch]) -> Step:
        tracked, stretch = frames
        return Step(tracked, self._assessor.assess(tracked), stretch)
