"""The Fellegi-Sunter model: how much likelier a pair's agreement is for one person than for two.

For each field the weight is log(m / u), where m is how often two records of one person agree
like this and u how often two people's do. Weights here are natural logarithms.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Floats, Ints
from linkcrc.linkage.fields.lineup import Lineup
from linkcrc.linkage.grouping import chunks, in_parallel
from linkcrc.linkage.scoring.chance import Chance
from linkcrc.linkage.scoring.dependence import Dependence
from linkcrc.linkage.scoring.evidence import Evidence

Placed = tuple[Ints, Floats]


@dataclass(frozen=True)
class Family:
    """Brothers and sisters: different people who share some values, however rare those are."""

    log_odds: float  # that two records picked at random are theirs
    shares: Floats  # how often they share each field

    def weight(self, weights: Floats) -> Floats:
        """The log odds of relatives against strangers."""
        total = np.full(weights.shape[1], self.log_odds, np.float32)
        for weight, share in zip(weights, self.shares.tolist(), strict=False):
            if share == 1:
                total += weight
            elif share > 0:
                total += np.log(share * np.exp(weight) + (1 - share))
        return total

    def discount(self, weights: Floats) -> Floats:
        """What a pair's weight loses because the two may be relatives."""
        lost: Floats = np.log1p(np.exp(np.minimum(self.weight(weights), 80)))
        return lost


@dataclass(frozen=True)
class Model:
    lineup: Lineup
    chances: tuple[Chance, ...]
    # For each field, (pairs of lists, cells + 1). The last cell is for a missing value.
    tables: tuple[Floats, ...]
    dependences: tuple[Dependence, ...]
    family: Family
    log_odds: Floats  # of a match before any comparison, for each pair of lists

    def place(self, evidence: Evidence) -> list[Placed]:
        return [
            chance.commonness.place(field.codes[evidence.left], field.codes[evidence.right], level)
            for field, chance, level in zip(
                self.lineup.fields, self.chances, evidence.levels, strict=True
            )
        ]

    def weigh(self, evidence: Evidence, placed: Sequence[Placed] | None = None) -> Floats:
        """A row of weights for each field, and a last row for how the names were read."""
        list_pair = self.lineup.list_pair(evidence.left, evidence.right).astype(np.intp)
        weights = np.empty((len(self.tables) + 1, len(evidence)), np.float32)
        for index, (cell, log_rarity) in enumerate(placed or self.place(evidence)):
            np.add(self.cell_weight(index, list_pair, cell), log_rarity, out=weights[index])
        for dependence in self.dependences:
            dependence.temper(weights, evidence.levels)
        weights[-1] = self.lineup.log_prior[evidence.left] + self.lineup.log_prior[evidence.right]
        return weights

    def cell_weight(self, field: int, list_pair: Ints, cell: Ints) -> Floats:
        table = self.tables[field]
        # Cell -1 lands on the previous row's last cell, which is zero like every row's.
        return table.ravel()[list_pair * table.shape[1] + cell]

    def total(self, weights: Floats) -> Floats:
        total: Floats = weights.sum(0) - self.family.discount(weights)
        return total

    def pair_weights(self, evidence: Evidence) -> Floats:
        def of(rows: slice) -> Floats:
            return self.total(self.weigh(evidence.take(rows)))

        return np.concatenate(in_parallel(of, chunks(len(evidence))))

    def prior_log_odds(self, evidence: Evidence) -> Floats:
        return self.log_odds[self.lineup.list_pair(evidence.left, evidence.right)]


def probability(log_odds: Floats) -> Floats:
    chance: Floats = 1 / (1 + np.exp(-np.clip(log_odds, -60, 60)))
    return chance
