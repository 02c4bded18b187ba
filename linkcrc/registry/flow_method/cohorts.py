"""The two cohorts of the flow method, as times since diagnosis."""

from dataclasses import dataclass, replace

import numpy as np

from linkcrc.arrays import Bools, Floats, Ints
from linkcrc.errors import NoEstimateError
from linkcrc.registry.flow_method.borrowing import FEWEST_DONORS, Borrowing, plan_borrowing
from linkcrc.registry.flow_method.cases import YEAR, Cases
from linkcrc.registry.flow_method.periods import Periods


@dataclass(frozen=True)
class Cohort:
    """Weighted members; `exit` and `delay` are days from diagnosis."""

    case: Ints  # position in Cases
    weight: Floats
    exit: Floats  # to death or the end of follow-up
    delay: Floats  # to registration
    dead: Bools
    cancer: Floats  # as in Cases, and 0 for the living
    in_life: Bools  # registered before exit, and not from a certificate
    age: Floats


@dataclass(frozen=True)
class CohortPlan:
    """A cohort whose last members, the death-certificate-only cases, await a survival time."""

    members: Cohort
    borrowing: Borrowing
    longest: Floats  # a borrowed survival above this puts diagnosis before the registry began

    def draw(self, weights: Floats) -> Cohort:
        """The cohort when each case counts `weights` times."""
        members = self.members
        borrowed = np.zeros(len(members.case))
        borrowed[len(borrowed) - len(self.borrowing.recipients) :] = self.borrowing.survival(
            weights
        )
        return replace(
            members,
            weight=members.weight * weights[members.case] * (borrowed <= self.longest),
            exit=members.exit + borrowed,
            delay=members.delay + borrowed,
            age=members.age - borrowed / YEAR,
        )


def diagnosis_cohort(cases: Cases, periods: Periods) -> CohortPlan:
    """Cases diagnosed in the period; untraced ones who died in it stand for those who will."""
    inside = periods.diagnosed.holds(cases.diagnosed)
    return _plan(cases, periods, inside=inside, weight=np.ones(len(cases)), earliest=-np.inf)


def death_cohort(cases: Cases, periods: Periods) -> CohortPlan:
    """Cancer deaths in the period, of people diagnosed since the registry began."""
    period, began = periods.died, periods.recording.start
    inside = period.holds(cases.died) & (cases.cancer > 0) & (cases.diagnosed >= began)
    # A long survival can end only late in the period, if it must start after the registry began.
    # Untraced deaths are not so restricted, so donors count more where they had less chance.
    length = max(period.end - max(period.start, began), 1)
    window = period.end - (began + cases.died - cases.diagnosed)
    return _plan(
        cases, periods, inside=inside, weight=1 / np.clip(window / length, 0.1, 1), earliest=began
    )


def _plan(
    cases: Cases, periods: Periods, *, inside: Bools, weight: Floats, earliest: float
) -> CohortPlan:
    traced, untraced = cases.dci & ~cases.dco, np.flatnonzero(inside & cases.dco)
    if len(untraced) and not traced.any():
        raise NoEstimateError(
            "No case that began with a death certificate was traced back to a diagnosis, so the "
            "death-certificate-only cases have nobody to borrow a survival time from. Flag the "
            "traced cases in a `dci` column, or trace a sample."
        )
    if (traced & inside).sum() >= FEWEST_DONORS:
        traced &= inside
    borrowing = plan_borrowing(cases, untraced, np.flatnonzero(traced), weight)
    rows = np.concatenate([np.flatnonzero(inside & ~cases.dco), borrowing.recipients])
    diagnosed, died, registered = cases.diagnosed[rows], cases.died[rows], cases.registered[rows]
    dead = died <= periods.closing
    end = np.where(dead, died, np.minimum(cases.last_contact[rows], periods.closing))
    members = Cohort(
        case=rows,
        weight=np.where(cases.dco[rows], borrowing.share, 1.0),
        exit=end - diagnosed,
        delay=registered - diagnosed,
        dead=dead,
        cancer=cases.cancer[rows] * dead,
        in_life=(registered <= end) & ~cases.dci[rows],
        age=cases.age[rows],
    )
    return CohortPlan(members, borrowing, longest=diagnosed - earliest)
