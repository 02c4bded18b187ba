"""The whole statistical account of an overlap table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from html import escape
from math import isfinite
from typing import Any

import numpy as np
import pandas as pd

from linkcrc.errors import InputError, NoEstimateError
from linkcrc.estimators import Estimate, check_choice
from linkcrc.estimators.corrected import Corrected, corrected
from linkcrc.estimators.diagnostics import diagnose
from linkcrc.estimators.estimation import assumptions, cells, describe, uncorrected
from linkcrc.estimators.fit import Row
from linkcrc.estimators.result import wrapped
from linkcrc.overlap import OverlapTable
from linkcrc.sensitivity import scenarios, tipping
from linkcrc.sensitivity.error_rates import check_rate

_RATES = (0.005, 0.01, 0.02, 0.05, 0.1)
_ODDS_RATIOS = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
_MODELS_KEPT = 20
_OWN_TABLES = ("completeness", "strata", "models", "steps", "posterior", "priors")
_NOT_IN_HEADLINE = ("uncorrected", "strata_note", "assumptions", "warnings")


@dataclass(frozen=True, repr=False)
class Analysis:
    """An estimate with its alternatives, diagnostics and sensitivity; or why there is none."""

    table: OverlapTable
    estimate: Estimate | None
    no_estimate: str | None
    _estimates: list[Row]
    _diagnostics: Mapping[str, list[Row]]
    _sensitivity: Mapping[str, Any] | None

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.estimate.warnings if self.estimate else ()

    @property
    def diagnostics(self) -> dict[str, pd.DataFrame]:
        """The tables `tests`, `pairs`, `pooled` and `hidden`."""
        return {name: pd.DataFrame(rows) for name, rows in self._diagnostics.items()}

    @property
    def sensitivity(self) -> dict[str, pd.DataFrame]:
        """`thresholds`, `precision_recall`, `errors`, `dependence` and `tipping_points`."""
        parts = (self._sensitivity or {}).items()
        return {name: pd.DataFrame(rows) for name, rows in parts if isinstance(rows, list)}

    def to_dict(self) -> dict[str, Any]:
        """The statistical part of results.json. A number that does not exist is None."""
        estimate = self.estimate
        rows = estimate._rows if estimate else {name: [] for name in _OWN_TABLES}
        results = {
            "sources": self.table.sources,
            "by": self.table.by,
            "observed": self.table.observed,
            "estimate": _headline(estimate) if estimate else None,
            "no_estimate": self.no_estimate,
            "overlap": cells(self.table, None),
            **rows,
            "models": rows["models"][:_MODELS_KEPT],
            "strata_note": estimate.strata_note if estimate else None,
            "estimates": self._estimates,
            "diagnostics": self._diagnostics,
            "sensitivity": self._sensitivity,
            "assumptions": assumptions(self.table),
            "warnings": [{"kind": "estimate", "message": text} for text in self.warnings],
        }
        return {key: _plain(value) for key, value in results.items()}

    def __repr__(self) -> str:
        return f"{self.estimate or self.table!r}\n\n{wrapped(self._closing())}"

    def _repr_html_(self) -> str:
        shown = self.estimate or self.table
        return f"{shown._repr_html_()}<p>{escape(self._closing())}</p>"

    def _closing(self) -> str:
        if self._sensitivity:
            return str(self._sensitivity["tipping_point"])
        return f"No estimate. {self.no_estimate}"


def analyse(
    table: OverlapTable,
    *,
    method: str | None = None,
    model: str | None = None,
    interval: str | None = None,
    thresholds: Mapping[float, OverlapTable] | None = None,
    characteristics: Sequence[OverlapTable] = (),
    target: float = 0.95,
    rates: Sequence[float] = (),
    odds_ratios: Sequence[float] = (),
    refuse: str | None = None,
    seed: int = 0,
) -> Analysis:
    """Estimate as `estimate` does, check the assumptions, and see how far errors would matter.

    `thresholds` gives the table at other match probabilities. `characteristics` are tables by
    further columns, against which capture is tested. `target` is the completeness whose tipping
    point is sought, and `rates` and `odds_ratios` replace the errors and dependence tried. `refuse`
    is a reason to give no estimate. Nothing is raised or warned of for lack of an estimate.

    >>> analysis = analyse(OverlapTable(("registry", "deaths"), [0, 120, 30, 350]))
    >>> analysis.sensitivity["dependence"]["total"].round().tolist()
    [505.0, 510.0, 515.0, 521.0, 526.0, 531.0]
    """
    _check_settings(target, rates, odds_ratios)
    choice = check_choice(table.sources, table.by, method=method, model=model, interval=interval)
    try:
        if refuse:
            raise NoEstimateError(refuse)
        result = corrected(table, replace(choice, seed=seed))
    except NoEstimateError as error:
        empty: dict[str, list[Row]] = {"tests": [], "pairs": [], "pooled": [], "hidden": []}
        return Analysis(table, None, str(error), [], empty, None)
    estimate = describe(table, result, uncorrected(table, result))
    points = tipping.tipping_points(result, target)
    sensitivity = {
        "thresholds": scenarios.by_threshold(result, thresholds or {}),
        "precision_recall": scenarios.by_precision_and_recall(result, table),
        "errors": scenarios.by_error_rate(result, rates or _RATES),
        "dependence": scenarios.by_odds_ratio(result, odds_ratios or _ODDS_RATIOS),
        "target": target,
        "tipping_points": points,
        "tipping_point": tipping.in_words(points[0], target),
    }
    diagnostics = diagnose(table, result.fit.goodness, characteristics)
    return Analysis(table, estimate, None, _estimates(estimate, result), diagnostics, sensitivity)


def _check_settings(target: float, rates: Sequence[float], odds_ratios: Sequence[float]) -> None:
    if not 0 < target < 1:
        raise InputError("The target completeness must be between 0 and 1: write 95% as 0.95.")
    for rate in rates:
        check_rate("linkage error", rate)
    if not all(0 < ratio < np.inf for ratio in odds_ratios):
        raise InputError("An odds ratio must be a number above 0.")


def _estimates(estimate: Estimate, result: Corrected) -> list[Row]:
    keys = ("method", "model", "label", "total", "low", "high")
    headline = {key: getattr(estimate, key) for key in keys}
    others = [
        {**row, "headline": False}
        for row in estimate._alternatives()
        if result.table.by or (row["label"], row["total"]) != (estimate.label, estimate.total)
    ]
    return [{**headline, "no_estimate": None, "headline": True}, *others]


def _headline(estimate: Estimate) -> Row:
    names = [field.name for field in fields(estimate) if not field.name.startswith("_")]
    plain = estimate.uncorrected
    return {name: getattr(estimate, name) for name in names if name not in _NOT_IN_HEADLINE} | {
        "uncorrected": plain and {"total": plain.total, "low": plain.low, "high": plain.high}
    }


def _plain(value: object) -> Any:
    """As JSON can hold it. Ten digits hide the rounding that differs between machines."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.10g}") if isfinite(value) else None
    return value
