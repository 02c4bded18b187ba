"""The records that take part, in an order that depends on their content alone."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Ints
from linkcrc.linkage.grouping import run_heads, scramble
from linkcrc.sources.records import Column, Records


@dataclass(frozen=True)
class Roster:
    """Every later step works in this order, so none depends on the order of rows or lists.

    The order is as good as random: any stretch of it is a fair sample.
    """

    position: Ints  # in `Records`
    source: Ints  # position in `sources`
    sources: tuple[str, ...]  # sorted
    columns: Mapping[str, Column]
    compared: tuple[str, ...]
    original: Bools  # False for a row that repeats the one before it in every compared column

    def __len__(self) -> int:
        return len(self.position)

    def codes(self, column: str) -> Ints:
        return self.columns[column].codes.take(self.position)

    @classmethod
    def of(cls, records: Records) -> "Roster":
        sources = tuple(sorted(records.sources))
        source = np.array([sources.index(name) for name in records.sources])[records.source]
        compared = tuple(sorted(records.compared))
        carried = sorted(set(records.columns) - set(compared))
        content = scramble([source, *(records.columns[c].codes for c in compared)], len(records))
        tie = scramble((records.columns[c].codes for c in carried), len(records))
        active = np.flatnonzero(records.set_aside.codes < 0)
        key = content >> 23 << 23 | tie >> 40
        position = active[np.argsort(key[active])]
        source, original = source[position].astype(np.int16), run_heads(key[position] >> 23)
        return cls(position, source, sources, records.columns, compared, original)
