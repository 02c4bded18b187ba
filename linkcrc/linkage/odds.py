"""Log odds and probabilities."""

import numpy as np

from linkcrc.arrays import Floats

NEVER = -200.0  # the log odds of what cannot happen


def probability(log_odds: Floats) -> Floats:
    chance: Floats = 1 / (1 + np.exp(-np.clip(log_odds, -60, 60)))
    return chance
