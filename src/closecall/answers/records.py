"""The records. Each is printed as it is by ``--json``, and the manual explains its keys."""

from typing import Any, TypedDict

Part = dict[str, Any]
Interval = dict[str, float]
"""``estimate``, ``lower`` and ``upper``. NaN stands for no answer."""


class Basis(TypedDict):
    """Which driving an answer is about. ``notes`` and ``warnings`` say the rest in words."""

    where: list[str]
    mode: str
    left_out_km: float
    no_mode_km: float
    overlap_km: float
    doubtful_km: float
    blind_km: float
    undecided: list[list[str]]
    removed: int
    notes: list[str]
    warnings: list[str]


class Recordings(TypedDict):
    """``closecall recordings``."""

    km: float
    hours: float
    recordings: list[Part]
    removed: list[Part]
    driving: Basis


class Counts(TypedDict):
    """What leads every answer about a store. No search gives no number, not 0."""

    collisions: int | None
    collision_counts: dict[str, int]
    driving: Basis


class _Stored(TypedDict, total=False):
    id: str
    decided: str | None
    found: dict[str, str] | None
    """The status and the reason as analysed; None if a person added it."""
    note: str
    """Of a mark."""
    related_to: str
    """In ``still_counting``, the id of the event that was called false."""


class EventRecord(_Stored):
    """An event of any kind. The fields that its kind declares stand beside these keys."""

    kind: str
    status: str
    reason: str | None
    type: str
    object_id: str
    object_class: str
    severity: float
    ego_speed: float
    ego_x: float
    ego_y: float
    driving: str
    time: float
    start: float
    end: float
    since_start: float
    input: str
    ego: str


class KindSummary(TypedDict):
    """The events of one kind, summed up."""

    count: int
    dismissed: int
    types: dict[str, int]
    thresholds: list[dict[str, float]]
    searched_recordings: int
    unsearched_recordings: int
    earlier_method_recordings: int


class Takeovers(TypedDict):
    """How often the automation gave up control."""

    count: int
    km: float
    confidence: float
    km_between: Interval


class Events(Counts):
    """``closecall events``."""

    events: list[EventRecord]
    ruled_out: list[EventRecord]
    other_driving: list[EventRecord]
    takeovers: Takeovers | None
    conflicts: KindSummary
    kinds: dict[str, KindSummary]
    dismissed: list[EventRecord]
    """Those that a reviewer called false, but for collisions."""
    still_counting: list[EventRecord]
    """Undecided events of the same object and seconds as one that a reviewer called false."""


class Fit(TypedDict):
    """What one method makes of a tail."""

    method: str
    verdict: str
    reason: str
    threshold: float
    location: float
    exceedances: int
    shape: float
    scale: float
    return_period: Interval
    return_level: Part
    observed: int
    counting: Interval
    goodness_of_fit: dict[str, float]
    independence: dict[str, float]


class Estimate(Fit):
    """``closecall evt`` on plain values. ``methods`` is there only if they were compared."""

    measure: str
    unit: str
    simulated: bool
    set_aside: int
    peaks: int
    exposure: float
    critical: float
    confidence: float
    claim: Part | None
    methods: list[Fit]


class StoreEstimate(Counts, Estimate):
    """``closecall evt`` on a store."""

    collisions_unseen: int
    km: float
    hours: float
    speed: str
    excluded: int
    restored: int
    critical_set_aside: int
    critical_excluded: int
    unmatched_reviews: int


class Rate(Counts):
    """``closecall rate``. Distances are in km."""

    km: float
    searched_km: float
    hours: float
    speed: str
    simulated: bool
    confidence: float
    distance: Interval
    basis: str
    reason: str
    assumes: list[str]
    warnings: list[str]
    methods: dict[str, Part]
    margins: Part
    types: dict[str, Part]
    to_blame: Part
    rear_end_to_blame: Part
    humans: dict[str, Part]
    tightest: list[Part]
    excluded: list[Part]
    claim: Part | None


class Mtbf(TypedDict):
    """``closecall mtbf`` on a model."""

    kappa: float
    kappas: dict[str, Interval]
    mtbf_hours: float
    is_bound: bool
    lower_hours: float
    upper_hours: float
    confidence: float
    human_mtbf_hours: float
    dominant: Part | None
    branches: list[Part]
    requirements: list[Part]
    warnings: list[str]


class StoreMtbf(Mtbf):
    """``closecall mtbf`` on a store."""

    hours: float
    compared_hours: float
    covered: float
    counted: str
    severe: dict[str, Part]
    severe_left_out: int
    ranges: list[Part]
    convergence: Part
    independence: Part
    simulated: bool
    situations_from: str
    unsurveyed: int
    model: Part
    driving: Basis
