"""The one form that every outside linkage is brought to."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Floats, Ints


@dataclass(frozen=True)
class Pairs:
    """Pairs of positions in `Records`. A link that came without a probability has 1."""

    left: Ints
    right: Ints
    probability: Floats
    warnings: tuple[str, ...] = ()

    @classmethod
    def of_clusters(cls, positions: Ints, labels: Ints, warnings: tuple[str, ...] = ()) -> "Pairs":
        """Link each record to the first with its label; -1 is no label."""
        positions, labels = positions[labels >= 0], labels[labels >= 0]
        _, first, cluster = np.unique(labels, return_index=True, return_inverse=True)
        head = positions[first[cluster]]
        later = head != positions
        return cls(head[later], positions[later], np.ones(int(later.sum())), warnings)

    @classmethod
    def joined(cls, parts: Sequence["Pairs"]) -> "Pairs":
        none = np.empty(0, np.intp)
        return cls(
            np.concatenate([none, *(part.left for part in parts)]),
            np.concatenate([none, *(part.right for part in parts)]),
            np.concatenate([np.empty(0), *(part.probability for part in parts)]),
        )
