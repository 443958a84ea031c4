"""The files of a bag, whole or damaged: topics and bytes out."""

from closecall.io.storage.folder import Storage
from closecall.io.storage.part import Topic

__all__ = ["Storage", "Topic"]
