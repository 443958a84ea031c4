"""From bytes and files to scenes."""

from closecall.io.discover import find_inputs, open_input
from closecall.io.recording import Recording, Source

__all__ = ["Recording", "Source", "find_inputs", "open_input"]
