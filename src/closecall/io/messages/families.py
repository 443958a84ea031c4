"""Which types hold object lists, and who reads each."""

from collections.abc import Sequence

from closecall.io.messages import autoware, derived, ika, radar, vision
from closecall.io.messages.custom import Custom
from closecall.io.messages.layouts import Layout
from closecall.io.messages.objects import Family, ListReader
from closecall.io.recording import Faults
from closecall.io.storage.part import ros2_name
from closecall.settings import Settings

_FAMILIES: dict[str, type[Family]] = {
    **dict.fromkeys(autoware.TYPES, autoware.Autoware),
    derived.TYPE: derived.Derived,
    ika.TYPE: ika.Ika,
    vision.TYPE: vision.Vision,
    radar.TYPE: radar.Radar,
}


def list_types(settings: Settings) -> dict[str, type[Family]]:
    """The known types, or only the one that the settings describe."""
    return {ros2_name(settings.message.type): Custom} if settings.message.type else _FAMILIES


def list_reader(layouts: Sequence[Layout], settings: Settings, faults: Faults) -> ListReader:
    """Make the reader for a type with one of these layouts."""
    family = list_types(settings)[layouts[0].name]
    forms = [family(layout, settings) for layout in (layouts[:1] if family is Custom else layouts)]
    return ListReader(forms, settings, faults)
