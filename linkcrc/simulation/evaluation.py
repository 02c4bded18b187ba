"""How right a linkage and its total are, where the truth is known."""

from dataclasses import asdict, dataclass, field
from typing import Any

import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Evaluation:
    """Scores against the truth. A figure that cannot be worked out is None.

    Precision and recall are over pairs of records. `perfect_total` is what the run's estimator
    gives, without strata, on faultless links. `calibration` has a row for each band of match
    probability: `low`, `high`, `pairs`, `mean_probability` and `share_true`.
    """

    records: int  # those whose truth is known; the others are not scored
    records_without_truth: int
    precision: float | None
    recall: float | None
    f1: float | None
    persons: int
    true_persons: int
    total: float | None
    low: float | None
    high: float | None
    true_total: float | None
    perfect_total: float | None
    calibration: pd.DataFrame = field(repr=False)

    @property
    def error(self) -> float | None:
        """The total's relative error: linkage, sampling and model together."""
        return _relative(self.total, self.true_total)

    @property
    def linkage_error(self) -> float | None:
        """The total's relative distance from `perfect_total`: what the linkage alone costs."""
        return _relative(self.total, self.perfect_total)

    @property
    def covered(self) -> bool | None:
        """Whether the interval holds the true total."""
        if self.low is None or self.true_total is None:
            return None
        return self.low <= self.true_total and (self.high is None or self.true_total <= self.high)

    def to_dict(self) -> dict[str, Any]:
        """What `linkcrc evaluate --json` prints."""
        derived = {name: getattr(self, name) for name in ("error", "linkage_error", "covered")}
        bands = self.calibration.to_dict("records")
        return {"format": 1} | asdict(self) | derived | {"calibration": bands}

    def __repr__(self) -> str:
        lines = [f"{name:<17}{text}" for name, text in self._figures()]
        if len(self.calibration):
            lines += ["", f"{'Probability':<17}{'Pairs':>10}{'Expected true':>15}{'True':>8}"]
            lines += [
                f"{band['low']:.2f} to {band['high']:<9.2f}{band['pairs']:>10,}"
                f"{band['mean_probability']:>15.1%}{band['share_true']:>8.1%}"
                for band in self.calibration.to_dict("records")
            ]
        return "\n".join(lines)

    def _figures(self) -> list[tuple[str, str]]:
        unscored = f" ({self.records_without_truth:,} more have no truth)"
        surplus = self.persons / self.true_persons - 1
        figures = [
            ("Records scored", f"{self.records:,}{unscored if self.records_without_truth else ''}"),
            ("Precision", _share(self.precision, "of linked pairs are true", "nothing was linked")),
            ("Recall", _share(self.recall, "of true pairs are linked", "there is no true pair")),
            ("F1", "none" if self.f1 is None else f"{self.f1:.4f}"),
            ("Persons", f"{self.persons:,} found, {self.true_persons:,} true ({surplus:+.2%})"),
        ]
        if self.total is not None and self.low is not None:
            high = "no upper limit" if self.high is None else f"{self.high:,.0f}"
            figures.append(("Estimated total", f"{self.total:,.0f} ({self.low:,.0f} to {high})"))
        if self.error is not None:
            where = "inside" if self.covered else "OUTSIDE"
            text = f"{self.true_total:,.0f}, {where} the interval; the error is {self.error:+.2%}"
            figures.append(("True total", text))
        if self.linkage_error is not None:
            text = f"{self.perfect_total:,.0f}; the estimate differs by {self.linkage_error:+.2%}"
            figures.append(("Perfect linkage", text))
        return figures


def _relative(value: float | None, reference: float | None) -> float | None:
    return value / reference - 1 if value and reference else None


def _share(share: float | None, meaning: str, why_none: str) -> str:
    return f"none: {why_none}" if share is None else f"{share:.2%} {meaning}"
