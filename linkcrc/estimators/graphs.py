"""Bayesian averaging over decomposable graphs of dependence (Madigan and York 1997)."""

from functools import cache
from itertools import combinations

import numpy as np
from scipy.special import gammaln

from linkcrc.arrays import Floats, Ints
from linkcrc.errors import NoEstimateError
from linkcrc.estimators.fit import Choice, Fit, Missed, Row
from linkcrc.estimators.formula import closure, generators_of, members, written
from linkcrc.estimators.strata import in_common
from linkcrc.estimators.summary import summarise
from linkcrc.estimators.two_lists import NO_OVERLAP
from linkcrc.overlap import OverlapTable

MOST_LISTS = 5
_REACH = 10  # the prior on the number missed ends at this many times the number seen
_GRID = 3000
_GRAPHS_SHOWN = 20


def fit_graphs(table: OverlapTable, choice: Choice) -> Fit:
    counts = table.counts[0]
    if not in_common(counts):
        raise NoEstimateError(NO_OVERLAP)
    seen = float(counts.sum())
    values, widths = _grid(seen)
    joint = _joint(counts, values) + np.log(widths)
    mass = np.exp(joint - joint.max())
    overall = mass.sum(axis=0) / mass.sum()
    summary = summarise(values, overall)

    def refit(tables: Floats) -> Floats:
        # Graphs and values with no probability here have none on a table nearby.
        graphs = np.flatnonzero(mass.sum(axis=1) > 1e-12)
        medians = []
        for other in tables[:, 0]:
            log_mass = _joint(other, values, graphs) + np.log(widths)
            spread = np.exp(log_mass - log_mass.max()).sum(axis=0)
            medians.append(np.interp(0.5, (spread.cumsum() - spread / 2) / spread.sum(), values))
        return np.array(medians)[:, None]

    limits = summary.hpd if choice.interval == "hpd" else summary.equal_tailed
    cut_off = overall[values > 0.9 * values[-1]].sum() > 0.005
    return Fit(
        label="Bayesian average over graphs",
        model=None,
        interval=choice.interval,
        missed=Missed.whole(summary.median, summary.sd, limits),
        refit=refit,
        why=f"The total is the posterior median over {len(mass)} patterns of dependence.",
        details={"posterior": [] if choice.brief else _rows(table, values, mass)},
        warnings=(
            f"The data do not rule out more than {_REACH} missed for each person seen, which is "
            "where the prior ends. The total and its upper limit depend on that choice.",
        )
        if cut_off
        else (),
    )


def _grid(seen: float) -> tuple[Floats, Floats]:
    """Whole numbers missed, thinning out as they grow, and how many each stands for."""
    values = np.unique(np.expm1(np.linspace(0, np.log1p(_REACH * seen), _GRID)).round())
    return values, np.gradient(values)


def _joint(counts: Floats, missed: Floats, graphs: slice | Ints = slice(None)) -> Floats:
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
        fixed = gammaln(margin[1:]).sum() - len(margin) * gammaln(prior)
        margins[subset] = fixed + gammaln(margin[0] + missed) - gammaln(total + 1)
    shared = gammaln(total) - gammaln(missed + 1)  # the multinomial coefficient times 1/N
    return np.asarray(_graphs(len(counts).bit_length() - 1)[graphs] @ margins + shared)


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
        cliques = np.flatnonzero(_graphs(len(table.sources))[graph] > 0).tolist()
        summary = summarise(values, mass[graph])
        rows.append(
            {
                "model": written(generators_of(closure(cliques)), table.sources),
                "probability": float(chances[graph]),
                **summary.totals(seen),
                "hpd_low": seen + summary.hpd[0],
                "hpd_high": seen + summary.hpd[1],
            }
        )
    return rows
