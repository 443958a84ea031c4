"""Every setting is declared once. Files, flags, ROS parameters and the manual follow from it."""

from closecall.settings.declared import SHAPING, Ego, Risk, Settings, declarations
from closecall.settings.load import load_settings, read_yaml

__all__ = ["SHAPING", "Ego", "Risk", "Settings", "declarations", "load_settings", "read_yaml"]
