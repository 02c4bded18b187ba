"""Checks of the assumptions behind an estimate. They use the table corrected for linkage error."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np
import scipy

from linkcrc.arrays import Floats
from linkcrc.errors import NoEstimateError
from linkcrc.estimators.alternatives import totals
from linkcrc.estimators.corrected import central, corrected, dispersion
from linkcrc.estimators.fit import Goodness, Row
from linkcrc.estimators.intervals import Z
from linkcrc.estimators.methods import check_choice
from linkcrc.estimators.ranking import MOST_RANKED_IN_FULL, MOST_STEPWISE
from linkcrc.overlap import UNKNOWN, OverlapTable, histories

_SIGNIFICANT = 0.05
_MOST_POOLED = 3


def diagnose(
    table: OverlapTable, goodness: Goodness | None, characteristics: Sequence[OverlapTable]
) -> dict[str, list[Row]]:
    """`characteristics` are tables of the same lists by further columns, such as sex or age."""
    whole = central(table.collapse())
    names = whole.sources
    named_pairs = list(combinations(names, 2)) if len(names) <= MOST_STEPWISE else []
    noise = dispersion(table)
    pairs = [_pair(whole, pair, noise) for pair in named_pairs]
    dependence = [_dependence(pair) for pair in pairs if pair["odds_ratio"] is not None]
    dependent = sorted(
        (pair for pair in pairs if pair["odds_ratio"] is not None and _odds_p(pair) < _SIGNIFICANT),
        key=_odds_p,
    )
    by_column = [
        central(one.collapse([column])) for one in (table, *characteristics) for column in one.by
    ]
    tests = [
        *([_model_fit(goodness, noise)] if goodness and goodness.df else []),
        *dependence,
        *(row for one in by_column for name in names for row in _capture(one, name)),
        *(row for pair in named_pairs for row in _mcnemar(whole, pair)),
    ]
    few = 3 <= len(names) <= MOST_RANKED_IN_FULL
    return {
        "tests": tests,
        "pairs": pairs,
        "pooled": [
            {"lists": pair["lists"], **_recommended(whole.pool(pair["lists"]))}
            for pair in dependent[: _MOST_POOLED * few]
        ],
        "hidden": [_hidden(whole, name) for name in names if few],
    }


def _recommended(table: OverlapTable, method: str | None = None) -> Row:
    with suppress(NoEstimateError):
        choice = replace(check_choice(table.sources, method=method), brief=True)
        return totals(corrected(table, choice))
    return dict.fromkeys(("total", "low", "high"))


def _pair(table: OverlapTable, names: tuple[str, str], noise: float) -> Row:
    two = table.select(names)
    _, first, second, both = two.counts[0].tolist()
    row = {
        "lists": list(names),
        "both": both,
        "petersen": (first + both) * (second + both) / both if both else None,
        **_recommended(two, "chapman" if both else None),
    }
    # Those on another list are known whether these two hold them or not, so all four cells show.
    bits = [1 << table.sources.index(name) for name in names]
    history = np.arange(table.counts.shape[1])
    cell = (history & bits[0] > 0) + 2 * (history & bits[1] > 0)
    within = np.bincount(cell, table.counts[0] * (history & ~sum(bits) > 0))
    square = within.reshape(2, 2)
    if not (square.sum(axis=0).all() and square.sum(axis=1).all()):
        return row | dict.fromkeys(("odds_ratio", "odds_low", "odds_high"))
    within = within + 0.5 * (within.min() < 0.5)  # Haldane's correction
    ratio = float(within[0] * within[3] / (within[1] * within[2]))
    factor = float(np.exp(Z * np.sqrt(noise * (1 / within).sum())))
    return row | {"odds_ratio": ratio, "odds_low": ratio / factor, "odds_high": ratio * factor}


def _odds_statistic(pair: Row) -> float:
    se = np.log(pair["odds_high"] / pair["odds_ratio"]) / Z
    return float((np.log(pair["odds_ratio"]) / se) ** 2)


def _odds_p(pair: Row) -> float:
    return float(scipy.special.chdtrc(1, _odds_statistic(pair)))


def _test(assumption: str, test: str, statistic: float, df: int, otherwise: str) -> Row:
    p = float(scipy.special.chdtrc(df, statistic))
    holds = p >= _SIGNIFICANT
    verdict = "No evidence against it" if holds else otherwise
    row = {"assumption": assumption, "test": test, "statistic": statistic, "df": df}
    return row | {"p": p, "holds": holds, "verdict": verdict}


def _model_fit(goodness: Goodness, noise: float) -> Row:
    statistic = goodness.deviance / noise
    return _test("The model fits the table", "Deviance", statistic, goodness.df, "It fits poorly")


def _dependence(pair: Row) -> Row:
    first, second = pair["lists"]
    return _test(
        f"{first} and {second} are independent",
        "Odds ratio among persons on another list",
        _odds_statistic(pair),
        1,
        f"They share {'more' if pair['odds_ratio'] > 1 else 'fewer'} persons than chance gives",
    )


def _capture(table: OverlapTable, name: str) -> list[Row]:
    """Among those whom another list found, does this list's share differ by level?"""
    flags = histories(len(table.sources))
    caught = flags[:, table.sources.index(name)]
    elsewhere = flags.sum(axis=1) > caught
    known = table.counts[[stratum != (UNKNOWN,) for stratum in table.strata]] * elsewhere
    square = _without_rare_levels(np.column_stack([known @ caught, known @ (1 - caught)]))
    if len(square) < 2:
        return []
    expected = np.outer(square.sum(axis=1), square.sum(axis=0)) / square.sum()
    return [
        _test(
            f"Capture by {name} does not depend on {table.by[0]}",
            "Chi-square among persons on another list",
            float(((square - expected) ** 2 / expected).sum()),
            len(square) - 1,
            f"Capture differs by {table.by[0]}",
        )
    ]


def _without_rare_levels(square: Floats) -> Floats:
    """Merge the levels that expect under two persons in a cell, which the test cannot bear."""
    rarer = square.sum(axis=0).min() / max(square.sum(), 1)
    enough = square.sum(axis=1) * rarer >= 2
    merged = np.vstack([square[enough], square[~enough].sum(axis=0)])
    return np.asarray(merged[merged.sum(axis=1) * rarer >= 2])


def _mcnemar(table: OverlapTable, names: tuple[str, str]) -> list[Row]:
    _, first, second, _ = table.select(names).counts[0].tolist()
    if not first + second:
        return []
    return [
        _test(
            f"{names[0]} and {names[1]} are equally complete (the estimate does not need this)",
            "McNemar",
            max(abs(first - second) - 1, 0) ** 2 / (first + second),
            1,
            f"{names[first < second]} is the more complete",
        )
    ]


def _hidden(table: OverlapTable, name: str) -> Row:
    """Take one list's persons as the population, and estimate their number from the others."""
    on_it = replace(
        table, counts=table.counts * histories(len(table.sources))[:, table.sources.index(name)]
    )
    others = on_it.select([other for other in table.sources if other != name])
    return {"source": name, "known": float(on_it.counts.sum()), **_recommended(others)}
