"""The chance events that decide which records get which faults."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from linkcrc.arrays import Bools, Floats


@dataclass(frozen=True)
class Clerk:
    """Faults come together: a record written in haste tends to have several."""

    rng: Generator
    rates: Mapping[str, float]
    care: Floats  # uniform, for each record

    def errs(self, fault: str) -> Bools:
        return self.errs_with(fault, self.care, 0.2)

    def errs_with(self, fault: str, cause: Floats, strength: float) -> Bools:
        """Reusing a uniform `cause` for a share of records ties faults without changing rates."""
        tied, luck = self.rng.random((2, len(cause)), dtype=np.float32)
        return np.where(tied < strength, cause, luck) < self.rates[fault]
