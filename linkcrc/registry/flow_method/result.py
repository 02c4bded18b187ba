"""The result of the flow method, as tables."""

from dataclasses import dataclass

import pandas as pd

from linkcrc.registry.notes import Json
from linkcrc.registry.result import RegistryResult
from linkcrc.report.page import Page
from linkcrc.report.registry.flow import flow_page

_YEARLY = [
    *("years", "completeness", "low", "high"),
    *("missing", "missing_low", "missing_high", "lost", "lost_low", "lost_high"),
    *("survival", "mentioned", "unregistered", "corrected", "bullard"),
]
_INDICATORS = ["cases", "dco_share", "dci_share", "mortality_to_incidence", "ajiki"]


@dataclass(frozen=True, repr=False, eq=False)
class FlowResult(RegistryResult):
    """Shares run from 0 to 1. In each table, the rows for all cases come first, labelled "all"."""

    _problems: pd.DataFrame

    @property
    def no_estimate(self) -> str | None:
        """Why the file gives no flow estimate; None when it does."""
        reason: str | None = self._results["no_estimate"]
        return reason

    def completeness(self) -> pd.DataFrame:
        """A row for each stratum and whole year since diagnosis, as far as follow-up reaches."""
        rows = [(s, year) for s in self._strata() for year in s["completeness"]]
        return self._labelled(rows, _YEARLY)

    def indicators(self) -> pd.DataFrame:
        """DCO and DCI shares, the mortality-to-incidence ratio and Ajiki's estimate."""
        return self._labelled([(stratum, stratum) for stratum in self._strata()], _INDICATORS)

    def problems(self) -> pd.DataFrame:
        """Each row of the file that was set aside or mended: its number, why, and what was done."""
        return self._problems.copy()

    def _strata(self) -> list[Json]:
        return [self._results["overall"], *self._results["strata"]]

    def _labelled(self, rows: list[tuple[Json, Json]], columns: list[str]) -> pd.DataFrame:
        by = self._results["provenance"]["settings"]["by"]
        labels = pd.DataFrame([stratum["stratum"] for stratum, _ in rows], columns=by, dtype=object)
        figures = pd.DataFrame([figures for _, figures in rows], columns=columns)
        labels = labels.where(labels.notna(), "all").rename(columns={c: f"by_{c}" for c in columns})
        return labels.join(figures.apply(pd.to_numeric))

    def _page(self, hide_below: int) -> Page:
        return flow_page(self._results, hide_below=hide_below)

    def _tables(self) -> dict[str, pd.DataFrame]:
        return {
            "completeness.csv": self.completeness(),
            "indicators.csv": self.indicators(),
            "problems.csv": self._problems,
        }
