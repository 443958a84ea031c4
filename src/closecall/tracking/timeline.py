"""Put stamps in order: drop stragglers, start afresh after a rewind, and notice a replay."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from closecall.notes import Note, Notes
from closecall.scene import REWIND, SECOND, Bools, Scenes, X, Y


class Stretch(NamedTuple):
    """Frames with rising stamps."""

    scenes: Scenes
    fresh: bool
    """Nothing that came before leads up to these frames."""
    replay: bool
    """These frames were seen in an earlier pass, so they must not count again."""


class Timeline:
    """Tells a looping bag from a simulator that resets its clock, by the frames' content."""

    def __init__(self, notes: Notes) -> None:
        self._notes = notes
        self._last: int | None = None
        self._replay = False
        self._seen: set[int] = set()  # one mark for each second, not for each frame

    def split(self, scenes: Scenes) -> Iterator[Stretch]:
        """Cut a batch wherever its frames need different treatment."""
        keep = np.ones(len(scenes), np.bool_)
        start, fresh = 0, False
        for index, stamp in enumerate(scenes.stamp.tolist()):
            last = self._last
            rewound = last is None or stamp < last - REWIND
            if last is not None and not rewound and stamp <= last:
                keep[index] = False
                continue
            self._last = stamp
            if last is not None and not rewound and stamp // SECOND == last // SECOND:
                continue
            mark = _mark(scenes, index)
            replay = mark in self._seen
            self._seen.add(mark)
            if rewound or replay != self._replay:
                yield from self._stretch(scenes, keep, start, index, fresh)
                start, fresh, self._replay = index, rewound, replay
                self._notes[Note.REWIND] += rewound and last is not None
        yield from self._stretch(scenes, keep, start, len(scenes), fresh)
        self._notes[Note.OUT_OF_ORDER] += int((~keep).sum())

    def _stretch(
        self, scenes: Scenes, keep: Bools, start: int, stop: int, fresh: bool
    ) -> Iterator[Stretch]:
        kept = scenes.cut(start, stop).keep_frames(keep[start:stop])
        if len(kept):
            self._notes[Note.REPEATED_FRAME] += len(kept) * self._replay
            yield Stretch(kept, fresh, self._replay)


def _mark(scenes: Scenes, index: int) -> int:
    ego, objects = scenes.ego[index], scenes.cut(index, index + 1).checksums()[0]
    return hash((int(scenes.stamp[index]), int(objects), float(ego[X]), float(ego[Y])))
