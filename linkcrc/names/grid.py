"""The grid of an edit distance whose steps take up to four letters on either side.

It has the pairs as its last axis, so a step of one letter is one operation on a whole batch.
Longer steps are rare, and are listed beforehand.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Ints
from linkcrc.names.costs import NEVER, TYPO


@dataclass(frozen=True)
class Runs:
    """The spellings of several letters on one side of a batch, in order of pair."""

    pair: Ints
    end: Ints  # how many letters it completes
    size: Ints
    code: Ints
    drop: Ints  # the cost of leaving it out


@dataclass(frozen=True)
class Side:
    """One side of a batch. `letters` and `drops` are (letters, pairs)."""

    letters: Ints
    drops: Ints
    runs: Runs


def fill(rows: Side, columns: Side, swap: Ints, top: Ints | None = None) -> Ints:
    """[i, j, pair]: the cost of the first i letters of the rows against j of the columns.

    `top` gives the cost of starting after each letter of the columns.
    """
    width, pairs = columns.letters.shape
    grid = np.empty((len(rows.letters) + 1, width + 1, pairs), np.int16)
    cells = grid.ravel()
    grid[0] = NEVER if top is None else top
    if top is None:
        grid[0, 0] = 0
    along = _DropsAlong(columns)
    along.apply(grid[0])
    before = None
    for i, (source, target, cost) in enumerate(_long_steps(rows, columns, swap), 1):
        row, above = grid[i], grid[i - 1]
        letters = swap.take(columns.letters + rows.letters[i - 1] * len(swap), mode="clip")
        np.add(above, rows.drops[i - 1], out=row)
        np.minimum(row[1:], above[:-1] + letters, out=row[1:])
        if before is not None:  # two neighbours typed in the wrong order
            np.minimum(row[2:], grid[i - 2, :-2] + letters[:-1] + before[1:] + TYPO, out=row[2:])
        before = letters
        np.minimum.at(cells, target, cells.take(source) + cost)
        along.apply(row)
    return grid


def spread(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """All the numbers in several ranges, each with the position of its range."""
    count = stop - start
    owner = np.repeat(np.arange(len(count)), count)
    return owner, np.arange(len(owner)) + (stop - count.cumsum())[owner]


class _DropsAlong:
    """Lets each cell of a row be reached from the cells before it, by leaving letters out."""

    def __init__(self, columns: Side) -> None:
        width, pairs = columns.letters.shape
        self._total = np.zeros((width + 1, pairs), np.int16)
        for j in range(width):
            np.add(self._total[j], columns.drops[j], out=self._total[j + 1])
        runs = columns.runs
        at = np.flatnonzero(runs.drop < NEVER)
        self._target = runs.end[at] * pairs + runs.pair[at]
        self._source = self._target - runs.size[at] * pairs
        self._cost = runs.drop[at]

    def apply(self, row: Ints) -> None:
        cells = row.ravel()
        while True:
            # Net of the drops so far, this is a running minimum, taken in doubling strides.
            row -= self._total
            for stride in (1 << n for n in range((len(row) - 1).bit_length())):
                row[stride:] = np.minimum(row[stride:], row[:-stride])
            row += self._total
            if not len(self._cost):
                return
            reached = cells.take(self._source) + self._cost
            if not (reached < cells.take(self._target)).any():
                return
            np.minimum.at(cells, self._target, reached)


def _long_steps(rows: Side, columns: Side, swap: Ints) -> Iterator[tuple[Ints, Ints, Ints]]:
    """For each row, the steps into it that take several letters: source cell, target, cost."""
    (width, pairs), ours, theirs = columns.letters.shape, rows.runs, columns.runs
    across = (width + 1) * pairs
    our_target, our_step = ours.end * across + ours.pair, ours.size * across
    their_target, their_step = theirs.end * pairs, theirs.size * pairs
    found = []

    # One letter of a row for a run of the columns, and the other way round.
    cost = swap.take(rows.letters.take(theirs.pair, axis=1) + theirs.code * len(swap))
    i, run, cost = _possible(cost)
    target = (i + 1) * across + (their_target + theirs.pair)[run]
    found.append((target - across - their_step[run], target, cost))
    cost = swap.take(columns.letters.take(ours.pair, axis=1) + ours.code * len(swap))
    j, run, cost = _possible(cost)
    target = our_target[run] + (j + 1) * pairs
    found.append((target - pairs - our_step[run], target, cost))

    # A run for a run.
    first = np.append(0, np.bincount(theirs.pair, minlength=pairs).cumsum())
    run, other = spread(first[ours.pair], first[ours.pair + 1])
    cost = swap.take(ours.code[run] * len(swap) + theirs.code[other])
    at = np.flatnonzero(cost < NEVER)
    target = our_target[run[at]] + their_target[other[at]]
    found.append((target - our_step[run[at]] - their_step[other[at]], target, cost[at]))

    # A run of a row for nothing, in any column.
    run = np.flatnonzero(ours.drop < NEVER)
    targets = our_target[run] + np.arange(width + 1)[:, None] * pairs
    sources = targets - our_step[run]
    found.append((sources.ravel(), targets.ravel(), np.tile(ours.drop[run], width + 1)))

    source, target, cost = map(np.concatenate, zip(*found, strict=True))
    row = (target // across).astype(np.uint8)
    order = np.argsort(row, kind="stable")
    source, target, cost = source[order], target[order], cost[order]
    ends = np.bincount(row, minlength=len(rows.letters) + 1).cumsum().tolist()
    for steps in map(slice, ends, ends[1:]):
        yield source[steps], target[steps], cost[steps]


def _possible(costs: Ints) -> tuple[Ints, Ints, Ints]:
    at = np.flatnonzero(costs < NEVER)
    letter = at // max(costs.shape[1], 1)
    return letter, at - letter * costs.shape[1], costs.take(at)
