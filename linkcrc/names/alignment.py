"""The cheapest way to turn one name into another, for thousands of pairs at a time.

This is an edit distance whose steps take up to four letters on either side. The grid has the
pairs as its last axis, so that each step is one operation on a whole batch.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from linkcrc.arrays import Bools, Ints
from linkcrc.names.costs import NEVER, TYPO, Costs
from linkcrc.names.spellings import ENDS_WORD, Spelt

_BATCH = 2048  # pairs; their rows of the grid then stay in the processor's cache
_SHORTEST_REST = 2  # letters; one letter less is a typing error, not a dropped part


@dataclass(frozen=True)
class _Side:
    """One side of a batch. Its arrays are (letters, pairs), keyed by spelling length."""

    codes: dict[int, Ints]
    drops: dict[int, Ints]


class Aligner:
    """Aligns names by their positions in `spelt`."""

    def __init__(self, costs: Costs, spelt: Spelt) -> None:
        self._costs = costs
        self._spelt = spelt
        self.letter_drops = costs.letter_drops(spelt)
        long_spelling = spelt.codes[2:, : len(spelt.first)].any(axis=0)
        # Batches of like names skip the steps that none of them needs.
        self._kind = spelt.script * 2 + np.logical_or.reduceat(long_spelling, spelt.start)

    def whole(self, left: Ints, right: Ints) -> Ints:
        """The cost of each pair, the same either way round."""
        length = self._spelt.length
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
        height, width = len(rows.codes[1]), len(columns.codes[1])
        swap = self._costs.swap
        grid = np.full((height + 1, width + 1, len(left)), NEVER, np.int16)
        if top is None:
            grid[0, 0] = 0
        else:
            grid[0] = top
        _drop_along(grid[0], columns)
        before = None
        for i in range(1, height + 1):
            row = grid[i]
            for up, drops in rows.drops.items():
                if up <= i:
                    np.minimum(row, grid[i - up] + drops[i - 1], out=row)
            for up, codes in rows.codes.items():
                if up > 1 and (up > i or not codes[i - 1].any()):
                    continue
                offsets = codes[i - 1] * len(swap)
                for back, theirs in columns.codes.items():
                    if self._costs.usable[up - 1, back - 1]:
                        step = swap.take(theirs[back - 1 :] + offsets, mode="clip")
                        np.minimum(row[back:], grid[i - up, :-back] + step, out=row[back:])
                        if up == back == 1:
                            letters = step
            if before is not None:  # two neighbours typed in the wrong order
                crossed = np.minimum(letters[:-1] + before[1:], TYPO) + TYPO
                np.minimum(row[2:], grid[i - 2, :-2] + crossed, out=row[2:])
            before = letters
            _drop_along(row, columns)
        return grid

    def _batches(self, left: Ints, right: Ints) -> Iterator[Ints]:
        length, kind = self._spelt.length, self._kind
        kinds = (kind[left] * 4 + kind[right]) % 16
        shape = (kinds * 64 + length[right]) * 64 + length[left]
        order = np.argsort(shape.astype(np.uint16), kind="stable")
        for first in range(0, len(order), _BATCH):
            yield order[first : first + _BATCH]

    def _side(self, names: Ints, others: Ints) -> _Side:
        spelt = self._spelt
        length = spelt.length[names]
        steps = np.arange(length.max())[:, None]
        at = spelt.start[names] + steps
        against = spelt.script[others]
        codes = {1: spelt.codes[0].take(at).astype(np.intp)}
        drops = {1: self.letter_drops.take(at + against * self.letter_drops.shape[1])}
        for size in range(2, len(spelt.codes) + 1):
            if (found := spelt.codes[size - 1].take(at) * (steps < length)).any():
                codes[size] = found.astype(np.intp)
                costs = self._costs.drop.take(codes[size] + against * len(self._costs.swap))
                if costs.min() < NEVER:
                    drops[size] = costs
        return _Side(codes, drops)

    def _cuts(self, names: Ints, kept: str) -> Bools:
        """[j, name]: whether a part may end after j letters. Spaces decide, if there are any."""
        spelt = self._spelt
        length = spelt.length[names]
        letters = np.arange(length.max() + 1)[:, None]
        spaces = spelt.codes[0].take(spelt.start[names] + letters - 1) & ENDS_WORD > 0
        rest = length - letters if kept == "first" else letters - 1
        cuts = np.where(spelt.words[names] > 1, spaces, rest >= _SHORTEST_REST)
        return np.asarray(cuts & (letters > 0) & (letters < length))


def _drop_along(row: Ints, columns: _Side) -> None:
    cells = list(row)
    for j in range(1, len(cells)):
        for back, drops in columns.drops.items():
            if back <= j:
                np.minimum(cells[j], cells[j - back] + drops[j - 1], out=cells[j])
