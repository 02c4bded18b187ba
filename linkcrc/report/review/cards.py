"""What a reviewer is shown of each pair: two records, and the reason for their score."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from linkcrc.arrays import Ints
from linkcrc.report.text import field_label, listing, percent, printable
from linkcrc.sources.records import Column, Kind, Records
from linkcrc.study.decisions import Answer
from linkcrc.study.fingerprints import keys_of

# Bounds that keep the page small whatever the lists hold.
_MOST_CARRIED = 6
_LONGEST_VALUE = 120
_NOTABLE_WEIGHT = 1


@dataclass(frozen=True)
class Shown:
    """One record, its `values` running along the fields shown."""

    key: str
    source: str
    line: int
    values: Sequence[str]


@dataclass(frozen=True)
class Score:
    probability: float
    linked: bool
    evidence: Sequence[tuple[str, float] | None]  # each field's agreement and weight
    reason: str


@dataclass(frozen=True)
class Card:
    records: tuple[Shown, Shown]
    audit: bool
    score: Score | None = None  # withheld in an audit, where it would sway the answer
    earlier: Answer | None = None

    @property
    def keys(self) -> tuple[str, str]:
        left, right = self.records
        return self.earlier.keys if self.earlier else (left.key, right.key)


@dataclass(frozen=True, kw_only=True)
class Review:
    kinds: Mapping[str, Kind]  # of the fields shown, in their order
    compared: Sequence[str]
    readings: Mapping[str, str]  # names of other scripts, in Latin letters
    doubtful: Sequence[Card]
    in_doubt: int  # how many there are, shown or not
    audit: Sequence[Card]
    answered: Sequence[Card]
    earlier: Sequence[Answer]  # all of them, for the page to save along with the new ones


def fields_shown(records: Records) -> list[str]:
    """Names first, then the other compared fields, then a few that may help to tell."""
    compared = sorted(records.compared, key=lambda field: records.columns[field].kind != "name")
    carried = [field for field in records.columns if field not in compared]
    carried.sort(key=lambda field: field_label(field) == field)
    return compared + carried[:_MOST_CARRIED]


def show_records(records: Records, positions: Ints, fields: Sequence[str]) -> dict[int, Shown]:
    keys = keys_of(records, positions)
    chosen = list(keys)
    columns = [_texts(records.columns[field], chosen) for field in fields]
    return {
        at: Shown(keys[at], records.sources[records.source[at]], int(records.line[at]), values)
        for at, values in zip(chosen, zip(*columns, strict=True), strict=True)
    }


def cards_of(pairs: pd.DataFrame, shown: Mapping[int, Shown], fields: Sequence[str]) -> list[Card]:
    return [
        Card(
            (shown[pair["left"]], shown[pair["right"]]),
            pair["audit"],
            None if pair["audit"] else _score(pair, fields),
        )
        for pair in pairs.to_dict("records")
    ]


def _texts(column: Column, positions: Sequence[int]) -> list[str]:
    write = _date if column.kind == "date" else _text
    return ["" if code < 0 else write(column.values[code]) for code in column.codes[positions]]


def _text(value: object) -> str:
    text = str(value)
    return printable(text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…")


def _date(yyyymmdd: int) -> str:
    digits = f"{yyyymmdd:08d}"
    return f"{digits[:4]}-{digits[4:6]}-{digits[6:]}".replace("-00", "-??")


def _score(pair: Mapping[Any, Any], fields: Sequence[str]) -> Score:
    evidence = {
        field: (str(pair[f"{field}_agreement"]), 0.0 if pd.isna(weight) else round(weight, 1))
        for field in fields
        if (weight := pair.get(f"{field}_weight")) is not None
    }
    action = "Counted as one person" if pair["linked"] else "Counted as two people"
    reason = f"{action} for now: the chance of a match is {percent(pair['probability'], 0)}."
    ranked = sorted(evidence.items(), key=lambda item: -abs(item[1][1]))
    for side, sign in (("For", 1), ("Against", -1)):
        notable = [
            f"{field_label(field)} ({agreement})"
            for field, (agreement, weight) in ranked
            if sign * weight >= _NOTABLE_WEIGHT
        ]
        reason += f" {side}: {listing(notable[:3])}." if notable else ""
    return Score(pair["probability"], pair["linked"], list(map(evidence.get, fields)), reason)
