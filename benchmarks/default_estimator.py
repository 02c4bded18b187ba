"""The simulation study behind the recommended estimator.

    python benchmarks/default_estimator.py [--runs 500] [--known TABLE.csv=TOTAL ...]

Every run draws a new population of 300 to 10,000 persons, with lists that catch 20 to 70% each.
It prints, for each candidate, how often its 95% interval holds the true total, the interval's
median width and the total's median absolute error, both as shares of the true total.
"""

import argparse
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy.special import expit, logit

import linkcrc
from linkcrc.arrays import Floats
from linkcrc.overlap import OverlapTable, histories

Generator = np.random.Generator

CANDIDATES = {
    "default": {},
    "best AIC": {"method": "loglinear", "model": "aic"},
    "best BIC": {"method": "loglinear", "model": "bic"},
    "independence": {"method": "closed", "model": "Mt"},
}


def mixed(logits: Floats, shifts: Floats, weights: Floats) -> Floats:
    """The chance of each history, among persons whose logits are shifted by these amounts."""
    capture, flags = expit(logits + shifts[:, None]), histories(len(logits))
    chances = weights @ np.exp(np.log(capture) @ flags.T + np.log1p(-capture) @ (1 - flags).T)
    return chances / chances.sum()


def independent(logits: Floats, rng: Generator) -> Floats:
    return mixed(logits, np.zeros(1), np.ones(1))


def pairwise(logits: Floats, rng: Generator) -> Floats:
    """One pair up to one fewer than the lists, with odds ratios of 1.5 to 3; a quarter inverted."""
    centred = histories(len(logits)) - expit(logits)
    pairs = np.column_stack(np.triu_indices(len(logits), 1))
    chances = independent(logits, rng)
    for first, second in rng.choice(pairs, rng.integers(1, len(logits)), replace=False):
        ratio = rng.uniform(1.5, 3) ** rng.choice([1, 1, 1, -1])
        chances = chances * ratio ** (centred[:, first] * centred[:, second])
    return chances / chances.sum()


def heterogeneous(logits: Floats, rng: Generator) -> Floats:
    """Persons differ normally in logit, with a standard deviation of 0.3 to 1."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(30)
    return mixed(logits, rng.uniform(0.3, 1) * nodes, weights)


def hidden_class(logits: Floats, rng: Generator) -> Floats:
    """A fifth to a half of the persons are harder to catch, by 1 to 2 in logit."""
    share = rng.uniform(0.2, 0.5)
    return mixed(logits, np.array([0, -rng.uniform(1, 2)]), np.array([1 - share, share]))


def table_of(counts: Floats) -> OverlapTable:
    names = tuple("ABCDE"[: counts.shape[-1].bit_length() - 1])
    seen = counts * (np.arange(counts.shape[-1]) > 0)
    if counts.ndim == 1:
        return OverlapTable(names, seen)
    return OverlapTable(names, seen, ("group",), tuple((str(n),) for n in range(len(counts))))


def scored(table: OverlapTable, total: int, options: dict[str, str]) -> tuple[float, float, float]:
    """A refusal counts as a miss."""
    try:
        got = linkcrc.estimate(table, **options)
    except linkcrc.NoEstimateError:
        return 0.0, np.nan, np.nan
    return got.low <= total <= got.high, (got.high - got.low) / total, abs(got.total / total - 1)


def compare(lists: int, population: Callable[[Floats, Generator], Floats], runs: int) -> None:
    rng = np.random.default_rng([lists, len(population.__name__)])
    scores = []
    for _ in range(runs):
        total = round(np.exp(rng.uniform(np.log(300), np.log(10_000))))
        chances = population(logit(rng.uniform(0.2, 0.7, lists)), rng)
        table = table_of(rng.multinomial(total, chances))
        scores.append([scored(table, total, options) for options in CANDIDATES.values()])
    covers, width, error = np.array(scores).T
    columns = zip(covers.mean(axis=1), np.nanmedian(width, 1), np.nanmedian(error, 1), strict=True)
    cells = [f"{cover:.0%} / {wide:.1%} / {off:.1%}" for cover, wide, off in columns]
    print("|", " | ".join([str(lists), population.__name__, *cells]), "|", flush=True)


def stratified(lists: int, runs: int) -> None:
    """Independent lists within 12 groups of very unequal size, whose logits differ by 0.5."""
    rng = np.random.default_rng(lists)
    whole, levels, errors = [], [], []
    for _ in range(runs):
        sizes = np.geomspace(20, 2000, 12).round().astype(int)
        logits = logit(rng.uniform(0.3, 0.7, lists)) + rng.normal(0, 0.35, (12, lists))
        logits += rng.normal(0, 0.35, (12, 1))
        counts = rng.multinomial(sizes, [independent(row, rng) for row in logits])
        got = linkcrc.estimate(table_of(counts))
        whole.append(got.low <= sizes.sum() <= got.high)
        errors.append(got.total / sizes.sum() - 1)
        strata = got.strata
        truth = sizes[strata["level"].astype(int)]
        levels.append(np.mean((strata["low"] <= truth) & (truth <= strata["high"])))
    print(
        f"{lists} lists, 12 strata: the total is covered in {np.mean(whole):.0%}, the strata in "
        f"{np.mean(levels):.0%}; mean error {np.mean(errors):+.2%}"
    )


def steadiness(runs: int) -> None:
    """How often chance alone takes the total away from that of independent lists."""
    rng = np.random.default_rng(0)
    chances = independent(logit(np.array([0.75, 0.55, 0.3])), rng)
    tables = map(table_of, rng.multinomial(6000, chances, size=runs))
    kept = sum(linkcrc.estimate(table).model == "A + B + C" for table in tables)
    print(f"3 independent lists of 6,000 persons: independence is kept in {kept} of {runs} runs")


def known_total(argument: str) -> None:
    path, _, total = argument.rpartition("=")
    table = linkcrc.read_overlap(path)
    cells = []
    for options in CANDIDATES.values():
        try:
            got = linkcrc.estimate(table, **options)
            cells.append(f"{got.total:,.0f} ({got.low:,.0f} to {got.high:,.0f})")
        except linkcrc.LinkcrcError:
            cells.append("none")
    print("|", " | ".join([Path(path).stem, str(table.observed), total, *cells]), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=500)
    parser.add_argument("--known", nargs="*", default=[], metavar="TABLE.csv=TOTAL")
    args = parser.parse_args()
    warnings.simplefilter("ignore", linkcrc.EstimateWarning)
    print("| Lists | Population |", " | ".join(CANDIDATES), "|")
    for lists in (3, 4):
        for population in (independent, pairwise, heterogeneous, hidden_class):
            compare(lists, population, args.runs)
    for lists in (2, 3):
        stratified(lists, args.runs)
    steadiness(4 * args.runs)
    for argument in args.known:
        known_total(argument)


if __name__ == "__main__":
    main()
