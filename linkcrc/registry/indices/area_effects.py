"""A normal random intercept for each area, by penalised quasi-likelihood as in Das et al. (2008).

statsmodels has no Poisson mixed model with an offset and overdispersion, so this refines its fit.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from linkcrc.registry.indices.regression import Regression, dispersion

MOST_STEPS = 300


def with_area_effects(fixed: Regression) -> Regression:
    """Each area's effect is shared by its sites, sexes and ages, and independent of others'."""
    area = pd.factorize(fixed.cells["area"])[0]
    membership = sparse.csr_array((np.ones(len(area)), (np.arange(len(area)), area)))
    design, cases = fixed.design, fixed.cells["cases"].to_numpy()
    members = [np.flatnonzero(fixed.block == block) for block in range(len(fixed.dispersion))]
    coefficients, scale, variance = fixed.coefficients, fixed.dispersion, 0.01
    linear = design @ coefficients
    for _ in range(MOST_STEPS):
        fitted = np.maximum(fixed.exposure * np.exp(linear), 1e-12)
        weight = fitted / scale[fixed.block]
        response = weight * linear + (cases - fitted) / scale[fixed.block]

        # Henderson's equations; the areas' part is diagonal, and is eliminated first.
        weighted = (sparse.diags_array(weight) @ design).T
        precision = np.bincount(area, weight) + 1 / variance
        cross = (weighted @ membership).toarray()
        absorbed = cross / precision
        covariance = _inverse((weighted @ design).toarray() - absorbed @ cross.T)
        by_area = np.bincount(area, response)
        coefficients = covariance @ (design.T @ response - absorbed @ by_area)
        effects = by_area / precision - coefficients @ absorbed

        # Schall's update: the effects' squares over the degrees of freedom that they use.
        doubt = 1 / precision + (absorbed * (covariance @ absorbed)).sum(axis=0)
        freedom = max(float((1 - doubt / variance).sum()), 1e-9)
        before = (linear, variance)
        variance = max(float(effects @ effects) / freedom, 1e-8)
        linear = design @ coefficients + effects[area]
        fitted = fixed.exposure * np.exp(linear)
        spent = (freedom + len(coefficients)) / len(cases)
        scale = np.array([dispersion(cases[i], fitted[i], spent * len(i)) for i in members])
        moved = np.abs(linear - before[0])[fitted > 1e-3].max()
        if moved < 1e-6 and abs(variance - before[1]) < 1e-8:
            break
    return replace(
        fixed,
        coefficients=coefficients,
        covariance=covariance,
        dispersion=scale,
        area_variance=variance,
    )


def _inverse(information: np.ndarray) -> np.ndarray:
    """Scaled first, since covariates may differ in size by many powers of ten."""
    size = np.sqrt(np.maximum(np.diag(information), 1e-300))
    scaling = np.outer(size, size)
    return np.asarray(np.linalg.pinv(information / scaling, hermitian=True) / scaling)
