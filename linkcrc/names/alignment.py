"""The cheapest way to turn one name into another, for thousands of pairs at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Ints
from linkcrc.names.costs import NEVER, Costs
from linkcrc.names.grid import Runs, Side, fill, spread
from linkcrc.names.spellings import ENDS_WORD, LONGEST_NAME, PLACES, STARTS_WORD, Spelt

_BATCH_CELLS = 600_000  # more would not stay in the processor's cache
_SPARE_CELLS = 100_000  # padding that takes as long as setting up one more batch
_CONTEXT = 2  # shared letters kept beside a difference, for rules that span several letters
_SHORTEST_REST = 2  # letters; one letter less is a typing error, not a dropped part


@dataclass(frozen=True)
class _Stretch:
    """The letters of some names that are to be aligned."""

    name: Ints
    skipped: Ints
    length: Ints

    def __getitem__(self, at: Ints) -> "_Stretch":
        return _Stretch(self.name[at], self.skipped[at], self.length[at])


class Aligner:
    """Aligns names by their positions in `spelt`."""

    def __init__(self, costs: Costs, spelt: Spelt) -> None:
        self._costs = costs
        self._spelt = spelt
        self.letter_drops = costs.letter_drops(spelt)
        self._letters = spelt.codes[0] // PLACES
        found = [np.flatnonzero(codes) for codes in spelt.codes[1:]]
        ends = np.concatenate(found)
        order = np.argsort(ends, kind="stable")
        self._run_end = ends[order]
        self._run_size = np.repeat(np.arange(len(found)) + 2, [len(at) for at in found])[order]
        self._run_code = spelt.codes[self._run_size - 1, self._run_end].astype(np.intp)
        self._runs_before = np.bincount(ends + 1, minlength=len(self._letters)).cumsum()

    def align(self, short: Ints, long: Ints, *, whole: Bools, part: Bools) -> tuple[Ints, Ints]:
        """The costs of `short` against the whole of `long` and against its best first part.

        Each is worked out for the pairs that ask for it, and is NEVER for the others.
        """
        rows, columns = self._differing(short, long, True, ~part)
        needed = np.where(whole, columns.length, self._reach(rows, columns))
        columns = _Stretch(long, columns.skipped, needed)
        costs = np.full((2, len(short)), NEVER, np.int16)
        for batch in _batches(rows, columns, np.flatnonzero(whole | part)):
            a, b, pairs = rows[batch], columns[batch], np.arange(len(batch))
            grid = self._grid(a, b)
            costs[0, batch] = grid[a.length, b.length, pairs]
            if len(at := np.flatnonzero(part[batch])):
                cuts = grid[a.length[at], :, at].T + self._barred(
                    a[at], b[at], grid.shape[1], first=True
                )
                costs[1, batch[at]] = cuts.min(axis=0)
        return np.where(whole, costs[0], NEVER), costs[1]

    def last_part(self, short: Ints, long: Ints) -> Ints:
        """The cost of `short` against the best last part of `long`."""
        rows, columns = self._differing(short, long, False, True)
        needed = self._reach(rows, columns)
        columns = _Stretch(long, columns.length - needed, needed)
        costs = np.empty(len(short), np.int16)
        for batch in _batches(rows, columns, np.arange(len(short))):
            a, b = rows[batch], columns[batch]
            grid = self._grid(a, b, self._barred(a, b, b.length.max() + 1, first=False))
            costs[batch] = grid[a.length, b.length, np.arange(len(batch))]
        return costs

    def initial(self, left: Ints, right: Ints) -> Ints:
        """The cost of the first letter on the left against the first spelling on the right."""
        spelt = self._spelt
        sizes = np.arange(len(spelt.codes))[:, None]
        theirs = spelt.codes[sizes, spelt.start[right] + sizes] * (sizes < spelt.length[right])
        return np.asarray(self._costs.swap[spelt.codes[0, spelt.start[left]], theirs].min(axis=0))

    def grid(self, left: int, right: int) -> Ints:
        """[i, j]: the cost of the first i letters of one name against j of another."""
        pair = self._differing(np.array([left]), np.array([right]), False, False)
        return self._grid(*pair)[:, :, 0]

    def _grid(self, rows: _Stretch, columns: _Stretch, top: Ints | None = None) -> Ints:
        sides = self._side(rows, columns.name), self._side(columns, rows.name)
        return fill(*sides, self._costs.swap, top)

    def _differing(
        self, left: Ints, right: Ints, cut_start: Bools | bool, cut_end: Bools | bool
    ) -> tuple[_Stretch, _Stretch]:
        """Both sides without the letters that they share at either end: most, in one script."""
        start, length = self._spelt.start, self._spelt.length
        most = np.minimum(length[left], length[right])
        head = self._shared(start[left], start[right], 1, most * cut_start)
        last = start[left] + length[left] - 1, start[right] + length[right] - 1
        tail = self._shared(*last, -1, (most - head) * cut_end)
        head, tail = np.maximum(head - _CONTEXT, 0), np.maximum(tail - _CONTEXT, 0)
        cut = head + tail
        return _Stretch(left, head, length[left] - cut), _Stretch(right, head, length[right] - cut)

    def _reach(self, rows: _Stretch, columns: _Stretch) -> Ints:
        """The most letters of the columns that could spell the same as the rows."""
        script = self._spelt.script
        spelt_out = script[rows.name] > script[columns.name]
        return np.asarray(np.minimum(rows.length * (1 + spelt_out) + 3, columns.length))

    def _shared(self, left: Ints, right: Ints, step: int, most: Ints) -> Ints:
        shared = np.zeros(len(left), np.intp)
        at, count = np.flatnonzero(most), 0
        while len(at):
            letters = (self._letters.take(side.take(at) + count * step) for side in (left, right))
            at = at[np.equal(*letters)]
            shared[at] = count = count + 1
            at = at[most.take(at) > count]
        return shared

    def _side(self, own: _Stretch, others: Ints) -> Side:
        spelt = self._spelt
        start, against = spelt.start[own.name] + own.skipped, spelt.script[others]
        at = start + np.arange(own.length.max())[:, None]
        drops = self.letter_drops.take(at + against * self.letter_drops.shape[1])

        pair, run = spread(self._runs_before[start], self._runs_before[start + own.length])
        end = self._run_end[run] - start[pair] + 1
        inside = np.flatnonzero(end >= self._run_size[run])
        pair, run = pair[inside], run[inside]
        code = self._run_code[run]
        drop = self._costs.drop.take(code + against[pair] * len(self._costs.swap))
        runs = Runs(pair, end[inside], self._run_size[run], code, drop)
        return Side(spelt.codes[0].take(at).astype(np.intp), drops, runs)

    def _barred(self, parts: _Stretch, names: _Stretch, cuts: int, *, first: bool) -> Ints:
        """[j, name]: 0 if the name may be cut after j letters. Spaces decide, if there are any."""
        spelt = self._spelt
        length = spelt.length[names.name]
        letters = np.arange(cuts, dtype=np.int8)[:, None] + names.skipped.astype(np.int8)
        spaces = spelt.codes[0].take(spelt.start[names.name] - 1 + letters) & ENDS_WORD > 0
        ending = spelt.codes[0].take(spelt.start[parts.name] + spelt.length[parts.name] - 1)
        ends_in_initial = ending & STARTS_WORD > 0  # Mary J is a part of Mary Jane
        spaced = (spelt.words[names.name] > 1) & ~(ends_in_initial & first)
        least, most = (1, length - _SHORTEST_REST) if first else (_SHORTEST_REST + 1, length - 1)
        most = np.minimum(np.where(spaced, length - 1, most), names.skipped + names.length)
        inside = letters >= np.where(spaced, 1, least).astype(np.int8)
        inside &= letters <= most.astype(np.int8)
        return np.asarray(~(inside & (spaces | ~spaced)) * np.int16(NEVER))


def _batches(rows: _Stretch, columns: _Stretch, pairs: Ints) -> Iterator[Ints]:
    """Pairs of like shape, since a batch is as slow as its tallest and widest names make it."""
    shape = columns.length * (LONGEST_NAME + 1) + rows.length
    order = pairs[np.argsort(shape[pairs].astype(np.uint16), kind="stable")]
    width, height = columns.length[order], rows.length[order]
    first = 0
    while first < len(order):
        window = slice(first, first + _BATCH_CELLS // (width[first] * height[first] + 50))
        cells = np.maximum.accumulate(height[window]) * width[window]
        cells *= np.arange(1, len(cells) + 1)
        spare = cells - (height[window] * width[window]).cumsum()
        count = max(int(((spare < _SPARE_CELLS) & (cells < _BATCH_CELLS)).sum()), 1)
        yield order[first : first + count]
        first += count
