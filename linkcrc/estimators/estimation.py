"""From an overlap table to an Estimate."""

import warnings
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from linkcrc.errors import EstimateWarning, InputError, NoEstimateError
from linkcrc.estimators.alternatives import alternatives, totals
from linkcrc.estimators.corrected import Corrected, central, corrected
from linkcrc.estimators.fit import Goodness, Row
from linkcrc.estimators.formula import members
from linkcrc.estimators.methods import check_choice
from linkcrc.estimators.result import Estimate
from linkcrc.estimators.strata import levels_of, sparse_parts
from linkcrc.overlap import UNKNOWN, OverlapTable

_OUT_OF_REACH = "No method can count people whom no list could have caught."
_TWO_LISTS = (
    "Two lists cannot test independence: if being on one makes the other likelier, the total is "
    "too low."
)
_ALL_AT_ONCE = "A dependence among all the lists at once cannot be tested, and is assumed absent."
_DETAILS = ("models", "steps", "posterior", "priors")


def estimate(
    table: OverlapTable,
    method: str | None = None,
    model: str | None = None,
    *,
    interval: str | None = None,
    seed: int = 0,
) -> Estimate:
    """Estimate the total number of cases, and the completeness of the lists.

    With no `method`, the recommended one is used. The others are `petersen`, `chapman`,
    `loglinear` (`model` is a formula, `aic` or `bic`), `closed` (`Mth Chao` and the like),
    `sample-coverage` (`one-step`, `independent`, `dependent`), `bayes` (`average`, `Mt`, `Mh`,
    `Mth`) and `graph-average`. `interval` is `profile`, `log` or `wald`, or for the Bayesian
    methods `equal-tailed` or `hpd`. Only the bootstrap of `sample-coverage` uses `seed`.

    Raises NoEstimateError where the data do not determine a total.

    >>> table = OverlapTable(("registry", "deaths"), [0, 120, 30, 350])
    >>> round(estimate(table).total)
    510
    """
    if not isinstance(table, OverlapTable):
        raise InputError("`estimate` takes an OverlapTable. Make one with `read_overlap`.")
    choice = check_choice(table.sources, table.by, method=method, model=model, interval=interval)
    result = corrected(table, replace(choice, seed=seed))
    described = describe(table, result, uncorrected(table, result))
    for message in described.warnings:
        warnings.warn(message, EstimateWarning, stacklevel=2)
    return described


def uncorrected(table: OverlapTable, result: Corrected) -> Corrected | None:
    """The same method on the links as they were made."""
    if table.draws is not None:
        with suppress(NoEstimateError):
            return corrected(replace(table, draws=None), replace(result.choice, brief=True))
    return None


def describe(table: OverlapTable, result: Corrected, plain: Corrected | None) -> Estimate:
    fit, goodness = result.fit, result.fit.goodness
    rest = 1 - result.linkage_share
    return Estimate(
        method=result.choice.method,
        model=fit.model,
        label=fit.label,
        **totals(result),
        se=float(result.total.se[0]),
        interval=fit.interval,
        observed=float(result.found[0, 0]),
        missed=float(result.missed.value[0]),
        missed_low=float(result.missed.low[0]),
        missed_high=float(result.missed.high[0]),
        why=fit.why,
        deviance=goodness.deviance if goodness else None,
        df=goodness.df if goodness else None,
        aic=goodness.aic if goodness else None,
        bic=goodness.bic if goodness else None,
        uncorrected=describe(replace(table, draws=None), plain, None) if plain else None,
        doubt={
            "sampling": rest * (1 - fit.model_share),
            "model": rest * fit.model_share,
            "linkage": result.linkage_share,
        },
        strata_note=_strata_note(table, result),
        assumptions=assumptions(table),
        warnings=(*fit.warnings, *_warnings(table, result)),
        _rows={
            "completeness": _completeness(result, 0),
            "strata": _strata(result),
            "overlap": cells(table, goodness),
            **{name: fit.details.get(name, []) for name in _DETAILS},
        },
        _alternatives=partial(alternatives, table, result.choice.seed),
    )


def assumptions(table: OverlapTable) -> tuple[str, ...]:
    return _TWO_LISTS if len(table.sources) <= 2 else _ALL_AT_ONCE, _OUT_OF_REACH


def cells(table: OverlapTable, goodness: Goodness | None) -> list[Row]:
    """All strata together. Beyond six lists, empty cells are left out."""
    counts, centre = table.counts.sum(axis=0), central(table).counts.sum(axis=0)
    shown = range(1, len(counts)) if len(counts) <= 64 else np.flatnonzero(counts + centre).tolist()
    rows = []
    for history in sorted(shown, key=lambda history: (history.bit_count(), members(history))):
        fitted = float(goodness.fitted[history]) if goodness else None
        rows.append(
            {
                "lists": [table.sources[bit] for bit in members(history)],
                "count": round(float(counts[history])),
                "corrected": None if table.draws is None else float(centre[history]),
                "fitted": fitted,
                "residual": float(centre[history] - fitted) / fitted**0.5 if fitted else None,
            }
        )
    return rows


def _completeness(result: Corrected, part: int) -> list[Row]:
    keys = ("source", "observed", "estimate", "low", "high")
    columns = [values[part].tolist() for values in (result.found, *result.completeness)]
    rows = zip([None, *result.table.sources], *columns, strict=True)
    return [dict(zip(keys, row, strict=True)) for row in rows]


def _strata(result: Corrected) -> list[Row]:
    sparse = sparse_parts(result.table)
    return [
        {
            "column": result.table.by[column],
            "level": level,
            "observed": float(result.found[part, 0]),
            "missed": float(result.missed.value[part]),
            **totals(result, part),
            "completeness": _completeness(result, part),
            "sparse": bool(sparse[part]),
        }
        for part, (column, level) in enumerate(levels_of(result.table), start=1)
    ]


def _unknown_share(table: OverlapTable) -> float:
    unknown = [UNKNOWN in stratum for stratum in table.strata]
    return float(table.counts[unknown].sum() / max(table.counts.sum(), 1))


def _strata_note(table: OverlapTable, result: Corrected) -> str | None:
    if not result.table.by:
        return None
    shared = (
        " Persons of unknown level were shared among the known levels, as those on the same "
        "lists are."
    )
    return result.fit.strata_note + (shared if _unknown_share(table) else "")


def _warnings(table: OverlapTable, result: Corrected) -> list[str]:
    found = []
    if table.by and not result.table.by:
        found.append("Nobody has a known level in every stratum column, so strata were not used.")
    elif (share := _unknown_share(table)) > 0.1:
        found.append(
            f"The stratum of {share:.0%} of the persons is unknown. They were shared among the "
            "known levels, so the intervals by stratum are too narrow."
        )
    if result.failed_draws:
        found.append(
            f"The model gives no total for {result.failed_draws:.0%} of the plausible linkages, "
            "so the interval understates the doubt from linkage."
        )
    if np.isinf(result.total.high[0]):
        found.append("The data set no upper limit to the total.")
    return found
