"""Which types hold object lists, and who reads each."""

from collections.abc import Sequence

from closecall.settings import Settings
from closecall.sources.messages import autoware, derived, ika, radar, vision
from closecall.sources.messages.custom import Custom
from closecall.sources.messages.layouts import Layout
from closecall.sources.messages.objects import Family, ListReader
from closecall.sources.recording import Faults
from closecall.sources.storage.part import ros2_name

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
