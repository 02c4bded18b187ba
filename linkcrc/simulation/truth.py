"""Who each record truly is, laid beside who a linkage says it is."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from linkcrc.arrays import Bools, Ints
from linkcrc.errors import InputError
from linkcrc.linkage.external.columns import list_numbers, person_labels
from linkcrc.sources import Table


@dataclass(frozen=True)
class Places:
    """Finds a record of records.csv by its list and row."""

    sources: tuple[str, ...]
    source: Ints
    keys: "pd.Index[Any]"

    @classmethod
    def of(cls, records: Table) -> "Places":
        cells = records.columns[records.require("source")]
        keys = pd.Index(_keys(records, "row", cells.codes))
        _check_once(records, keys)
        return cls(tuple(cells.values.to_pylist()), cells.codes, keys)

    def find(self, table: Table, prefix: str = "") -> Ints:
        source = list_numbers(table, table.require(f"{prefix}source"), self.sources)
        found: Ints = self.keys.get_indexer(pd.Index(_keys(table, f"{prefix}row", source)))
        if (found < 0).any():
            problem = "the results have no such record. Check that both are of the same lists."
            raise table.fault(int(found.argmin()), table.require(f"{prefix}row"), problem)
        return found


@dataclass(frozen=True)
class Labelled:
    """Labels for each record. A record that was set aside is a person of its own."""

    places: Places
    person: Ints
    true: Ints  # -1 where the truth does not say
    counted: Bools  # not left out by the case definition

    @classmethod
    def of(cls, records: Table, truth: Table) -> "Labelled":
        places = Places.of(records)
        person = person_labels(records, records.require("person_id", "cluster_id"))
        person = np.where(person < 0, len(person) + np.arange(len(person)), person)
        known = places.find(truth)
        _check_once(truth, pd.Index(known))
        true = np.full(len(person), -1)
        true[known] = person_labels(truth, truth.require("true_id", "person_id"))
        if (true < 0).all():
            raise InputError(f"{truth.name} gives no record a true_id. Fill in that column.")
        counted = np.ones(len(person), bool)
        if status := records.find("status"):
            counted = records.text(status) != "outside definition"
        return cls(places, person, true, counted)


def read_json(path: Path) -> dict[str, Any]:
    """The object in a file; empty if there is no such file."""
    if not path.is_file():
        return {}
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict):
        raise InputError(f"{path} is not a JSON object. Write it again, or remove it.")
    return content


def _keys(table: Table, name: str, source: Ints) -> Ints:
    header = table.require(name)
    rows = table.numbers(header, whole=True)
    if (wrong := ~((rows >= 1) & (rows < 2**32) & (rows == np.floor(rows)))).any():
        problem = "give the record's place in its list; 1 is the first row under the header."
        raise table.fault(int(wrong.argmax()), header, problem)
    return np.asarray(source.astype(np.int64) << 32 | rows.astype(np.int64))


def _check_once(table: Table, records: "pd.Index[Any]") -> None:
    if not records.is_unique:
        problem = "this record is listed twice. Keep one row for it."
        raise table.fault(int(records.duplicated().argmax()), table.require("row"), problem)
