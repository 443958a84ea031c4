"""How close an automated vehicle is to a crash, and how often it would crash."""

__version__ = "0.1.0"
