"""Fits many log-linear models to one table: all of them up to five lists, stepwise beyond."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Floats, Ints
from linkcrc.estimators.fit import Row
from linkcrc.estimators.formula import (
    Model,
    all_models,
    design_of,
    generators_of,
    terms_of_order,
    written,
)
from linkcrc.estimators.intervals import HORIZON, mixture_limits
from linkcrc.estimators.poisson import Regressions, fit_poisson, saturated_deviance
from linkcrc.estimators.regression import times_listed

MOST_RANKED_IN_FULL = 5
MOST_STEPWISE = 10
# Stands among the terms for Darroch's c^2/2, with c the number of lists that hold a person.
HETEROGENEITY = -1


@dataclass(frozen=True)
class Ranking:
    """Models fitted to `counts`. Each row of `held` says which of `terms` a model has."""

    counts: Floats
    terms: tuple[int, ...]
    held: Bools
    fits: Regressions

    @property
    def exists(self) -> Bools:
        return ~np.isnan(self.fits.missed)

    @property
    def parameters(self) -> Ints:
        return np.asarray(self.held.sum(axis=1) + 1)

    @property
    def df(self) -> Ints:
        return self.fits.cells - self.fits.rank

    def scores(self, penalty: float, dispersion: float = 1.0) -> Floats:
        """Lower is better; a model with no estimate is never in the running."""
        scores = self.fits.deviance / dispersion + penalty * self.parameters
        return np.where(self.exists, scores, np.inf)

    def weights(self, penalty: float, dispersion: float = 1.0) -> Floats:
        scores = self.scores(penalty, dispersion)
        weights = np.exp((scores.min() - scores) / 2)
        return np.asarray(weights / weights.sum())

    def terms_of(self, index: int) -> list[int]:
        return [term for term, held in zip(self.terms, self.held[index], strict=True) if held]

    def formula(self, index: int, sources: Sequence[str]) -> str:
        terms = self.terms_of(index)
        model: Model = frozenset(terms) - {HETEROGENEITY}
        text = written(generators_of(model), sources)
        return f"{text} + heterogeneity" if HETEROGENEITY in terms else text

    def rows(self, weights: Floats, chosen: int, sources: Sequence[str], most: int) -> list[Row]:
        """The models by falling weight, the chosen one always among them."""
        order = np.argsort(-weights, kind="stable")
        order = order[self.exists[order]][:most]
        order = order if chosen in order else np.append(order[:-1], chosen)
        missed, variance = self.fits.missed[order], self.fits.variance[order]
        low, high = mixture_limits(missed[:, None], variance[:, None], np.ones(1))
        seen = float(self.counts.sum())
        likelihood = self.fits.deviance[order] + saturated_deviance(self.counts)
        columns = {
            "model": [self.formula(index, sources) for index in order],
            "total": seen + missed,
            "low": seen + low,
            "high": np.where(high > HORIZON * seen, np.inf, seen + high),
            "deviance": self.fits.deviance[order],
            "df": self.df[order],
            "aic": likelihood + 2 * self.parameters[order],
            "bic": likelihood + np.log(seen) * self.parameters[order],
            "weight": weights[order],
            "chosen": order == chosen,
        }
        values = (np.asarray(column).tolist() for column in columns.values())
        return [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]


def design_with(terms: Sequence[int], lists: int) -> Floats:
    """`design_of`, for terms among which HETEROGENEITY may stand."""
    design = design_of([max(term, 0) for term in terms], lists)
    if HETEROGENEITY in terms:
        times = times_listed(2**lists)
        design[:, 1 + terms.index(HETEROGENEITY)] = times * (times - 1) / 2
    return design


def rank_models(
    counts: Floats,
    *,
    order: int,
    penalty: float = 2.0,
    heterogeneity: bool = False,
    offset: Floats | None = None,
) -> Ranking:
    """Models with interactions of up to `order` lists; the first is independence.

    `heterogeneity` adds that term to each model of pairs. Beyond five lists, the models are those
    met on a stepwise search among pairs, by deviance plus `penalty` for each parameter.
    """
    lists = len(counts).bit_length() - 1
    if lists > MOST_RANKED_IN_FULL:
        pairs = terms_of_order(lists, 2) if order > 1 else []
        terms = (*terms_of_order(lists, 1), *pairs, *[HETEROGENEITY] * heterogeneity)
        return _stepwise(counts, terms, penalty, offset)
    terms, held = all_models(lists, order)
    if heterogeneity:
        orders = np.array([term.bit_count() for term in terms])
        # With every pair in the model, the term is their sum and adds nothing.
        able = held[~held[:, orders > 2].any(axis=1) & ~held[:, orders == 2].all(axis=1)]
        added = np.arange(len(held) + len(able)) >= len(held)
        terms, held = (*terms, HETEROGENEITY), np.column_stack([np.vstack([held, able]), added])
    return _fitted(counts, terms, held, offset)


def _fitted(counts: Floats, terms: tuple[int, ...], held: Bools, offset: Floats | None) -> Ranking:
    design = design_with(terms, len(counts).bit_length() - 1)
    columns = np.column_stack([np.ones(len(held), dtype=bool), held])
    rest = None if offset is None else offset[1:]
    fits = fit_poisson(design[1:], counts[1:], columns=columns, offset=rest)
    return Ranking(counts, terms, held, fits)


def _stepwise(
    counts: Floats, terms: tuple[int, ...], penalty: float, offset: Floats | None
) -> Ranking:
    lists = len(counts).bit_length() - 1
    current = np.arange(len(terms)) < lists
    changes = np.eye(len(terms), dtype=bool)[lists:]
    met = {current.tobytes()}
    rounds = [_fitted(counts, terms, current[None], offset)]
    best = rounds[0].scores(penalty)[0]
    while fresh := [model for model in current ^ changes if model.tobytes() not in met]:
        met.update(model.tobytes() for model in fresh)
        rounds.append(_fitted(counts, terms, np.array(fresh), offset))
        scores = rounds[-1].scores(penalty)
        if not scores.min() < best:
            break
        current, best = fresh[int(scores.argmin())], scores.min()
    parts = zip(*(vars(step.fits).values() for step in rounds), strict=True)
    fits = Regressions(*(np.concatenate(part) for part in parts))
    return Ranking(counts, terms, np.vstack([step.held for step in rounds]), fits)
