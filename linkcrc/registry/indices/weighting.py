"""From cells to one index for each registry, with the derivatives that the delta method needs.

A frame of cells has a row for each area, race, sex, site and age group. Its column `unit` numbers
the rows of the result, and `group` the combinations of unit, race and sex.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from linkcrc.arrays import Floats, Ints


@dataclass(frozen=True)
class Index:
    """One value for each unit, as a ratio; NaN for a unit with no usable cell."""

    value: Floats
    variances: Mapping[str, Floats]  # by cause
    observed_rate: Floats
    expected_rate: Floats
    used: pd.Index  # the cells behind it

    @property
    def se(self) -> Floats:
        return np.asarray(np.sqrt(sum(self.variances.values())))


@dataclass(frozen=True)
class Ratio:
    """Observed over expected within each group, averaged with the groups' populations."""

    unit: Ints  # of each row
    value: Floats
    observed_rate: Floats
    expected_rate: Floats
    by_observed: Floats  # derivative of the unit's value by each row's observed rate
    by_expected: Floats

    def total(self, rows: Floats) -> Floats:
        return np.bincount(self.unit, rows, minlength=len(self.value)).astype(float)

    def index(self, used: pd.Index, **variances: Floats) -> Index:
        known = {name: variance + 0 * self.value for name, variance in variances.items()}
        return Index(self.value, known, self.observed_rate, self.expected_rate, used)


def weighted_ratio(rows: pd.DataFrame, observed: Floats, expected: Floats, units: int) -> Ratio:
    """`observed` and `expected` are each row's part of its group's age-standardised rate."""
    unit = rows["unit"].to_numpy()
    _, first, group = np.unique(rows["group"].to_numpy(), return_index=True, return_inverse=True)
    seen, due = np.bincount(group, observed), np.bincount(group, expected)
    people = rows["group_population"].to_numpy()[first] * (due > 0)
    everyone = np.bincount(unit[first], people, minlength=units)
    weight = people / np.maximum(everyone[unit[first]], 1e-300)
    slope = weight / np.where(due > 0, due, 1)

    def mean(by_group: Floats) -> Floats:
        return np.where(everyone > 0, np.bincount(unit[first], by_group, minlength=units), np.nan)

    return Ratio(
        unit=unit,
        value=mean(slope * seen),
        observed_rate=mean(weight * seen),
        expected_rate=mean(weight * due),
        by_observed=slope[group],
        by_expected=(-slope * seen / np.where(due > 0, due, 1))[group],
    )


def shares(cells: pd.DataFrame) -> Floats:
    """What each cell's rate counts for in the standardised rate of its group and site."""
    pooled = cells.groupby(["group", "site", "age"])["population"].transform("sum")
    return (cells["age_weight"] * cells["population"] / pooled).to_numpy(dtype=float)


def poisson_variance(rate: pd.Series, count: pd.Series) -> Floats:
    """Exact for a crude rate; for one that came standardised, the usual approximation."""
    return (rate**2 / count.where(count > 0, np.inf)).to_numpy(dtype=float)


def usable(cells: pd.DataFrame, needed: list[str], *, all_ages: bool) -> pd.DataFrame:
    """The cells that have these values: one that lacks any drops out of both sides of the ratio.

    With `all_ages`, a site that lacks one age group drops out whole, as it must when it is to be
    compared with a rate that was standardised over all of them.
    """
    kept = cells.dropna(subset=["incidence", "population", *needed])
    if not all_ages:
        return kept
    ages = kept.groupby(["area", "race", "sex", "site"])["age_start"].transform("size")
    return kept[ages == cells["age_start"].nunique()]
