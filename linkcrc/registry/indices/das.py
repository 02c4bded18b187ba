"""The index of Das et al. (2008), with the delta-method variance of their Appendix 3.

As there, the covariance of observed and expected rates is left out, which errs on the wide side.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from linkcrc.arrays import Floats
from linkcrc.registry.indices.regression import Regression
from linkcrc.registry.indices.weighting import (
    Index,
    Ratio,
    poisson_variance,
    shares,
    weighted_ratio,
)


def modelled_index(model: Regression, units: int) -> Index:
    cells = model.cells
    ratio, expected, observed_variances = _compare(cells, model.rates, units)
    by_log_rate = ratio.by_expected * expected
    places = (ratio.unit, np.arange(len(cells)))
    by_coefficient = sparse.csr_array((by_log_rate, places), (units, len(cells))) @ model.design
    gradient = by_coefficient.toarray()
    variances = {
        "observed": ratio.total(observed_variances * model.dispersion[model.block]),
        "expected": ((gradient @ model.covariance) * gradient).sum(axis=1),
    }
    if model.area_variance is not None:
        variances["areas"] = model.area_variance * _shared(ratio, by_log_rate, cells["area"])
    return ratio.index(cells.index, **variances)


def supplied_index(cells: pd.DataFrame, units: int) -> Index:
    """Expected rates from elsewhere; their errors, if given, are taken to be independent."""
    ratio, _, observed_variances = _compare(cells, cells["expected_rate"].to_numpy(), units)
    errors = (cells["expected_se"].fillna(0) * cells["delay"]).to_numpy() * shares(cells)
    return ratio.index(
        cells.index,
        observed=ratio.total(observed_variances),
        expected=_shared(ratio, ratio.by_expected * errors, cells["expected_row"]),
    )


def _compare(cells: pd.DataFrame, rates: Floats, units: int) -> tuple[Ratio, Floats, Floats]:
    """The ratio; and each cell's part of the expected rate and of the Poisson variance."""
    share = shares(cells)
    observed, expected = cells["incidence"] * share, rates * cells["delay"].to_numpy() * share
    ratio = weighted_ratio(cells, observed.to_numpy(), expected, units)
    return ratio, expected, ratio.by_observed**2 * poisson_variance(observed, cells["cases"])


def _shared(ratio: Ratio, errors: Floats, source: pd.Series) -> Floats:
    """Each unit's variance, when the cells of one `source` err together."""
    together = pd.Series(errors).groupby([ratio.unit, source.to_numpy()]).sum()
    unit = together.index.get_level_values(0)
    return np.bincount(unit, together.to_numpy() ** 2, minlength=len(ratio.value)).astype(float)
