"""Links from a table of pairs or clusters, in linkcrc's layout or in Splink's."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from linkcrc.arrays import Floats, Ints
from linkcrc.errors import InputError
from linkcrc.linkage.external.columns import list_numbers, person_labels
from linkcrc.linkage.external.pairs import Pairs
from linkcrc.linkage.external.shared_id import comparable_ids
from linkcrc.sources import Records, Table, read_table

# Splink's names come first, since its tables carry the user's own columns too.
_SOURCE = ("source_dataset", "source")
_KEY = ("unique_id", "row", "record_id")
_CLUSTER = ("cluster_id", "person_id")
_PROBABILITY = ("match_probability", "probability", "prob", "match_score", "score", "linked")
_WEIGHT = "match_weight"
_SIDES = (("left_{}", "{}_l"), ("right_{}", "{}_r"))


def _spelt(names: tuple[str, ...], patterns: tuple[str, ...]) -> list[str]:
    return [pattern.format(name) for name in names for pattern in patterns]


def pairs_in_table(records: Records, origin: Path | pd.DataFrame) -> Pairs:
    expected = (*_spelt((*_SOURCE, *_KEY), ("{}", *_SIDES[0])), *_CLUSTER, *_PROBABILITY)
    table = read_table(origin, expect=expected)
    # Splink's ID column has the user's name for it, and comes before their other columns.
    own = {header for file in records.inputs for header in file.columns.values()}
    keys = (*_KEY, *(key for head in table.headers if (key := head.removesuffix("_l")) in own))
    for key in keys:
        if all(table.find(*_spelt((key,), side)) for side in _SIDES):
            left, right = (_Side(records, table, key, side).positions() for side in _SIDES)
            return Pairs(left, right, _probability(table))
    if (cluster := table.find(*_CLUSTER)) and (key := next(filter(table.find, keys), "")):
        positions = _Side(records, table, key, ("{}",)).positions()
        labels = person_labels(table, cluster)
        twice = (
            pd.Index(positions).duplicated() & ~pd.Index(positions << 32 | labels + 1).duplicated()
        )
        if twice.any():
            problem = "this record is in two clusters. Keep one row for it."
            raise table.fault(int(twice.argmax()), cluster, problem)
        return Pairs.of_clusters(positions, labels)
    raise InputError(
        f"{table.name} holds neither pairs nor clusters. Pairs need the columns left_source, "
        "left_row, right_source and right_row, and clusters need source, row and person_id. "
        "Splink's predictions and clusters are read as they are."
    )


def _probability(table: Table) -> Floats:
    if header := table.find(*_PROBABILITY):
        probability = table.numbers(header)
    elif header := table.find(_WEIGHT):
        probability = 1 / (1 + np.exp2(-table.numbers(header).clip(-100, 100)))
    else:
        return np.ones(len(table))
    if (wrong := ~((probability >= 0) & (probability <= 1))).any():
        problem = "give a probability from 0 to 1, or remove the column if all pairs are links."
        raise table.fault(int(wrong.argmax()), header, problem)
    return probability


@dataclass(frozen=True)
class _Side:
    """The columns of a table that point at one record in each row."""

    records: Records
    table: Table
    key: str
    patterns: tuple[str, ...]

    def positions(self) -> Ints:
        header = self.table.require(*_spelt((self.key,), self.patterns))
        held, wanted = self._codes(header)
        # Splink invents names for lists that were given none, and unique IDs need no list.
        if self.key == "row" or not pd.Index(held[held >= 0]).is_unique:
            lists = len(self.records.sources)
            held, wanted = held * lists + self.records.source, wanted * lists + self._source()
        known = np.flatnonzero(held >= 0)
        index = pd.Index(held[known])
        if not index.is_unique:
            raise InputError(
                f"The column '{self.key}' repeats within a list, so {self.table.name} cannot "
                "point at records by it. Use a column that is unique, or row numbers."
            )
        at = index.get_indexer(pd.Index(wanted))
        if (at < 0).any():
            problem = (
                f"no record has this {self.key} ({(at < 0).sum():,} such rows). Rows count from 1, "
                "without the header; check that the links were made from these very lists."
            )
            raise self.table.fault(int(at.argmin()), header, problem)
        return known[at]

    def _codes(self, header: str) -> tuple[Ints, Ints]:
        """A number for each record's key, and for each key in the table; negative for none."""
        if self.key == "row":
            rows = np.nan_to_num(self.table.numbers(header, whole=True), nan=-1)
            usable = (rows % 1 == 0) & (rows <= len(self.records))
            return self.records.row.astype(np.int64), np.where(usable, rows, -1).astype(np.int64)
        column, cells = (
            self.records.columns[self.records.resolve(self.key)],
            self.table.columns[header],
        )
        ids = pa.array(column.values).cast(pa.string())
        found = pc.coalesce(
            pc.index_in(cells.values, ids),
            pc.index_in(comparable_ids(cells.values), comparable_ids(ids)),
        )
        wanted = cells.spread(found.fill_null(-1).to_numpy(), -1)
        return column.codes.astype(np.int64), wanted.astype(np.int64)

    def _source(self) -> Ints:
        sources = self.records.sources
        names = _spelt(_SOURCE, self.patterns)
        if len(sources) == 1 and not self.table.find(*names):
            return np.zeros(len(self.table), int)
        header = self.table.find(*names) or self.table.require(self.patterns[0].format("source"))
        return list_numbers(self.table, header, sources)
