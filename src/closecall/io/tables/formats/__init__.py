"""The simulators' and the data sets' own files, each known by its columns."""

from closecall.io.tables.cells import Cells
from closecall.io.tables.formats import argoverse, interaction, levelx, ngsim, omega, sumo
from closecall.io.tables.formats.dataset import Dataset
from closecall.settings import Settings


def recognise(cells: Cells, settings: Settings) -> Dataset:
    """Tell a table's format from its first rows."""
    formats = ngsim, levelx, interaction, argoverse, omega, sumo
    return next(filter(None, (each.recognise(cells, settings) for each in formats)), Dataset())
