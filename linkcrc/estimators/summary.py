"""Summaries of a posterior distribution of the number missed."""

from typing import NamedTuple

import numpy as np

from linkcrc.arrays import Floats
from linkcrc.estimators.fit import Row


class Summary(NamedTuple):
    median: float
    sd: float
    equal_tailed: tuple[float, float]
    hpd: tuple[float, float]  # the shortest interval that holds 95%

    def totals(self, seen: float) -> Row:
        low, high = self.equal_tailed
        return {"total": seen + self.median, "low": seen + low, "high": seen + high}


def summarise(values: Floats, mass: Floats) -> Summary:
    """`values` rise, and `mass` is proportional to their probabilities."""
    mass = mass / mass.sum()
    cumulative = mass.cumsum()
    low, median, high = values[np.searchsorted(cumulative, [0.025, 0.5, 0.975])].tolist()
    ends = np.searchsorted(cumulative, cumulative - mass + 0.95)
    starts = np.flatnonzero(ends < len(values))
    widths = values[ends[starts]] - values[starts]
    held = cumulative[ends[starts]] - cumulative[starts] + mass[starts]
    start = starts[np.lexsort((-held, widths))[0]]
    sd = float(np.sqrt(mass @ (values - mass @ values) ** 2))
    return Summary(median, sd, (low, high), (float(values[start]), float(values[ends[start]])))
