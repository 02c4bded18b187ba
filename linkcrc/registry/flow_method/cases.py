"""Cases: a registry's patients, one each, with the dates and flags of the flow method."""

from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Floats, Ints

YEAR = 365.25


@dataclass(frozen=True)
class Cases:
    """Dates are days since 1970. A death-certificate-only case is diagnosed on the day of death."""

    diagnosed: Floats
    registered: Floats
    died: Floats  # infinite for the living
    last_contact: Floats  # infinite where follow-up runs to the closing date
    dci: Bools  # first known from a death certificate; holds the next
    dco: Bools  # never traced to any other record
    cancer: Floats  # chance that the certificate mentions cancer: 0 or 1 where that is recorded
    age: Floats  # at diagnosis; NaN if unknown
    sex: Ints
    site: Ints

    def __len__(self) -> int:
        return len(self.diagnosed)


def year_of(days: Floats) -> Ints:
    """The calendar year of each finite date."""
    return days.astype("datetime64[D]").astype("datetime64[Y]").astype(np.int64) + 1970


def new_year(year: int) -> float:
    """1 January of `year`."""
    return float(np.datetime64(year - 1970, "Y").astype("datetime64[D]").astype(np.int64))


def iso(day: float) -> str:
    return str(np.datetime64(int(day), "D"))
