"""The flow estimate for each stratum, with intervals from resampling patients."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Floats
from linkcrc.registry.flow_method.cases import YEAR
from linkcrc.registry.flow_method.cohorts import Cohort, CohortPlan
from linkcrc.registry.flow_method.curves import (
    Flow,
    Grid,
    corrected_flow,
    published_flow,
    unregistered,
)
from linkcrc.registry.flow_method.strata import Strata

METHODS = {"corrected": corrected_flow, "bullard": published_flow}
LONGEST_FOLLOW_UP = 40  # years
WEEKS_APART = 2  # of the times that are kept


@dataclass(frozen=True)
class Fit:
    """The estimate by each method; rows are strata."""

    u: Floats
    flows: dict[str, Flow]
    deaths: Floats  # cancer deaths behind u(t): those more than a year after diagnosis


@dataclass(frozen=True)
class Interval:
    """95% limits; axes are (completeness, missing, lost), stratum and kept time."""

    low: Floats
    high: Floats


def fit(cohort: Cohort, deaths: Cohort, strata: Strata, years: int, methods: Iterable[str]) -> Fit:
    def grid(members: Cohort) -> Grid:
        return Grid(strata.of(members.case, members.age), len(strata.labels), years)

    cohort_grid, death_grid = grid(cohort), grid(deaths)
    waiting = unregistered(deaths, death_grid)
    flows = {name: METHODS[name](cohort, cohort_grid, waiting) for name in methods}
    informative = deaths.weight * deaths.cancer * (deaths.exit > YEAR)
    counts = np.bincount(death_grid.stratum, informative, len(strata.labels))
    return Fit(waiting.u, flows, counts.astype(float))


def bootstrap(
    plans: tuple[CohortPlan, CohortPlan],
    groupings: list[Strata],
    *,
    patients: int,
    method: str,
    resamples: int,
    seed: int,
) -> Iterator[tuple[Fit, Interval]]:
    """A fit and its percentile interval for each grouping, from the same resamples.

    A patient may be in both cohorts and lend to the untraced, so whole patients are resampled.
    """
    longest = max(plan.members.exit.max(initial=0) for plan in plans)
    years = min(int(longest / YEAR) + 2, LONGEST_FOLLOW_UP)

    def fits(weights: Floats, methods: Iterable[str]) -> list[Fit]:
        cohort, deaths = (plan.draw(weights) for plan in plans)
        return [fit(cohort, deaths, strata, years, methods) for strata in groupings]

    random = np.random.default_rng(seed)
    draws = []
    for _ in range(resamples):
        weights = np.bincount(random.integers(patients, size=patients), minlength=patients)
        draws.append([kept(one.flows[method]) for one in fits(weights.astype(float), [method])])
    points = fits(np.ones(patients), METHODS)
    for point, drawn in zip(points, zip(*draws, strict=True), strict=True):
        # Weibull's positions leave 2.5% outside on average, however few the resamples.
        low, high = np.quantile(np.array(drawn), [0.025, 0.975], axis=0, method="weibull")
        yield point, Interval(low, high)


def kept(flow: Flow) -> Floats:
    parts = np.array([flow.completeness, flow.missing, flow.lost], dtype=np.float32)
    return parts[:, :, ::WEEKS_APART].copy()
