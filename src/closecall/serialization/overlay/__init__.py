"""The picture for the driver, and the details for engineers.

Both are in the ego's own frame, so that RViz needs no transform. Each picture sets or deletes the
same few markers, so that nothing lingers and nothing flickers.
"""

from closecall.serialization.overlay.last_incident import LastIncident
from closecall.serialization.overlay.markers import MARKERS_TYPE, Marker, encode_markers
from closecall.serialization.overlay.painter import Painter

__all__ = ["MARKERS_TYPE", "LastIncident", "Marker", "Painter", "encode_markers"]
