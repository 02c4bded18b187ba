"""The overlap table: how many persons were found on each combination of lists."""

from linkcrc.overlap.reading import read_overlap
from linkcrc.overlap.table import MAX_LISTS, UNKNOWN, OverlapTable, histories

__all__ = ["MAX_LISTS", "UNKNOWN", "OverlapTable", "histories", "read_overlap"]
