"""Tests the correction for stated error rates on simulated linkages whose rates are known.

    python benchmarks/stated_error_rates.py

20,000 persons are caught by independent lists. About 5% of true links are missed, 2% of links are
false, and 1% of each list are undetected duplicates. Links fail either record by record, as the
correction assumes, or pair by pair, which it does not. It prints the mean error of the total under
independence, against perfect linkage, before and after the correction.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import linkcrc
from linkcrc.arrays import Ints
from linkcrc.overlap import OverlapTable
from linkcrc.sensitivity import correct

PERSONS, MISSED, FALSE, DUPLICATES, RUNS = 20_000, 0.05, 0.02, 0.01, 20


def pairs_within(labels: Ints) -> int:
    sizes = np.unique(labels, return_counts=True)[1]
    return int((sizes * (sizes - 1) // 2).sum())


def counted(labels: Ints, source: Ints) -> np.ndarray:
    history = np.bincount(labels, 1 << source).astype(int)
    return np.bincount(history[history > 0], minlength=2 ** (source.max() + 1)).astype(float)


def linked(person: Ints, source: Ints, by_record: bool, rng: np.random.Generator) -> Ints:
    """Labels for the records, which are sorted by person."""
    gaps = range(1, source.max() + 1)
    starts = [np.flatnonzero(person[gap:] == person[:-gap]) for gap in gaps]
    left = np.concatenate(starts)
    right = np.concatenate([start + gap for start, gap in zip(starts, gaps, strict=True)])
    sound = rng.random(len(person)) < np.sqrt(1 - MISSED)
    kept = sound[left] & sound[right] if by_record else rng.random(len(left)) > MISSED
    graph = coo_array((np.ones(kept.sum()), (left[kept], right[kept])), shape=(len(person),) * 2)
    labels = connected_components(graph, directed=False)[1]
    # A false link joins a record that stands alone to anybody who is not yet on its list.
    history = np.bincount(labels, 1 << source).astype(int)
    alone = rng.permutation(np.flatnonzero(np.bincount(labels)[labels] == 1))
    hosts = rng.permutation(len(history))[: len(alone)]
    free = np.flatnonzero(history[hosts] & (1 << source[alone]) == 0)
    chosen = free[np.bitwise_count(history[hosts[free]]).cumsum() <= FALSE * len(left)]
    chosen = chosen[~np.isin(labels[alone[chosen]], hosts[chosen])]
    labels[alone[chosen]] = hosts[chosen]
    return labels


def errors(lists: int, by_record: bool, rng: np.random.Generator) -> tuple[float, float]:
    person, source = np.nonzero(rng.random((PERSONS, lists)) < np.linspace(0.55, 0.3, lists))
    labels = linked(person, source, by_record, rng)
    right = pairs_within(labels * PERSONS + person)
    counts = counted(labels, source)
    counts[1 << np.arange(lists)] += np.bincount(source) * DUPLICATES / (1 - DUPLICATES)
    names = tuple("ABCDE"[:lists])
    table = correct(
        OverlapTable(names, counts),
        false_links=1 - right / pairs_within(labels),
        missed_links=1 - right / pairs_within(person),
        missed_duplicates=DUPLICATES,
    )
    perfect = linkcrc.estimate(OverlapTable(names, counted(person, source)), "closed", "Mt").total
    got = linkcrc.estimate(table, "closed", "Mt")
    return got.uncorrected.total / perfect - 1, got.total / perfect - 1


def main() -> None:
    rng = np.random.default_rng(0)
    for lists in (2, 3, 5):
        for by_record in (True, False):
            before, after = np.mean([errors(lists, by_record, rng) for _ in range(RUNS)], axis=0)
            how = "record" if by_record else "pair"
            print(f"{lists} lists, links fail by {how}: {before:+.2%} before, {after:+.2%} after")


if __name__ == "__main__":
    main()
