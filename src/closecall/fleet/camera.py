"""Keep camera frames with the worst events of an analysis."""

from collections.abc import Sequence
from pathlib import Path

from closecall.core.errors import ErrorCode, InputError
from closecall.core.notes import counted
from closecall.io.camera import camera_topic, read_frames
from closecall.io.discover import is_bag
from closecall.io.file_names import METADATA
from closecall.io.storage import Storage
from closecall.store import Store
from closecall.store.pictures import save_pictures, wanted_times
from closecall.store.write import spell_path


def check_camera(paths: Sequence[Path], topic: str) -> None:
    """Refuse, before the work, a topic that no input has."""
    problems = []
    for path in filter(is_bag, (p.parent if p.name == METADATA else p for p in paths)):
        try:
            camera_topic(path, Storage(path), topic)
        except InputError as error:
            problems.append(error)
        else:
            return
    if problems:
        raise problems[0]
    raise InputError(
        "a table has no camera",
        "Drop --camera, or give bags.",
        code=ErrorCode.NOT_FOUND,
        origin=paths[0],
    )


def keep_pictures(store: Path, paths: Sequence[Path], topic: str) -> tuple[int, list[str]]:
    """Return how many frames were kept, and warnings on those that are lacking."""
    kept, warnings, known = 0, [], {spell_path(path): path for path in paths}
    with Store(store, write=True) as opened:
        for name, recordings in wanted_times(opened, list(known)).items():
            path = known[name]
            for key, times in recordings.items():
                try:
                    if not is_bag(path):
                        raise InputError(
                            "a table has no camera.", code=ErrorCode.NOT_FOUND, origin=path
                        )
                    frames = read_frames(path, topic, times)
                except InputError as error:
                    warnings.append(f"{error} Its events have no camera frames.")
                    break
                save_pictures(opened, key, frames.pictures)
                kept += len(frames.pictures)
                if frames.lacking:
                    lacking = counted(frames.lacking, "camera frame")
                    warnings.append(f"{path}: its events lack {lacking}, as {frames.why}.")
    return kept, warnings
