"""The Python API: read and assess a drive, and ask a store."""

import math
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from closecall import pipeline
from closecall.answers import compare as comparing
from closecall.answers.collisions import moment, takeovers
from closecall.answers.conflicts import conflict
from closecall.answers.events import all_events
from closecall.answers.evt import TailFits
from closecall.answers.rate import MEASURE, Evidence
from closecall.core.errors import InputError
from closecall.core.frames import SECOND, SPEED
from closecall.core.measures import COLUMN, CRITICAL
from closecall.core.notes import by_name, counted
from closecall.core.tags import plain_tag
from closecall.estimates import extreme_value
from closecall.estimates.counterfactual import Stated
from closecall.fleet.job import check
from closecall.io import Recording, open_input
from closecall.metrics import COUNTED, load_behaviour
from closecall.settings import Settings, load_settings
from closecall.store import Selection, Speeds, Store, read_sample, save
from closecall.store.ledger import ALL, AUTOMATED, MANUAL

PathLike = str | os.PathLike[str]


class Drive:
    """One ego's recording, from ``read``. A bag stays on disk until it is assessed."""

    def __init__(self, recording: Recording, settings: Settings) -> None:
        self._recording, self._settings = recording, settings

    def __repr__(self) -> str:
        return f"<Drive of {self._recording.frames:,} frames in {self._recording.path}>"


@dataclass(frozen=True)
class Assessment:
    """From ``assess``. ``frames`` and each list of records go straight into a DataFrame."""

    frames: dict[str, NDArray[np.float64]]
    """``time``, ``ego_speed`` and each measure, over the objects that count."""
    peaks: list[dict[str, Any]]
    km: float
    """With ``hours``, of automated driving where the mode is known."""
    hours: float
    notes: dict[str, int]
    """What was skipped, assumed or repaired."""
    set_aside: dict[str, int]
    """Sightings by reason."""
    warnings: list[str]
    collisions: list[dict[str, Any]] = field(default_factory=list)
    """Confirmed and suspected ones, as in ``closecall analyze --json``."""
    ruled_out: list[dict[str, Any]] = field(default_factory=list)
    takeovers: list[dict[str, Any]] = field(default_factory=list)
    conflicts: list[dict[str, Any]] = field(default_factory=list)

    def __repr__(self) -> str:
        size = f"{len(self.frames['time']):,} frames, {self.km:.2f} km"
        peaks, warnings = counted(len(self.peaks), "peak"), counted(len(self.warnings), "warning")
        found = counted(len(self.collisions), "collision")
        return f"<Assessment of {found} in {size}, {peaks}, {warnings}>"


