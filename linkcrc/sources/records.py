"""Records: every row of every list, with each column held as integer codes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import NDArray

from linkcrc.arrays import Ints

Kind = Literal["name", "date", "age", "sex", "id", "code", "category", "text"]


@dataclass(frozen=True)
class Column:
    """One column across all lists: `values[codes[i]]` belongs to record i, and -1 is missing.

    `values` are distinct and sorted, so codes do not depend on the order of rows or lists.

    | kind     | values                                                           |
    |----------|------------------------------------------------------------------|
    | date     | Gregorian yyyymmdd as integers, with 00 for an unknown month/day |
    | age      | completed years, as integers                                     |
    | sex      | "female" and "male"                                              |
    | category | labels, with those that differ in case or spacing made one       |
    | others   | trimmed text; names stay as typed, for the rule pack to clean    |
    """

    kind: Kind
    codes: Ints
    values: NDArray[Any]


@dataclass(frozen=True)
class Records:
    """The rows of all lists, one list after another.

    `columns` is keyed by role (`surname`, `birth_date`) or, for other columns, by header.
    `compared` names those that the linkage may use; the rest are only carried.
    """

    sources: tuple[str, ...]
    source: Ints  # position in `sources`
    row: Ints  # 1 is a list's first data row
    columns: Mapping[str, Column]
    compared: tuple[str, ...]
    set_aside: Column  # why a row takes no part; missing for the rows that do
    warnings: tuple[str, ...] = field(default=())

    def __len__(self) -> int:
        return len(self.source)
