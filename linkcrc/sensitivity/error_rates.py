"""Undoes stated rates of linkage error in an overlap table of any number of lists.

Errors are taken to strike records, whatever their list. If a record keeps its true links with
chance s, two records stay together with chance s^2, which is the recall, and g records with chance
s^g. So the number of persons on all of any g lists shrinks by recall^(g/2), while each list keeps
its size. False links swell the same numbers by precision^(-g/2). With two lists this multiplies
Petersen's total by recall / precision. A missed duplicate is a person too many on one list alone.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from linkcrc.arrays import Bools, Floats
from linkcrc.errors import InputError
from linkcrc.estimators.regression import times_listed
from linkcrc.estimators.strata import superset_sums
from linkcrc.overlap import OverlapTable

KINDS = ("false_links", "missed_links", "missed_duplicates")


def correct(
    table: OverlapTable,
    *,
    false_links: float = 0.0,
    missed_links: float = 0.0,
    missed_duplicates: float = 0.0,
) -> OverlapTable:
    """The table with stated error rates in place of its linkage draws, for any estimator.

    `false_links` is 1 - precision and `missed_links` is 1 - recall, over links between lists.
    `missed_duplicates` is the share of each list's entries that repeat another.

    >>> table = OverlapTable(("registry", "deaths"), [0, 120, 30, 350])
    >>> correct(table, missed_links=0.02).draws.round().tolist()
    [[[0.0, 113.0, 23.0, 357.0]]]
    """
    rates = (false_links, missed_links, missed_duplicates)
    for kind, rate in zip(KINDS, rates, strict=True):
        check_rate(kind.replace("_", " "), rate)
    tables, possible = without_errors(table.counts, np.array([rates]))
    if not possible[0]:
        raise InputError(
            "These lists cannot hold so many errors: too few persons are left unlinked for the "
            "stated missed links and duplicates. Give lower rates."
        )
    return replace(table, draws=tables)


def check_rate(name: str, rate: float) -> None:
    if not 0 <= rate < 1:
        raise InputError(f"The rate of {name} must be from 0 to under 1: write 2% as 0.02.")


def without_errors(counts: Floats, rates: ArrayLike) -> tuple[Floats, Bools]:
    """A table for each row of rates, in the order of KINDS, and whether the rates are possible."""
    false_links, missed_links, duplicates = np.asarray(rates, dtype=float).T[..., None, None]
    times = times_listed(counts.shape[-1])
    factor = np.where(
        times == 1, 1 - duplicates, ((1 - false_links) / (1 - missed_links)) ** (times / 2)
    )
    tables = superset_sums(superset_sums(counts) * factor, sign=-1)
    tables[..., 0] = 0
    # A small cell may dip below zero by chance. Only a real shortfall rules the rates out.
    whole = tables.sum(axis=1)
    possible = (whole > -1 - 0.002 * counts.sum()).all(axis=1)
    kept = np.maximum(tables, 0)
    scale = np.maximum(whole, 0) / np.maximum(kept.sum(axis=1), 1e-300)
    return kept * scale[:, None], possible
