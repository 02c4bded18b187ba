"""Survival times for death-certificate-only cases, borrowed from traced cases like them."""

from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Floats, Ints
from linkcrc.registry.flow_method.cases import YEAR, Cases

FEWEST_DONORS = 5
GOLDEN_RATIO = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Borrowing:
    """Each recipient takes the survival at `quantile` among `donors[start:stop]`.

    The quantiles are evenly spread, not random, so the estimate needs no seed. A case may stand
    several times among the recipients, with `share` of its weight each time.
    """

    recipients: Ints
    share: float
    quantile: Floats
    start: Ints
    stop: Ints
    donors: Ints
    donor_weight: Floats
    donor_survival: Floats
    closely_matched: int  # cases whose donors agree in age, sex and site

    def survival(self, weights: Floats) -> Floats:
        """Days survived by each recipient, when the donors count with these weights."""
        # The trace of weight keeps a pool usable in a resample that drew none of its donors.
        mass = np.concatenate([[0], np.cumsum(self.donor_weight * weights[self.donors] + 1e-6)])
        target = mass[self.start] + self.quantile * (mass[self.stop] - mass[self.start])
        chosen: Ints = np.clip(np.searchsorted(mass, target) - 1, self.start, self.stop - 1)
        return self.donor_survival[chosen]


def plan_borrowing(cases: Cases, recipients: Ints, donors: Ints, weight: Floats) -> Borrowing:
    """Give each recipient the narrowest pool that has enough donors. `weight` is by case."""
    survival = cases.died[donors] - cases.diagnosed[donors]
    offered, wanted = _pools(cases, donors), _pools(cases, recipients)
    order = np.lexsort((np.tile(survival, len(offered)), offered.ravel()))
    ranked = offered.ravel()[order]
    start, stop = np.searchsorted(ranked, wanted), np.searchsorted(ranked, wanted, side="right")
    enough = stop - start >= FEWEST_DONORS
    enough[-1] = True
    level = enough.argmax(axis=0)

    copies = int(np.clip(20_000 // max(len(recipients), 1), 1, 20))
    traits = (cases.age, cases.registered, cases.died)  # so that row order does not matter
    turn = np.lexsort((*(trait[recipients] for trait in traits), wanted[0]))
    offset = (0.5 + GOLDEN_RATIO * np.arange(len(turn))) % 1
    repeated, ranked_donors = np.repeat(turn, copies), np.tile(donors, len(offered))[order]
    return Borrowing(
        recipients=recipients[repeated],
        share=1 / copies,
        quantile=((offset[:, None] + np.arange(copies)) / copies).ravel(),
        start=start[level[repeated], repeated],
        stop=stop[level[repeated], repeated],
        donors=ranked_donors,
        donor_weight=weight[ranked_donors],
        donor_survival=np.tile(survival, len(offered))[order],
        closely_matched=int((level == 0).sum()),
    )


def _pools(cases: Cases, rows: Ints) -> Ints:
    """A pool number for each level and case, narrowest level first; no two levels share one."""
    age_at_death = cases.age[rows] + (cases.died[rows] - cases.diagnosed[rows]) / YEAR
    band = np.nan_to_num(np.minimum(age_at_death // 5, 17) + 3).astype(np.int64)
    sex, site = cases.sex[rows] + 1, cases.site[rows] + 1
    every = np.zeros_like(band)
    levels = [
        (band, sex, site),
        (band // 3, sex, site),
        (band // 3, every, site),
        (every, every, site),
        (band // 3, every, every),
        (every, every, every),
    ]
    shape = (len(levels), 21, int(cases.sex.max()) + 2, int(cases.site.max()) + 2)
    return np.array(
        [np.ravel_multi_index((every + i, *key), shape) for i, key in enumerate(levels)]
    )
