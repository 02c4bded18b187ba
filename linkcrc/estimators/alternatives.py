"""The other usual estimators, to stand beside the one chosen."""

from dataclasses import replace

from linkcrc.errors import NoEstimateError
from linkcrc.estimators.corrected import Corrected, corrected
from linkcrc.estimators.fit import Row
from linkcrc.estimators.methods import check_choice
from linkcrc.estimators.ranking import MOST_STEPWISE
from linkcrc.overlap import OverlapTable


def totals(result: Corrected, part: int = 0) -> Row:
    total = result.total
    return {
        "total": float(total.value[part]),
        "low": float(total.low[part]),
        "high": float(total.high[part]),
    }


def alternatives(table: OverlapTable, seed: int) -> list[Row]:
    """A row for each estimator, on all strata together and with linkage error allowed for."""
    pooled = table.collapse()
    rows = []
    for method, model, label in _usual(pooled.sources):
        choice = check_choice(pooled.sources, method=method, model=model)
        row: Row = {"method": method, "model": choice.model, "label": label}
        try:
            result = corrected(pooled, replace(choice, seed=seed, brief=True))
        except NoEstimateError as error:
            rows.append(row | dict.fromkeys(("total", "low", "high")) | {"no_estimate": str(error)})
        else:
            rows.append(row | totals(result) | {"model": result.fit.model, "no_estimate": None})
    return rows


def _usual(sources: tuple[str, ...]) -> list[tuple[str, str | None, str]]:
    if len(sources) == 2:
        return [
            ("chapman", None, "Chapman's estimator"),
            ("petersen", None, "Petersen's estimator"),
        ]
    family = "Mth" if len(sources) <= MOST_STEPWISE else "Mh"
    usual: list[tuple[str, str | None, str]] = [
        ("closed", f"{family} Chao", "Persons differ: Chao's lower bound"),
        ("closed", f"{family} Darroch", "Persons differ: Darroch's model"),
        ("sample-coverage", "one-step", "Sample coverage, one-step"),
        ("sample-coverage", "dependent", "Sample coverage, dependent"),
        ("bayes", "average", "Bayesian average of Mt, Mh and Mth"),
    ]
    if len(sources) <= MOST_STEPWISE:
        usual.insert(0, ("closed", "Mt", "Independent lists"))
    # Ranking every model of five lists would take longer than all else together.
    if len(sources) <= 4:
        usual.insert(1, ("loglinear", "aic", "Log-linear model with the best AIC"))
    return usual
