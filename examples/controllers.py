"""Two controllers of a user's own. Try one with ``--controller examples/controllers.py:idm``."""

import numpy as np


def idm(seen):
    """The Intelligent Driver Model in NumPy: one call serves all runs, which is fast."""
    closing = seen.speed - seen.lead_speed
    wanted = 2 + np.maximum(seen.speed * (1.2 + closing / 3.5), 0)
    free = 1 - (seen.speed / seen.set_speed) ** 4
    return np.maximum(1.5 * (free - (wanted / np.maximum(seen.gap, 0.1)) ** 2), -6)


class LateBrake:
    """Plain Python, with a memory: each run gets an instance of its own."""

    def __init__(self):
        self.alarmed_at = None

    def __call__(self, seen):
        """Brake fully half a second after the TTC has fallen below 2 s."""
        closing = seen.speed - seen.lead_speed
        if closing <= 0:
            self.alarmed_at = None
        elif self.alarmed_at is None and seen.gap < 2 * closing:
            self.alarmed_at = seen.time
        if self.alarmed_at is not None and seen.time >= self.alarmed_at + 0.5:
            return -8.0
        return 0.0
