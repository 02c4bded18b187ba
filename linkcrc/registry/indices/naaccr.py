"""The NAACCR index, as Appendix 1 of Das et al. (2008) defines it."""

import numpy as np
import pandas as pd

from linkcrc.registry.indices.weighting import Index, poisson_variance, shares, weighted_ratio

NEEDED = ["mortality", "mortality_5y", "reference_incidence", "reference_mortality"]


def naaccr_index(cells: pd.DataFrame, units: int, *, case_fatality: float) -> Index:
    """Expected incidence is the reference's incidence-to-mortality ratio times local mortality.

    The paper gives this index no variance. Ours takes cases and deaths as independent Poisson
    counts and the reference as exact.
    """
    site = cells.groupby(["group", "site"]).ngroup()
    sites = _standardised(cells, site)
    current, usual = sites["mortality"].to_numpy(), sites["mortality_5y"].to_numpy()
    national = sites["reference_mortality"].to_numpy()
    multiplier = sites["reference_incidence"].to_numpy() / national

    # (1 - af) CMR, with f = (RMR - USMR) / RMR, is (1 - a) CMR + a USMR CMR / RMR.
    # With no deaths at all the paper leaves CMR / RMR undefined; we take it as 1.
    any_deaths = usual > 0
    divisor = np.where(any_deaths, usual, 1)
    trend = np.where(any_deaths, current / divisor, 1)
    adjusted = (1 - case_fatality) * current + case_fatality * national * trend
    ratio = weighted_ratio(sites, sites["incidence"].to_numpy(), multiplier * adjusted, units)

    pull = case_fatality * national / divisor * any_deaths
    by_current, by_usual = 1 - case_fatality + pull, -pull * trend
    # The recent deaths are among those of the five years, so the two rates covary.
    covariance = np.minimum(sites["usual_variance"], sites["current_variance"])
    adjusted_variance = (
        by_current**2 * sites["current_variance"]
        + by_usual**2 * sites["usual_variance"]
        + 2 * by_current * by_usual * covariance
    ).to_numpy()
    return ratio.index(
        cells.index[site.isin(sites.index)],
        observed=ratio.total(ratio.by_observed**2 * sites["incidence_variance"].to_numpy()),
        expected=ratio.total((ratio.by_expected * multiplier) ** 2 * adjusted_variance),
    )


def _standardised(cells: pd.DataFrame, site: pd.Series) -> pd.DataFrame:
    """Age-standardised rates and their variances, a row for each group and site."""
    share = shares(cells)
    parts = cells[["incidence", *NEEDED]].mul(share, axis=0)
    parts = parts.assign(
        incidence_variance=poisson_variance(parts["incidence"], cells["cases"]),
        current_variance=poisson_variance(parts["mortality"], cells["deaths"]),
        usual_variance=poisson_variance(parts["mortality_5y"], cells["deaths_5y"]),
    )
    labels = cells[["unit", "group", "group_population"]].groupby(site).first()
    sites = parts.groupby(site).sum().join(labels)
    # Where nobody in the reference dies of a cancer, mortality says nothing of its incidence.
    return sites[sites["reference_mortality"] > 0]
