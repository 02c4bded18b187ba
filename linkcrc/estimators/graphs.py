"""Bayesian averaging over decomposable graphs of dependence (Madigan and York 1997)."""

from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np
import scipy

from linkcrc.arrays import Floats
from linkcrc.errors import NoEstimateError
from linkcrc.estimators.fit import Choice, Fit, Missed, Row
from linkcrc.estimators.formula import Model, closure, design_of, generators_of, members, written
from linkcrc.estimators.poisson import fit_poisson
from linkcrc.estimators.strata import in_common
from linkcrc.estimators.summary import summarise
from linkcrc.estimators.two_lists import NO_OVERLAP
from linkcrc.overlap import OverlapTable

MOST_LISTS = 5
_REACH = 10  # the prior on the number missed ends at this many times the number seen
_GRID = 2000
_GRAPHS_FOLLOWED = 8
_GRAPHS_SHOWN = 20


def fit_graphs(table: OverlapTable, choice: Choice) -> Fit:
    counts = table.counts[0]
    if not in_common(counts):
        raise NoEstimateError(NO_OVERLAP)
    seen = float(counts.sum())
    values, mass = _posterior(counts)
    overall = mass.sum(axis=0) / mass.sum()
    summary = summarise(values, overall)
    limits = summary.hpd if choice.interval == "hpd" else summary.equal_tailed
    cut_off = overall[values > 0.9 * _REACH * seen].sum() > 0.005
    return Fit(
        label="Bayesian average over graphs",
        model=None,
        interval=choice.interval,
        missed=Missed.whole(summary.median, summary.sd, limits),
        refit=_follower(counts, mass.sum(axis=1), summary.median),
        why=f"The total is the posterior median over {len(mass)} patterns of dependence.",
        details={"posterior": [] if choice.brief else _rows(table, values, mass)},
        warnings=(
            f"The data do not rule out more than {_REACH} missed for each person seen, which is "
            "where the prior ends. The total and its upper limit depend on that choice.",
        )
        if cut_off
        else (),
    )


def _posterior(counts: Floats) -> tuple[Floats, Floats]:
    """Whole numbers missed, thinning out as they grow, and the mass of each under each graph."""
    first, last = 0.0, _REACH * float(counts.sum())
    for _ in range(2):  # the second grid spans only what the first found possible
        values = np.unique(np.expm1(np.linspace(np.log1p(first), np.log1p(last), _GRID)).round())
        joint = _joint(counts, values) + np.log(np.gradient(values))
        mass = np.exp(joint - joint.max())
        held = np.flatnonzero(mass.max(axis=0) > 1e-12)
        first, last = values[np.clip([held[0] - 2, held[-1] + 2], 0, len(values) - 1)]
    return values, mass


def _follower(counts: Floats, mass: Floats, missed: float) -> Callable[[Floats], Floats]:
    """Other counts move the estimate as they move the likeliest graphs' log-linear fits."""
    lists = len(counts).bit_length() - 1
    likeliest = np.argsort(-mass, kind="stable")[:_GRAPHS_FOLLOWED]
    designs = [design_of(sorted(_model(lists, graph)), lists)[1:] for graph in likeliest]

    def refit(tables: Floats) -> Floats:
        cells = np.vstack([counts, tables[:, 0]])[:, 1:]
        fits = np.array([fit_poisson(design, cells).missed for design in designs])
        ratios = fits[:, 1:] / fits[:, :1]
        weights = mass[likeliest, None] * np.isfinite(ratios)
        total = np.where(weights.any(axis=0), weights.sum(axis=0), np.nan)
        return np.asarray(missed * np.nansum(weights * ratios, axis=0) / total)[:, None]

    return refit


def _model(lists: int, graph: int) -> Model:
    return closure(np.flatnonzero(_graphs(lists)[graph] > 0).tolist())


def _joint(counts: Floats, missed: Floats) -> Floats:
    """The log posterior of each graph and number missed, up to a constant.

    Under a hyper-Dirichlet prior it is a sum over cliques less a sum over separators of the
    Dirichlet-multinomial likelihood of that margin. The prior is worth one person in all.
    """
    cells = np.arange(len(counts))
    total = counts.sum() + missed
    margins = np.zeros((len(counts), len(missed)))
    for subset in cells[1:].tolist():
        prior = 0.5 ** subset.bit_count()
        margin = np.bincount(cells & subset, counts)[np.unique(cells & subset)] + prior
        fixed = scipy.special.gammaln(margin[1:]).sum() - len(margin) * scipy.special.gammaln(prior)
        margins[subset] = (
            fixed + scipy.special.gammaln(margin[0] + missed) - scipy.special.gammaln(total + 1)
        )
    shared = scipy.special.gammaln(total) - scipy.special.gammaln(
        missed + 1
    )  # the multinomial coefficient times 1/N
    return np.asarray(_graphs(len(counts).bit_length() - 1) @ margins + shared)


@cache
def _graphs(lists: int) -> Floats:
    """For each decomposable graph, how often each subset is a clique, less a separator."""
    pairs = list(combinations(range(lists), 2))
    rows = []
    for edges in range(2 ** len(pairs)):
        neighbours = [0] * lists
        for first, second in (pairs[index] for index in members(edges)):
            neighbours[first] |= 1 << second
            neighbours[second] |= 1 << first
        if (row := _eliminated(neighbours)) is not None:
            rows.append(row)
    return np.array(rows)


def _eliminated(neighbours: list[int]) -> Floats | None:
    """Remove lists whose neighbours are all joined; only a decomposable graph is used up."""
    left, row = 2 ** len(neighbours) - 1, np.zeros(2 ** len(neighbours))
    while left:
        for node in members(left):
            around = neighbours[node] & left
            if all(around & ~neighbours[other] == 1 << other for other in members(around)):
                break
        else:
            return None
        row[around | 1 << node] += 1
        row[around] -= 1
        left &= ~(1 << node)
    return row


def _rows(table: OverlapTable, values: Floats, mass: Floats) -> list[Row]:
    seen, chances = float(table.counts.sum()), mass.sum(axis=1) / mass.sum()
    rows = []
    for graph in np.argsort(-chances, kind="stable")[:_GRAPHS_SHOWN]:
        if chances[graph] < 1e-6:
            break
        summary = summarise(values, mass[graph])
        rows.append(
            {
                "model": written(generators_of(_model(len(table.sources), graph)), table.sources),
                "probability": float(chances[graph]),
                **summary.totals(seen),
                "hpd_low": seen + summary.hpd[0],
                "hpd_high": seen + summary.hpd[1],
            }
        )
    return rows
