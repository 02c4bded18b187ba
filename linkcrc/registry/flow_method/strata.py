"""Strata of the flow method. An untraced case's age band depends on the survival it borrows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from linkcrc.arrays import Floats, Ints
from linkcrc.errors import InputError

AGE = "age"
AGE_CUTS = (15, 45, 55, 65, 75)
AGE_BANDS = ("0-14", "15-44", "45-54", "55-64", "65-74", "75+", "unknown")
MOST_STRATA = 200


@dataclass(frozen=True)
class Strata:
    labels: tuple[dict[str, str], ...]
    group: Ints  # of each case, by the columns other than age
    by_age: bool

    def of(self, case: Ints, age: Floats) -> Ints:
        """The stratum of these cases, diagnosed at these ages."""
        if not self.by_age:
            return self.group[case]
        band = np.where(np.isnan(age), len(AGE_BANDS) - 1, np.digitize(age, AGE_CUTS))
        return self.group[case] * len(AGE_BANDS) + band


def stratify(columns: pd.DataFrame, *, by_age: bool = False) -> Strata:
    """One stratum for each combination of labels; with no columns, all cases together."""
    labels: list[dict[str, str]] = [{}]
    group: Ints = np.zeros(len(columns), dtype=np.int64)
    if len(columns.columns):
        group, levels = pd.MultiIndex.from_frame(columns).factorize(sort=True)
        labels = [dict(zip(columns.columns, level, strict=True)) for level in levels]
    if by_age:
        labels = [{**label, AGE: band} for label in labels for band in AGE_BANDS]
    if len(labels) > MOST_STRATA:
        raise InputError(
            f"--by makes {len(labels):,} strata, and the flow method takes {MOST_STRATA} at most. "
            "Group the values, or name fewer columns."
        )
    return Strata(tuple(labels), group, by_age)
