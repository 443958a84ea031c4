"""The words, beside the traffic: the level, its cause, the last incident and the recorder."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from closecall.core.event import Event
from closecall.core.frames import SECOND, Plane
from closecall.pipeline.alerts import DIRECTIONS, Alert, Level
from closecall.serialization.overlay.last_incident import title_of
from closecall.serialization.overlay.markers import (
    DARK,
    GREEN,
    GREY,
    PURPLE,
    RED,
    SLATE,
    WHITE,
    YELLOW,
    Colour,
    Marker,
    faces,
    filled,
    lines,
    outlined,
    regular,
    text,
    together,
)
from closecall.serialization.overlay.traffic import AHEAD, ASIDE, BEHIND, BOX, CROSS

WIDE = 46.0
MIDDLE = 1j * (ASIDE + 1 + WIDE / 2)
"""The panel's axis, to the left of the traffic. Places in the panel are counted from it."""
BACK, FILL, INK = 0.2, 0.4, 1.0
"""Heights, which put one thing over the other."""
_STYLES: dict[Level, tuple[str, Colour, Colour, Colour]] = {
    Level.NONE: ("NO THREAT", GREY, DARK, DARK),
    Level.CAUTION: ("CAUTION", YELLOW, DARK, YELLOW),
    Level.DANGER: ("DANGER", WHITE, RED, WHITE),
    Level.UNKNOWN: ("UNKNOWN", DARK, PURPLE, PURPLE),
}
"""The word, its colour, and those of its ground and of the border. The worse, the brighter."""
_RECORDER = {
    "recording": "Recording",
    "paused": "RECORDING PAUSED",
    "waiting": "NOTHING TO RECORD",
    "failing": "RECORDING FAILS",
    "silent": "NO RECORDER",
    "": "",
}


def _band(top: float, bottom: float, inset: float = 0.0) -> Plane:
    length, width = top - bottom - 2 * inset, WIDE - 2 * inset
    return np.asarray(MIDDLE + (top + bottom) / 2 + BOX.real * length + 1j * BOX.imag * width)


def draw_panel(alert: Alert, incident: Event | None, now: int, recorder: str) -> Iterator[Marker]:
    """``recorder`` is a state of the message RecorderState, ``silent``, or empty for a bag."""
    yield faces(("panel", 0), DARK, filled(_band(AHEAD, -BEHIND)), BACK)
    yield from _stopped()
    yield from _level(alert)
    yield from _compass(alert)
    yield from _incident(incident, now, recorder in ("recording", ""))
    yield from _recorder(recorder)


def _stopped() -> Iterator[Marker]:
    """It lies under the panel and outlasts it, so a viewer shows it when the pictures stop."""
    sign = [
        faces(("stopped", 0), PURPLE, filled(_band(AHEAD, -BEHIND, 1)), -3),
        text(("stopped", 1), DARK, "OVERLAY", MIDDLE + 44, -2, 7),
        text(("stopped", 2), DARK, "STOPPED", MIDDLE + 34, -2, 7),
        lines(("stopped", 3), DARK, MIDDLE + 6 + 13 * CROSS, -2, 2.5),
    ]
    return (replace(each, lasting=True) for each in sign)


def _level(alert: Alert) -> Iterator[Marker]:
    word, ink, ground, border = _STYLES[alert.level]
    yield faces(("level", 0), border, filled(_band(AHEAD, 20)), BACK + 0.1)
    yield faces(("level", 1), ground, filled(_band(AHEAD, 20, 1)), FILL)
    yield text(("level", 2), ink, word, MIDDLE + 50, INK, 8.5 if alert.direction else 6.5)
    what, where = alert.what.upper(), alert.direction.upper()
    small = "a moment ago" if alert.held else alert.figures if where else ""
    if alert.held and alert.cause and what:  # it may not have passed
        small = alert.cause
    if alert.unconfirmed and not alert.held:
        small = f"unconfirmed, {alert.distance:.0f} m"
    yield text(("level", 3), ink, what or alert.cause, MIDDLE + 39.5, INK, 5.4 if what else 3.8)
    yield text(("level", 4), ink, where, MIDDLE + 32.5, INK, 5.4)
    yield text(("level", 5), ink, small, MIDDLE + 25.5, INK, 3.2)


def _compass(alert: Alert) -> Iterator[Marker]:
    """Sectors round the ego, as of a parking aid. An arrow could be taken for an order."""
    centre, arc = MIDDLE + 7, np.exp(1j * np.radians(np.linspace(-20, 20, 5)))

    def sector(index: int, inner: float, outer: float) -> Plane:
        ring = arc * np.exp(1j * np.pi / 4 * index)
        quads = [inner * ring[:-1], outer * ring[:-1], outer * ring[1:], inner * ring[1:]]
        return centre + filled(np.column_stack(quads))

    known = alert.level != Level.UNKNOWN
    lit = [DIRECTIONS.index(alert.direction)] if alert.direction else []
    yield faces(("compass", 0), SLATE, together(sector(i, 7, 7.6) for i in range(8) if known), FILL)
    colour = RED if alert.level == Level.DANGER else YELLOW
    yield faces(("compass", 1), colour, together(sector(i, 4.5, 11.5) for i in lit), FILL + 0.1)
    car = np.array([3, 1.6 + 1.4j, -3 + 1.4j, -3 - 1.4j, 1.6 - 1.4j])
    yield faces(("compass", 2), GREY, (centre + filled(car))[: 99 * known], FILL)
    yield lines(("compass", 3), PURPLE, (centre + 7 * CROSS)[: 4 * (not known)], FILL, 1.6)


def _incident(incident: Event | None, now: int, looked_for: bool) -> Iterator[Marker]:
    """It stays, so that a driver who looked at the road sees it afterwards."""
    title = "No incident so far" if looked_for else "Incidents not known"
    about, ink, border = "", GREY, SLATE
    if incident:
        age = max(now - incident.stamp, 0) // SECOND
        ago = f"{age} s" if age < 60 else f"{age // 60} min" if age < 6000 else f"{age // 3600} h"
        ago = "earlier run" if incident.stamp > now + SECOND else f"{ago} ago"
        what = f"{incident.object_class}, " * (incident.object_class not in ("", "unknown"))
        title, about, ink, border = title_of(incident), f"{what}{ago}", WHITE, WHITE
    yield lines(("incident", 0), border, outlined(_band(-5, -15.5, 0.6)), FILL, 0.3)
    yield text(("incident", 1), ink, title, MIDDLE - (8.3 if about else 10.2), INK, 3)
    yield text(("incident", 2), ink, about, MIDDLE - 12.3, INK, 3)


def _recorder(state: str) -> Iterator[Marker]:
    """All is well in small grey letters. Anything else is dark on a bright ground."""
    fault, at = state not in ("recording", ""), MIDDLE - 18.8
    yield faces(("recorder", 0), WHITE, filled(_band(-15.5, -BEHIND, 0.6))[: 6 * fault], FILL)
    yield text(("recorder", 1), DARK if fault else GREY, _RECORDER[state], at, INK, 3.2)
    dot = filled(at + 11j + 1.1 * regular(12))
    yield faces(("recorder", 2), GREEN, dot[: len(dot) * (state == "recording")], FILL)
