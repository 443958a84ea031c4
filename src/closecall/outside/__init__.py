"""A simulator that closecall reaches through a folder of files."""

from closecall.outside.folder import Folder, Waiting
from closecall.outside.rehearsal import rehearse

__all__ = ["Folder", "Waiting", "rehearse"]
