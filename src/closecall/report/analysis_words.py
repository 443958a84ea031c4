"""An analysis in words."""

import math

from closecall.answers.analysis import Analysis
from closecall.answers.records import Part
from closecall.measures import CRITICAL, MEASURES, RELEASED
from closecall.report import collision_words, conflict_words
from closecall.report.phrases import Block, note_rows, place, value_of
from closecall.support.notes import counted

COLLISIONS = 20


def blocks(found: Analysis) -> list[Block]:
    """The collisions, the totals, the worst moments, and what was left out."""
    said: list[Block] = [collision_words.sentence(found.collisions)]
    collisions = [each for each in found.events if each["kind"] != "takeover"]
    if collisions:
        more = len(collisions) - COLLISIONS
        said.append([collision_words.HEADER, *map(collision_words.row, collisions[:COLLISIONS])])
        said.append(f"  and {more:,} more\n" * (more > 0))
    said.append(conflict_words.by_type(found.conflicts))
    size = f"{found.frames:,} frames, {found.km:,.2f} km, {found.hours:.3g} h"
    label = " (SIMULATED driving)" * found.simulated
    said.append(f"{counted(found.recordings, 'recording')}, {size}{label}")
    if (takeovers := len(found.events) - len(collisions)) or found.manual_km:
        left_out = f"{found.manual_km:,.2f} km of other driving are left out"
        said.append(
            f"That is automated driving, with {counted(takeovers, 'takeover')}; {left_out}."
        )
    if found.overlap_km:
        said.append(f"{found.overlap_km:,.2f} km repeat other inputs, and count once.")
    if found.resumed:
        said.append(f"In the store already, and not read again: {counted(found.resumed, 'input')}.")
    if found.copies:
        said.append(f"{found.copies} more held the same frames as another, and count once.")

    calm = "The measures show no threat" if collisions else "No threat"
    calm = (
        f"Nothing was assessed: {found.blind}."
        if found.blind
        else f"{calm} in any frame that counts."
    )
    said.append("\nWorst moments" if found.moments else f"\n{calm}")
    said.append(
        [
            [
                MEASURES[each["measure"]].label,
                value_of(each, 2),
                f"at +{each['since_start']:.1f} s",
                f"{each['ego_speed'] * 3.6:.0f} km/h",
                f"{each['object_class']} {each['object_id'][:12]}",
                place(each),
            ]
            for each in _listed(found.moments)
        ]
    )
    assessed = [name for name in CRITICAL if not math.isnan(found.worst[name])]
    said += ["\nPeaks", [_peak_row(name, found.peaks[name]) for name in assessed]]
    if found.set_aside:
        reasons = (f"{why.replace('_', ' ')} {n:,}" for why, n in found.set_aside.most_common())
        share = f"{found.set_aside.total() / found.sightings:.1%} of {found.sightings:,} sightings"
        said.append(f"\nSet aside: {share} ({', '.join(reasons)})")
    return said + ["\nSkipped, assumed or estimated", note_rows(found.notes)] * bool(found.notes)


def _listed(moments: list[Part]) -> list[Part]:
    """Of the measures from any side, the worst moment alone."""
    first = {each["measure"]: each for each in reversed(moments)}
    return [e for e in moments if e["measure"] in RELEASED or e is first[e["measure"]]]


def _peak_row(name: str, tally: dict[str, int]) -> list[str]:
    pairs = ("counted", tally["critical"]), ("set_aside", tally["critical_set_aside"])
    return [MEASURES[name].label] + [
        f"{tally[key]:,} {key.replace('_', ' ')}" + f" ({n} reach {CRITICAL[name]:g})" * bool(n)
        for key, n in pairs
    ]
