"""The rows of the result, their weights, and the reference rates that they are compared with."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from linkcrc.arrays import Floats
from linkcrc.errors import InputError
from linkcrc.registry.indices.cells import NO_LABEL
from linkcrc.sources.text import did_you_mean

SMALL_REGISTRY = 500_000  # people; below this, NAACCR averages three years' mortality, not two
KIND = ["race", "sex", "site", "age_start"]


def name_areas(cells: pd.DataFrame) -> pd.DataFrame:
    """Every cell gets a registry, which is judged, and an area within it, which is modelled."""
    registry, area = cells["registry"], cells["area"]
    nested = (registry != NO_LABEL) & (area != NO_LABEL)
    alone = (registry + area).replace(NO_LABEL, "registry")
    return cells.assign(
        registry=registry.where(nested, alone), area=(registry + ": " + area).where(nested, alone)
    )


def with_reference_area(cells: pd.DataFrame, label: str) -> pd.DataFrame:
    """Take one registry's rates as the reference for all the others."""
    names = cells["registry"].unique()
    chosen = cells["registry"].str.casefold() == label.strip().casefold()
    if not chosen.any() or chosen.all():
        hint = did_you_mean(label, names) or " Check the spelling."
        raise InputError(f"--reference must name one of several areas, and '{label}' is not.{hint}")
    return with_pooled_reference(cells[~chosen], cells[chosen])


def with_pooled_reference(cells: pd.DataFrame, reference: pd.DataFrame) -> pd.DataFrame:
    """Five-year rates of the reference, over the areas where both of them are known."""
    both = reference.dropna(subset=["incidence_5y", "mortality_5y"])
    people = both["incidence_years_5y"]
    sums = both[KIND].assign(
        reference_incidence=both["incidence_5y"] * people,
        reference_mortality=both["mortality_5y"] * people,
        people=people,
    )
    sums = sums.groupby(KIND).sum()
    rates = sums.drop(columns="people").div(sums["people"], axis=0)
    return cells.drop(columns=rates.columns, errors="ignore").join(rates, on=KIND)


def number_units(cells: pd.DataFrame, by: Sequence[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The cells with their `unit`, `group` and its population; and each unit's labels."""
    keys = ["registry", *by]
    # Sites share their people, but a site of one sex may list that sex alone.
    people = cells.groupby(["registry", "area", "race", "sex", "age_start"])["population"].max()
    groups = people.groupby(["registry", "race", "sex"]).sum().rename("group_population")
    cells = cells.join(groups, on=["registry", "race", "sex"]).assign(
        unit=cells.groupby(keys).ngroup(),
        group=cells.groupby(list(dict.fromkeys([*keys, "race", "sex"]))).ngroup(),
    )
    if "mortality_2y" in cells:
        small = cells["registry"].map(groups.groupby("registry").sum()) < SMALL_REGISTRY
        for name in ("mortality", "deaths"):
            cells[name] = cells[f"{name}_3y"].where(small, cells[f"{name}_2y"])
    return cells, cells.groupby("unit")[keys].first()


def coverage(cells: pd.DataFrame, used: pd.Index, by: Sequence[str]) -> Floats:
    """The share of a typical area's cases that falls in the cells a unit could use."""
    typical = cells.groupby(KIND)["cases"].transform("sum")
    kinds = cells.assign(whole=0, typical=typical).drop_duplicates(KIND)
    possible = kinds.groupby(["whole", *by])["typical"].sum().rename("possible")
    share = typical / cells.assign(whole=0).join(possible, on=["whole", *by])["possible"]
    held = share.where(cells.index.isin(used), 0).groupby(cells["unit"]).sum()
    return np.asarray(held / cells.groupby("unit")["area"].nunique(), dtype=float)
