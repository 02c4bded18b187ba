"""The cheapest way to turn one name into another, for thousands of pairs at a time.

This is an edit distance whose steps take up to four letters on either side. The grid has the
pairs as its last axis, so a step of one letter is one operation on a whole batch. Longer steps
are rare, and are listed beforehand.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from linkcrc.arrays import Bools, Ints
from linkcrc.names.costs import NEVER, TYPO, Costs
from linkcrc.names.spellings import ENDS_WORD, LONGEST_NAME, Spelt

_BATCH = 4096  # pairs; a few rows of their grid then stay in the processor's cache
_SHORTEST_REST = 2  # letters; one letter less is a typing error, not a dropped part


@dataclass(frozen=True)
class _Runs:
    """The spellings of several letters on one side of a batch, in order of pair."""

    pair: Ints
    end: Ints  # how many letters of the name it completes
    size: Ints
    code: Ints


@dataclass(frozen=True)
class _Side:
    """One side of a batch. Its arrays are (letters, pairs)."""

    letters: Ints
    drops: dict[int, Ints]  # by the number of letters dropped
    runs: _Runs


class Aligner:
    """Aligns names by their positions in `spelt`."""

    def __init__(self, costs: Costs, spelt: Spelt) -> None:
        self._costs = costs
        self._spelt = spelt
        self.letter_drops = costs.letter_drops(spelt)
        at, size = np.nonzero(spelt.codes[1:].T)
        self._run_end, self._run_size = at, (size + 2).astype(np.int8)
        self._run_code = spelt.codes[size + 1, at]
        self._first_run = np.searchsorted(at, np.append(spelt.start, len(spelt.first)))

    def whole(self, left: Ints, right: Ints) -> Ints:
        """The cost of each pair, the same either way round."""
        length = self._spelt.length
        swapped = length[left] > length[right]  # so that more pairs have the same shape
        left, right = np.where(swapped, right, left), np.where(swapped, left, right)
        costs = np.empty(len(left), np.int16)
        for batch in self._batches(left, right):
            a, b = left[batch], right[batch]
            costs[batch] = self.grid(a, b)[length[a], length[b], np.arange(len(a))]
        return costs

    def part(self, short: Ints, long: Ints, kept: Literal["first", "last"]) -> Ints:
        """The cost of `short` against the best first or last part of `long`."""
        length = self._spelt.length
        costs = np.empty(len(short), np.int16)
        for batch in self._batches(short, long):
            a, b = short[batch], long[batch]
            pairs = np.arange(len(a))
            barred = np.where(self._cuts(b, kept), np.int16(0), np.int16(NEVER))
            if kept == "first":
                costs[batch] = (self.grid(a, b)[length[a], :, pairs] + barred.T).min(axis=1)
            else:
                costs[batch] = self.grid(a, b, barred)[length[a], length[b], pairs]
        return costs

    def initial(self, left: Ints, right: Ints) -> Ints:
        """The cost of the first letter on the left against the first spelling on the right."""
        spelt = self._spelt
        sizes = np.arange(len(spelt.codes))[:, None]
        theirs = spelt.codes[sizes, spelt.start[right] + sizes] * (sizes < spelt.length[right])
        return np.asarray(self._costs.swap[spelt.codes[0, spelt.start[left]], theirs].min(axis=0))

    def grid(self, left: Ints, right: Ints, top: Ints | None = None) -> Ints:
        """[i, j, pair]: the cost of the first i letters on the left against j on the right.

        `top` gives the cost of starting after each letter on the right.
        """
        rows, columns = self._side(left, right), self._side(right, left)
        swap = self._costs.swap
        grid = np.full(
            (len(rows.letters) + 1, len(columns.letters) + 1, len(left)), NEVER, np.int16
        )
        cells = grid.ravel()
        if top is None:
            grid[0, 0] = 0
        else:
            grid[0] = top
        _drop_along(grid[0], columns)
        before = None
        for i, (source, target, cost) in enumerate(_long_steps(rows, columns, swap), 1):
            row = grid[i]
            letters = swap.take(columns.letters + rows.letters[i - 1] * len(swap), mode="clip")
            np.add(grid[i - 1, :-1], letters, out=row[1:])
            for up, drops in rows.drops.items():
                if up <= i:
                    np.minimum(row, grid[i - up] + drops[i - 1], out=row)
            if before is not None:  # two neighbours typed in the wrong order
                crossed = letters[:-1] + before[1:] + TYPO
                np.minimum(row[2:], grid[i - 2, :-2] + crossed, out=row[2:])
            before = letters
            np.minimum.at(cells, target, cells.take(source) + cost)
            _drop_along(row, columns)
        return grid

    def _batches(self, left: Ints, right: Ints) -> Iterator[Ints]:
        length = self._spelt.length
        shape = length[right] * (LONGEST_NAME + 1) + length[left]
        order = np.argsort(shape.astype(np.uint16), kind="stable")
        for first in range(0, len(order), _BATCH):
            yield order[first : first + _BATCH]

    def _side(self, names: Ints, others: Ints) -> _Side:
        spelt = self._spelt
        start, against = spelt.start[names], spelt.script[others]
        at = start + np.arange(spelt.length[names].max())[:, None]
        drops = {1: self.letter_drops.take(at + against * self.letter_drops.shape[1])}

        pair, run = spread(self._first_run[names], self._first_run[names + 1])
        end = self._run_end[run] - start[pair] + 1
        runs = _Runs(pair, end, self._run_size[run], self._run_code[run].astype(np.intp))
        costs = self._costs.drop[against[pair], runs.code]
        for size in np.unique(runs.size[costs < NEVER]).tolist():
            drops[size] = np.full(at.shape, NEVER, np.int16)
            of_size = runs.size == size
            drops[size][end[of_size] - 1, pair[of_size]] = costs[of_size]
        return _Side(spelt.codes[0].take(at).astype(np.intp), drops, runs)

    def _cuts(self, names: Ints, kept: str) -> Bools:
        """[j, name]: whether a part may end after j letters. Spaces decide, if there are any."""
        spelt = self._spelt
        length = spelt.length[names]
        letters = np.arange(length.max() + 1)[:, None]
        spaces = spelt.codes[0].take(spelt.start[names] + letters - 1) & ENDS_WORD > 0
        rest = length - letters if kept == "first" else letters - 1
        cuts = np.where(spelt.words[names] > 1, spaces, rest >= _SHORTEST_REST)
        return np.asarray(cuts & (letters > 0) & (letters < length))


def spread(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """All the numbers in several ranges, each with the position of its range."""
    count = stop - start
    owner = np.repeat(np.arange(len(count)), count)
    return owner, np.arange(len(owner)) + (stop - count.cumsum())[owner]


def _long_steps(rows: _Side, columns: _Side, swap: Ints) -> Iterator[tuple[Ints, Ints, Ints]]:
    """For each row, the steps into it that take several letters: source cell, target, cost."""
    (width, pairs), ours, theirs = columns.letters.shape, rows.runs, columns.runs
    across = (width + 1) * pairs
    our_target, our_step = ours.end * across + ours.pair, ours.size * np.intp(across)
    their_target, their_step = theirs.end * pairs, theirs.size * np.intp(pairs)
    found = []

    cost = swap.take(rows.letters.take(theirs.pair, axis=1) + theirs.code * len(swap))
    i, run, cost = _possible(cost)
    target = (i + 1) * across + (their_target + theirs.pair)[run]
    found.append((target - across - their_step[run], target, cost))

    cost = swap.take(columns.letters.take(ours.pair, axis=1) + ours.code * len(swap))
    j, run, cost = _possible(cost)
    target = our_target[run] + (j + 1) * pairs
    found.append((target - pairs - our_step[run], target, cost))

    first = np.append(0, np.bincount(theirs.pair, minlength=pairs).cumsum())
    run, other = spread(first[ours.pair], first[ours.pair + 1])
    cost = swap.take(ours.code[run] * len(swap) + theirs.code[other])
    at = np.flatnonzero(cost < NEVER)
    target = our_target[run[at]] + their_target[other[at]]
    found.append((target - our_step[run[at]] - their_step[other[at]], target, cost[at]))

    source, target, cost = map(np.concatenate, zip(*found, strict=True))
    row = (target // across).astype(np.uint8)
    order = np.argsort(row, kind="stable")
    ends = np.bincount(row, minlength=len(rows.letters) + 1).cumsum()
    for steps in np.split(order, ends[1:-1]):
        yield source[steps], target[steps], cost[steps]


def _possible(costs: Ints) -> tuple[Ints, Ints, Ints]:
    at = np.flatnonzero(costs < NEVER)
    letter = at // max(costs.shape[1], 1)
    return letter, at - letter * costs.shape[1], costs.take(at)


def _drop_along(row: Ints, columns: _Side) -> None:
    cells = list(row)
    for j in range(1, len(cells)):
        for back, drops in columns.drops.items():
            if back <= j:
                np.minimum(cells[j], cells[j - back] + drops[j - 1], out=cells[j])
