"""From bytes and files to scenes."""

from closecall.sources.discover import find_inputs, open_input
from closecall.sources.recording import Recording, Source

__all__ = ["Recording", "Source", "find_inputs", "open_input"]
