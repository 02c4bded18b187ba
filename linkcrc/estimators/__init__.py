"""From an overlap table to an estimate of the total: a file for each family of estimators."""

from linkcrc.estimators.estimation import estimate
from linkcrc.estimators.methods import check_choice
from linkcrc.estimators.result import Estimate

__all__ = ["Estimate", "check_choice", "estimate"]
