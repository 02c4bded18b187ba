"""One Poisson regression on a table's cells, as an estimate with its interval."""

import numpy as np

from linkcrc.arrays import Floats, Ints
from linkcrc.errors import NoEstimateError
from linkcrc.estimators.fit import Fit, Goodness, Missed
from linkcrc.estimators.intervals import limits_from_se, profile_limits
from linkcrc.estimators.poisson import deviance, fit_poisson, saturated_deviance

_LARGEST_PROFILED = 100_000  # entries of the design; the profile takes a hundred fits


def fit_regression(
    counts: Floats,
    design: Floats,
    *,
    interval: str,
    model: str,
    label: str,
    why: str,
    by_frequency: bool = False,
) -> Fit:
    """The first row of `design` is the missing cell, and holds the intercept alone.

    It has a row for each history or, with `by_frequency`, for each number of lists.
    """
    times = times_listed(len(counts))
    alike = np.bincount(times).astype(float) if by_frequency else np.ones(len(counts))
    offset = np.log(alike)

    def rows(tables: Floats) -> Floats:
        return frequencies(tables) if by_frequency else tables

    def refit(tables: Floats) -> Floats:
        return fit_poisson(design[1:], rows(tables[:, 0])[:, 1:], offset=offset[1:]).missed[:, None]

    result = fit_poisson(design[1:], rows(counts)[1:], offset=offset[1:])
    missed = float(result.missed[0])
    if np.isnan(missed):
        raise NoEstimateError(
            f"Under the model {model}, the data do not determine how many were missed: the cells "
            "that would tell are empty. Use a model with fewer terms, or pool small lists."
        )
    se = float(np.sqrt(missed + missed**2 * result.variance[0]))
    if interval == "profile" and design.size > _LARGEST_PROFILED:
        interval = "log"
    if interval == "profile":
        low, high = profile_limits(
            rows(counts), lambda complete: fit_poisson(design, complete, offset=offset).fitted
        )
    else:
        low, high = limits_from_se(interval, missed, se)
    fitted = np.concatenate([[0], result.fitted[0]]) / alike
    fitted = fitted[times] if by_frequency else fitted
    sunk = int(np.count_nonzero(fitted[1:] == 0))
    return Fit(
        label=label,
        model=model,
        interval=interval,
        missed=Missed.whole(missed, se, (min(low, missed), max(high, missed))),
        refit=refit,
        why=why,
        goodness=goodness_of(counts, fitted, design.shape[1], int(result.rank[0])),
        warnings=(
            f"The model fits {sunk} empty {'cell' if sunk == 1 else 'cells'} as exactly zero; the "
            "degrees of freedom count the other cells only.",
        )
        if sunk
        else (),
    )


def goodness_of(counts: Floats, fitted: Floats, parameters: int, rank: int) -> Goodness:
    """BIC counts the persons seen, not the cells."""
    misfit = float(deviance(counts, fitted))
    likelihood = misfit + saturated_deviance(counts)
    return Goodness(
        deviance=misfit,
        df=int(np.count_nonzero(fitted)) - rank,
        aic=likelihood + 2 * parameters,
        bic=likelihood + float(np.log(counts.sum())) * parameters,
        fitted=fitted,
    )


def times_listed(cells: int) -> Ints:
    """For each history, the number of lists in it."""
    return np.bitwise_count(np.arange(cells)).astype(np.intp)


def frequencies(counts: Floats) -> Floats:
    """The persons on 0, 1, 2 ... lists, along the last axis."""
    times = times_listed(counts.shape[-1])
    return np.stack([counts[..., times == n].sum(axis=-1) for n in range(times[-1] + 1)], axis=-1)
