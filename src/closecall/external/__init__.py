"""A simulator that closecall reaches through a folder of files."""

from closecall.external.folder import Folder, Waiting, rehearse

__all__ = ["Folder", "Waiting", "rehearse"]
