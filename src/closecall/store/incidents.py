"""A recording's incidents, made of its events as they are reviewed."""

from collections.abc import Iterator, Sequence

from closecall.core.event import MANUAL
from closecall.detectors import KINDS
from closecall.detectors.incidents import gather
from closecall.store.reviews import Reviewed


def incidents_of(events: Sequence[Reviewed]) -> Iterator[Reviewed]:
    """Each has its events as ``members``, with the main one first, and that one's recording.

    Manual driving is gathered apart, so that an incident is the same whichever is asked about.
    """
    for manual in (False, True):
        own = [
            each
            for each in events
            if (each.found.driving == MANUAL) == manual and (each.found.counts or each.is_real)
        ]
        # A contact that was ruled out joins in once a person confirms it.
        found = [each.found if each.found.counts else each.event for each in own]
        for incident, places in gather(KINDS, found, [each.event for each in own]):
            members = tuple(own[index] for index in places)
            yield Reviewed(incident, members[0].recording, members=members)
