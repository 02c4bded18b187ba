"""Ages, dates, IDs and categories as a clerk writes them down."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from linkcrc.arrays import Ints
from linkcrc.simulation.clerk import Clerk
from linkcrc.simulation.population import YEAR, People, by_rank
from linkcrc.simulation.stock import Stock
from linkcrc.simulation.typing_errors import mistype

_MEAN_DELAYS = {"other_day": 14, "late": 240}  # days from the event to the record's date
_SAME_ON_EVERY_LIST = 0.6  # how far vagueness about one's birth follows the person


def write_facts(clerk: Clerk, stock: Stock, people: People) -> dict[str, pa.Array]:
    """Every column but the names."""
    rng, size = clerk.rng, len(people.event)
    seen = people.event.copy()
    for fault, mean in _MEAN_DELAYS.items():
        seen += clerk.errs(fault) * rng.geometric(1 / mean, size)
    female = people.female ^ clerk.errs("wrong_sex")
    male_sites, female_sites = stock.labels["male_sites"], stock.labels["female_sites"]
    site = _category(clerk, people.site, len(male_sites)) + people.female * len(male_sites)
    provinces = stock.labels["provinces"]
    return {
        "sex": pa.array(["M", "F"]).take(female.astype(np.int8)),
        "age": pa.array(_age(clerk, people, seen)).cast(pa.string()),
        "birth_date": _iso(_birth_date(clerk, people)),
        "event_date": _iso(seen),
        "national_id": _national_id(clerk, people.serial, stock.labels["id_fillers"]),
        "province": pa.array(provinces).take(_category(clerk, people.province, len(provinces))),
        "site": pa.array(male_sites + female_sites).take(site),
    }


def _category(clerk: Clerk, true: Ints, choices: int) -> Ints:
    return np.where(clerk.errs("wrong_category"), by_rank(clerk.rng, choices, len(true)), true)


def _some_years(clerk: Clerk, size: int) -> Ints:
    return np.asarray(clerk.rng.geometric(0.55, size) * clerk.rng.choice([-1, 1], size))


def _age(clerk: Clerk, people: People, seen: Ints) -> Ints:
    age = ((seen - people.birth) / YEAR).astype(np.int32)
    adult = age >= 20
    age = age + (adult & clerk.errs("misstated_age")) * _some_years(clerk, len(age))
    heaped = adult & clerk.errs_with("heaped_age", people.vagueness, _SAME_ON_EVERY_LIST)
    return np.where(heaped, (age + 2) // 5 * 5, age).clip(0)


def _birth_date(clerk: Clerk, people: People) -> Ints:
    date = people.birth.astype("datetime64[D]")
    wrong = np.flatnonzero(clerk.errs("wrong_date"))
    months = date[wrong].astype("datetime64[M]")
    day, month = (date[wrong] - months).astype(int), months.astype(int) % 12
    part = clerk.rng.integers(4, size=len(wrong))
    turned = (part == 3) & (day < 12)  # day and month change places
    new_month = np.where(part == 1, clerk.rng.integers(12, size=len(wrong)), month)
    new_day = np.where(part >= 2, clerk.rng.integers(28, size=len(wrong)), day)
    new_month, new_day = np.where(turned, day, new_month), np.where(turned, month, new_day)
    months += (part == 0) * 12 * _some_years(clerk, len(wrong)) + new_month - month
    date[wrong] = months.astype("datetime64[D]") + new_day

    vague = clerk.errs_with("placeholder_date", people.vagueness, _SAME_ON_EVERY_LIST)
    # 1 January, the Persian new year, or the middle of the year.
    day_of_year = clerk.rng.choice([0, 79, 181], size=int(vague.sum()), p=[0.6, 0.3, 0.1])
    date[vague] = date[vague].astype("datetime64[Y]").astype("datetime64[D]") + day_of_year
    return np.minimum(date.astype(np.int32), people.event)


def _iso(days: Ints) -> pa.Array:
    return pa.array(days.astype(np.int32)).cast(pa.date32()).cast(pa.string())


def _national_id(clerk: Clerk, serial: Ints, fillers: list[str]) -> pa.Array:
    """Nine digits and the check digit of an Iranian national code."""
    short = serial.astype(np.int32)
    remainder = sum(short // 10**place % 10 * (place + 2) for place in range(9)) % 11
    number = serial * 10 + np.where(remainder < 2, remainder, 11 - remainder)
    text = pc.ascii_lpad(pa.array(number).cast(pa.string()), 10, "0")
    text = mistype(clerk.rng, text, clerk.errs("id_typo"), ["1234567890"])
    filler = pa.array(fillers).take(by_rank(clerk.rng, len(fillers), len(serial), flatness=1))
    return pc.if_else(clerk.errs("id_filler"), filler, text)
