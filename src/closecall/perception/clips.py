"""The seconds around a perception error, with both sides' objects."""

import io
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from closecall.core.frames import HEADING, LENGTH, SECOND, WIDTH, Bools, Floats, Ints, X, Y
from closecall.perception.episodes import Episode
from closecall.perception.pairs import Pair

BEFORE, AFTER = 2 * SECOND, 5 * SECOND
NEARBY = 160.0  # m
KEPT = 5
"""How many clips each type of error keeps."""
_BOX = [X, Y, HEADING, LENGTH, WIDTH]


class ErrorClip(NamedTuple):
    """Positions are relative to the ego's first. The names are part of the store's format."""

    time: Floats
    """Of each frame, in seconds from the episode's start."""
    ego: Floats
    gaps: Floats
    """Of each frame: the nearest true gap, the nearest perceived one, and the RSS distance."""
    frame: Ints
    """Of each box."""
    boxes: Floats
    perceived: Bools
    cause: Bools

    def to_bytes(self) -> bytes:
        """Pack as an .npz file."""
        packed = io.BytesIO()
        np.savez_compressed(packed, **self._asdict())
        return packed.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> "ErrorClip":
        """Unpack an .npz file."""
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            return cls(*(arrays[name] for name in cls._fields))


def cut_clip(recent: Sequence[tuple[Pair, Floats]], episode: Episode) -> ErrorClip:
    """Cut it from the frames around the episode's start, each with its gaps."""
    by_frame: list[tuple[Any, ...]] = []
    by_box: list[tuple[Any, ...]] = []
    frames = 0
    for pair, gaps in recent:
        true = pair.truth.tracked.scenes
        start, stop = np.searchsorted(true.stamp, episode.stamp + np.array([-BEFORE, AFTER + 1]))
        ego = true.ego[start:stop]
        time = (true.stamp[start:stop] - episode.stamp) / SECOND
        by_frame.append((time, ego[:, _BOX], gaps[start:stop]))
        for perceived, side in enumerate(pair):
            scenes = side.tracked.scenes.cut(start, stop)
            frame, cause = scenes.frame_of_row, np.zeros(len(scenes.objects), np.bool_)
            if perceived == (episode.type == 1):
                cause = scenes.rows_named(episode.object_id)
            keep = cause | (np.hypot(*(scenes.objects - ego[frame])[:, [X, Y]].T) < NEARBY)
            sides = np.full(len(frame), bool(perceived))
            columns = frame + frames, scenes.objects[:, _BOX], sides, cause
            by_box.append(tuple(column[keep] for column in columns))
        frames += len(ego)
    parts = *zip(*by_frame, strict=True), *zip(*by_box, strict=True)
    clip = ErrorClip(*map(np.concatenate, parts))
    origin = clip.ego[0, :2].copy()
    clip.ego[:, :2] -= origin
    clip.boxes[:, :2] -= origin
    return clip._replace(boxes=clip.boxes.astype(np.float32))
