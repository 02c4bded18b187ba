"""From files and DataFrames to Records: formats, headers, dates and codes."""

from linkcrc.sources.formats import read_table
from linkcrc.sources.records import Column, Kind, Records
from linkcrc.sources.table import Table

__all__ = ["Column", "Kind", "Records", "Table", "read_table"]
