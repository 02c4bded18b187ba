"""Gold, silver or uncertified: the decision rule of Das et al. (2008)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from linkcrc.errors import InputError

GRADES = ("gold", "silver", "uncertified")


def certify(
    index: ArrayLike, se: ArrayLike, *, gold: float = 95, silver: float = 90
) -> pd.DataFrame:
    """The probability of each grade, and the likeliest, for indices given in percent.

    The thresholds are those that NAACCR publishes; the paper used 94 and 89.

    >>> certify(91.70, 2.55, gold=94, silver=89).round(2)
       p_gold  p_silver  p_uncertified   grade
    0    0.18      0.67           0.14  silver
    """
    check_thresholds(gold, silver)
    centre, spread = np.broadcast_arrays(np.atleast_1d(index), np.atleast_1d(se))
    if (spread < 0).any():
        raise InputError("A standard error cannot be negative.")

    def below(threshold: float) -> np.ndarray:
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(spread == 0, centre < threshold, ndtr((threshold - centre) / spread))

    chances = np.column_stack([1 - below(gold), below(gold) - below(silver), below(silver)])
    table = pd.DataFrame(chances, columns=[f"p_{grade}" for grade in GRADES])
    likeliest = pd.Series(np.array(GRADES)[chances.argmax(axis=1)], dtype=object)
    return table.assign(grade=likeliest.where(np.isfinite(chances).all(axis=1), None))


def check_thresholds(gold: float, silver: float) -> None:
    if not 1 < silver < gold <= 200:
        raise InputError(
            f"The thresholds are percentages, silver below gold, such as 95 and 90; "
            f"not gold {gold:g} and silver {silver:g}."
        )