def read(
    path: PathLike,
    *,
    ego: str | None = None,
    config: PathLike | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Drive:
    """Open a bag or a trajectory table.

    Args:
        path: As for ``closecall analyze``, but one input.
        ego: The ego's id in a table.
        config: A YAML file of settings, or the name of a preset.
        settings: Values by their dotted names, as in ``{"ego.length": 4.9}``.

    Raises:
        InputError: The input or a setting cannot be used.
    """
    if ego == "all":
        raise InputError("A drive has one ego. Name it, and read the table once for each.")
    given = load_settings(Path(config) if config else None, parameters=settings)
    (recording,) = open_input(Path(path), given).recordings(None if ego is None else str(ego))
    return Drive(recording, given)


def assess(
    drive: Drive, *, store: PathLike | None = None, tags: Mapping[str, object] | None = None
) -> Assessment:
    """Measure every frame's threats, and with a ``store`` keep what ``rate`` needs."""
    if not isinstance(drive, Drive):
        raise InputError("assess takes a drive. Open the input with closecall.read first.")
    recording, settings, parts = drive._recording, drive._settings, []

    def observe(step: pipeline.AssessedBatch) -> None:
        scenes = step.tracked.scenes
        columns = scenes.stamp / SECOND, scenes.ego[:, SPEED], step.threats.frames[COUNTED]
        parts.append(np.column_stack(columns))

    behaviour = load_behaviour(settings.risk.behaviour)
    result = pipeline.analyze(recording, settings, behaviour, observe)
    warnings = check([(recording, result)], settings)
    if store:
        with Store(Path(store), write=True) as opened:
            saved = save(
                opened,
                [(recording, result)],
                settings,
                behaviour,
                tags=dict(plain_tag(*each) for each in (tags or {}).items()),
            )
        warnings += saved.warnings
    peaks = [asdict(peak) for peak in result.peaks]
    for peak in peaks:
        peak["time"] = peak.pop("stamp") / SECOND
    where = {"input": str(recording.path), "ego": recording.ego}
    contacts = [moment(each, result.first_stamp, **where) for each in result.collisions]
    found = [each for each in contacts if each["kind"] != "ruled_out"]
    ruled_out = [each for each in contacts if each not in found]
    return Assessment(
        dict(zip(("time", "ego_speed", *COLUMN), np.concatenate(parts).T, strict=True)), peaks,
        *result.exposure.automated(),
        by_name(result.notes), dict(result.set_aside), warnings, found, ruled_out,
        takeovers(result, **where),
        [conflict(each, result.first_stamp, **where) for each in result.conflicts],
    )  # fmt: skip


def _selection(
    settings_id: str | None, where: Mapping[str, object] | None, driving: str
) -> Selection:
    if driving not in (AUTOMATED, MANUAL, ALL):
        raise InputError(f"driving cannot be {driving}. Give automated, manual or all.")
    tags = [plain_tag(*each) for each in (where or {}).items()]
    return Selection([settings_id] if settings_id else [], tags, driving)


def events(
    store: PathLike,
    *,
    speed: str = "",
    settings_id: str | None = None,
    where: Mapping[str, object] | None = None,
    driving: str = "automated",
) -> dict[str, Any]:
    """List the collisions, conflicts and takeovers. ``["events"]`` goes into a DataFrame.

    The arguments are those of ``rate``.

    Returns:
        What ``closecall events --json`` prints, with NaN for no answer and infinity as it is.
    """
    selection = _selection(settings_id, where, driving)
    with Store(Path(store)) as opened, opened.transaction():
        return dict(
            all_events(opened, read_sample(opened, MEASURE, selection, Speeds.parse(speed)))
        )


def compare(
    store: PathLike,
    by: str,
    *,
    baseline: object = None,
    measure: str = "btn",
    near_miss: float | None = None,
    speed: str = "",
    confidence: float = 0.9,
    settings_id: str | None = None,
    where: Mapping[str, object] | None = None,
    driving: str = "automated",
) -> dict[str, Any]:
    """Say whether one group is safer. ``["groups"]`` goes into ``pandas.json_normalize``.

    Args:
        store: From ``assess`` or ``closecall analyze``.
        by: The tag whose values are the groups, such as ``"build"``.
        baseline: The value to compare with; else the first that was driven.
        measure: Whose peaks are the near misses.
        near_miss: The level from which a peak is one.
        speed: Only this range of the ego's km/h, as in ``"60-120"``.
        confidence: 0.9 allows a false claim in 10 % of comparisons.
        settings_id: Which of a store's settings, if it has several.
        where: Only recordings with these tags.
        driving: ``automated``, ``manual`` or ``all``, where a store knows the mode.

    Returns:
        What ``closecall compare --json`` prints, with NaN for no answer and infinity as it is.
    """
    key, value = comparing.groups_by(by, baseline)
    if measure not in CRITICAL or not 0.5 <= confidence < 1:
        raise InputError(f"Give a measure of {', '.join(CRITICAL)}, and a confidence such as 0.9.")
    level, selection = (
        comparing.near_miss_level(measure, near_miss),
        _selection(settings_id, where, driving),
    )
    with Store(Path(store)) as opened, opened.transaction():
        sample = read_sample(opened, measure, selection, Speeds.parse(speed))
        return dict(comparing.compare(sample, key, value, level, confidence, str(store)))


def rate(
    store: PathLike,
    *,
    target_km: float | None = None,
    lapses: str | None = None,
    speed: str = "",
    confidence: float = 0.9,
    settings_id: str | None = None,
    where: Mapping[str, object] | None = None,
    driving: str = "automated",
) -> dict[str, Any]:
    """Give the distance between collisions. Quote ``["distance"]["lower"]`` with ``["assumes"]``.

    Args:
        store: From ``assess`` or ``closecall analyze``.
        target_km: A distance between collisions to hold the bound against.
        lapses: A law to replay with as well, as in ``"60/h lognormal 0.4 0.9"``.
        speed: Only this range of the ego's km/h, as in ``"60-120"``.
        confidence: Of the two-sided intervals.
        settings_id: Which of a store's settings, if it has several.
        where: Only recordings with these tags.
        driving: ``automated``, ``manual`` or ``all``, where a store knows the mode.

    Returns:
        What ``closecall rate --json`` prints, with NaN for no answer and infinity as it is.
    """
    if not 0.5 <= confidence < 1 or not (target_km is None or 0 < target_km < math.inf):
        raise InputError("Give a confidence such as 0.9, and a positive target_km or none.")
    stated, selection = (
        Stated.parse(lapses) if lapses else None,
        _selection(settings_id, where, driving),
    )
    with Store(Path(store)) as opened, opened.transaction():
        sample = read_sample(opened, MEASURE, selection, Speeds.parse(speed))
        return dict(Evidence.read(opened, sample, confidence, stated).answer(target_km))


def estimate(
    source: PathLike | ArrayLike,
    *,
    measure: str = "btn",
    km: float | None = None,
    critical: float | None = None,
    method: str = "default",
    confidence: float = 0.9,
    settings_id: str | None = None,
    where: Mapping[str, object] | None = None,
    driving: str = "automated",
) -> dict[str, Any]:
    """Extrapolate the peaks of one measure, after Åsljung. ``rate`` gives the bound to quote.

    Args:
        source: A store, or independent values in which larger is worse.
        measure: Which of a store's peaks, as in ``closecall evt --measure``.
        km: The distance that plain values come from.
        critical: The value that is a collision. Plain values need it.
        method: As ``closecall evt --method``.
        confidence: Of the two-sided intervals.
        settings_id: Which of a store's settings, if it has several.
        where: Only a store's recordings with these tags.
        driving: ``automated``, ``manual`` or ``all``, where a store knows the mode.

    Returns:
        What ``closecall evt --json`` prints, with NaN for no answer and infinity as it is.
    """
    if measure not in CRITICAL or method not in extreme_value.METHODS or not 0.5 <= confidence < 1:
        raise InputError(
            f"Give a measure of {', '.join(CRITICAL)}, a method of"
            f" {', '.join(extreme_value.METHODS)}, and a confidence such as 0.9."
        )
    if critical is not None and not math.isfinite(critical):
        raise InputError(f"critical cannot be {critical}. Give a finite number.")
    selection = _selection(settings_id, where, driving)
    level = math.nan if critical is None else critical
    question = extreme_value.Question(critical=level, method=method, confidence=confidence)
    if isinstance(source, str | os.PathLike):
        if km is not None:
            raise InputError(f"{source}: a store has its own distance. Drop km.")
        with Store(Path(source)) as store:
            sample = read_sample(store, measure, selection)
        return dict(TailFits.of_sample(sample, question).answer())
    values = np.asarray(source)
    if values.dtype.kind not in "fiu" or values.ndim != 1 or not np.isfinite(values).all():
        raise InputError("Give a store's path, or one row of finite numbers.")
    if critical is None or km is None or not 0 < km < math.inf or measure != "btn" or where:
        raise InputError(
            "Plain values need critical and a positive km, and take no measure or tags."
        )
    facts = {"measure": "values", "unit": "km", "simulated": False, "set_aside": 0}
    return dict(TailFits(values.astype(np.float64), km, question, facts).answer())
