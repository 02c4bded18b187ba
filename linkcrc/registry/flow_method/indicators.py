"""The usual indicators of completeness, for the cases diagnosed in the period."""

import numpy as np

from linkcrc.registry.flow_method.cases import Cases
from linkcrc.registry.flow_method.periods import Periods
from linkcrc.registry.flow_method.strata import Strata


def indicators(cases: Cases, periods: Periods, strata: Strata) -> list[dict[str, float]]:
    """One record for each stratum.

    Mortality is that of the same cases, as a file cannot show the deaths of patients diagnosed
    before it began. So Ajiki's estimate is exactly Lincoln-Petersen's on these cases.
    """
    rows = np.flatnonzero(periods.diagnosed.holds(cases.diagnosed))
    stratum = strata.of(rows, cases.age[rows])
    cancer_deaths = np.where(cases.dci, 1, cases.cancer * (cases.died <= periods.closing))
    total, dco, dci, deaths = (
        np.bincount(stratum, weights[rows], minlength=len(strata.labels))
        for weights in (np.ones(len(cases)), cases.dco, cases.dci, cancer_deaths)
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        dcn, ratio = dci / total, deaths / total
        columns = {
            "cases": total.astype(int),
            "dco_share": dco / total,
            "dci_share": dcn,
            "mortality_to_incidence": ratio,
            "ajiki": np.where(deaths > dci, (1 - dcn / ratio) / (1 - dcn), np.nan),
        }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
