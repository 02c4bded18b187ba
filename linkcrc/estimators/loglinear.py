"""Hierarchical log-linear models: one given by its formula, or the best by AIC or BIC."""

from dataclasses import replace

import numpy as np

from linkcrc.errors import InputError, NoEstimateError
from linkcrc.estimators.fit import Choice, Fit
from linkcrc.estimators.formula import Model, design_of, generators_of, parse, written
from linkcrc.estimators.ranking import AIC_PENALTY, MOST_RANKED_IN_FULL, MOST_STEPWISE, rank_models
from linkcrc.estimators.regression import fit_regression
from linkcrc.overlap import OverlapTable

CRITERIA = ("aic", "bic")
NO_MODEL = (
    "No log-linear model determines a total: the lists have too few persons in common, or one "
    "of them holds everybody. Check that they cover the same place and period."
)


def fit_loglinear(table: OverlapTable, choice: Choice) -> Fit:
    if choice.model is None or choice.model in CRITERIA:
        return _best(table, choice)
    return _given(table, parse(choice.model, table.sources), choice)


def _given(table: OverlapTable, model: Model, choice: Choice) -> Fit:
    lists = len(table.sources)
    formula = written(generators_of(model), table.sources)
    if 2**lists - 1 in model:
        raise NoEstimateError(
            "An interaction of all the lists cannot be estimated, because one of its cells is the "
            "missing one. Leave it out; the sensitivity analysis shows what it would do."
        )
    if len(model) * 2**lists > 30_000_000:
        raise InputError("The model is too large for so many lists. Pool some, or drop terms.")
    independent = len(model) == lists
    return fit_regression(
        table.counts[0],
        design_of(sorted(model), lists),
        interval=choice.interval,
        model=formula,
        label="Log-linear model" + (", independent lists" if independent else ""),
        why="The model was given. The interval takes it to be the true one.",
    )


def _best(table: OverlapTable, choice: Choice) -> Fit:
    counts, lists = table.counts[0], len(table.sources)
    if lists > MOST_STEPWISE:
        raise InputError(
            f"A model can be chosen for up to {MOST_STEPWISE} lists. Give a formula, or pool lists."
        )
    criterion = (choice.model or "aic").upper()
    penalty = AIC_PENALTY if criterion == "AIC" else float(np.log(counts.sum()))
    ranking = rank_models(counts, order=lists - 1, penalty=penalty)
    if not ranking.exists.any():
        raise NoEstimateError(NO_MODEL)
    weights = ranking.weights(penalty)
    best = int(weights.argmax())
    fit = _given(table, frozenset(ranking.terms_of(best)), choice)
    among = "models" if lists <= MOST_RANKED_IN_FULL else "models met on a stepwise search"
    rows = [] if choice.brief else ranking.rows(weights, best, table.sources, most=len(weights))
    return replace(
        fit,
        label=f"Log-linear model with the best {criterion}",
        why=f"Of {len(weights):,} {among}, {ranking.exists.sum():,} determine a total, and "
        f"{fit.model} has the best {criterion}. The interval leaves out the doubt in that choice.",
        details={"models": rows},
    )
