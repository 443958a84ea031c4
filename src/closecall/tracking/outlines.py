"""Keep each polygon where it was seen, however its box was turned."""

import numpy as np

from closecall.core.frames import HEADING, LENGTH, WIDTH, Floats, Footprints


def refit(outlines: Footprints, given: Floats, states: Floats) -> Footprints:
    """Move outlines from the ``given`` headings to those of ``states``, and fit the boxes."""
    spans, owner, corners = outlines.gathered()
    turn = np.nan_to_num(given) - states[:, HEADING]
    turned = (corners[:, 0] + 1j * corners[:, 1]) * np.exp(1j * turn[owner])
    corners, rows = np.column_stack([turned.real, turned.imag]), np.unique(owner)
    if len(rows):
        needed = 2 * np.maximum.reduceat(abs(corners), spans[rows, 0])
        size = np.where(turn[rows, None] == 0, states[rows, LENGTH : WIDTH + 1], 0.0)
        states[rows, LENGTH : WIDTH + 1] = np.maximum(size, needed)
    return Footprints(spans, corners)
