"""From Cases to the figures of results.json."""

import numpy as np

from linkcrc.errors import NoEstimateError
from linkcrc.registry.flow_method.bootstrap import WEEKS_APART, Fit, Interval, bootstrap
from linkcrc.registry.flow_method.cases import Cases, iso
from linkcrc.registry.flow_method.cautions import caution_on_estimates, caution_on_file
from linkcrc.registry.flow_method.cohorts import death_cohort, diagnosis_cohort
from linkcrc.registry.flow_method.curves import FEWEST_FOLLOWED, LEAST_CHANCE, WEEKS, mentions
from linkcrc.registry.flow_method.indicators import indicators
from linkcrc.registry.flow_method.periods import WANTED_FOLLOW_UP, Periods
from linkcrc.registry.flow_method.strata import Strata
from linkcrc.registry.notes import Json, Notes

TOO_SHORT = (
    f"Completeness a year after diagnosis needs {FEWEST_FOLLOWED} patients followed that long, and "
    f"{FEWEST_FOLLOWED} cancer deaths over two years after diagnosis, some of them registered in "
    "life. Add years to the file, or widen --diagnosed and --died."
)


def analyse(
    cases: Cases,
    periods: Periods,
    groupings: list[Strata],
    *,
    method: str,
    resamples: int,
    seed: int,
    notes: Notes,
) -> Json:
    """The first grouping holds all cases. With no flow estimate, the indicators still stand."""
    caution_on_file(cases, periods, notes)
    records: list[Json] = [
        {"stratum": label, **figures, "deaths": None, "completeness": [], "curves": None}
        for strata in groupings
        for label, figures in zip(strata.labels, indicators(cases, periods, strata), strict=True)
    ]
    borrowed = None
    try:
        plans = diagnosis_cohort(cases, periods), death_cohort(cases, periods)
    except NoEstimateError as error:
        reason = str(error)
    else:
        reason, borrowing = TOO_SHORT, plans[0].borrowing
        borrowed = {
            "cases": round(len(borrowing.recipients) * borrowing.share),
            "closely_matched": borrowing.closely_matched,
        }
        fits = bootstrap(
            plans, groupings, patients=len(cases), method=method, resamples=resamples, seed=seed
        )
        estimates = [
            _stratum(fit, interval, row, method)
            for fit, interval in fits
            for row in range(len(fit.u))
        ]
        records = [record | found for record, found in zip(records, estimates, strict=True)]
    overall, strata = records[0], [record for record in records[1:] if record["cases"]]
    caution_on_estimates(overall, strata, notes)
    years = overall["completeness"][:WANTED_FOLLOW_UP]
    return {
        "method": method,
        "estimate": years[-1] if years else None,
        "no_estimate": None if years else reason,
        "diagnosed": periods.diagnosed.to_dict(),
        "died": periods.died.to_dict(),
        "closing_date": iso(periods.closing),
        "borrowed_survival": borrowed,
        "overall": overall,
        "strata": strata,
    }


def _stratum(fit: Fit, interval: Interval, row: int, method: str) -> Json:
    """Yearly figures and finer curves, as far as the stratum's follow-up reaches."""
    flow = fit.flows[method]
    reach = int(flow.reach[row])
    if reach < WEEKS or 1 - fit.u[row, reach] < LEAST_CHANCE:
        return {"deaths": round(fit.deaths[row])}
    weeks = np.arange(0, reach + 1, WEEKS_APART)
    low, high = interval.low[:, row, : len(weeks)], interval.high[:, row, : len(weeks)]
    curves = {
        "years": weeks / WEEKS,
        "completeness": flow.completeness[row, weeks],
        "low": low[0],
        "high": high[0],
        "missing": flow.missing[row, weeks],
        "lost": flow.lost[row, weeks],
        "survival": flow.s[row, weeks],
        "unregistered": fit.u[row, weeks],
    }
    yearly_only = {
        "missing_low": low[1],
        "missing_high": high[1],
        "lost_low": low[2],
        "lost_high": high[2],
        **{name: other.completeness[row, weeks] for name, other in fit.flows.items()},
    }
    mentioned = mentions(flow)[row]
    yearly = [
        {
            name: values[year * WEEKS // WEEKS_APART]
            for name, values in (curves | yearly_only).items()
        }
        | {"years": year, "mentioned": mentioned[year - 1]}
        for year in range(1, reach // WEEKS + 1)
    ]
    rounded = {name: values.astype(float).round(4).tolist() for name, values in curves.items()}
    return {"deaths": round(fit.deaths[row]), "completeness": yearly, "curves": rounded}
