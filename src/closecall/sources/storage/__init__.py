"""The files of a bag, whole or damaged: topics and bytes out."""

from closecall.sources.storage.folder import Storage
from closecall.sources.storage.part import Topic

__all__ = ["Storage", "Topic"]
