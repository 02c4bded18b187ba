"""From outside pairs to persons, with the doubt that their probabilities leave."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
import pandas as pd

from linkcrc.arrays import Bools, Floats, Ints
from linkcrc.linkage.external.indexed import Labels
from linkcrc.linkage.external.pairs import Pairs
from linkcrc.linkage.external.shared_id import pairs_by_id
from linkcrc.linkage.external.tables import pairs_in_table
from linkcrc.linkage.grouping import components, distinct, key_ends, pair_key, renumber
from linkcrc.linkage.outcome import THRESHOLDS, Decisions, Doubt, Matches
from linkcrc.sources import Records

_DRAWS = 30
_LINKED_FROM = 0.5
_NEGLIGIBLE = 1e-4  # a probability this near to 0 or 1 is taken as certain


@runtime_checkable
class SplinkResult(Protocol):
    def as_pandas_dataframe(self) -> pd.DataFrame: ...


_Indexed: TypeAlias = "pd.MultiIndex | pd.Series[Any] | pd.DataFrame | Sequence[pd.MultiIndex]"
Links: TypeAlias = (
    "str | PathLike[str] | SplinkResult | _Indexed | Mapping[tuple[str, str], _Indexed]"
)


def adopt(
    records: Records,
    links: Links,
    *,
    frames: Mapping[str, pd.DataFrame] | None = None,
    decisions: Decisions | None = None,
    seed: int = 0,
) -> Matches:
    """Records that a chain of pairs at probability 0.5 or more connects are one person.

    A string names a column of shared IDs. `frames` holds the lists that came as DataFrames.
    """
    given = _read(records, links, frames or {})
    takes_part = records.set_aside.codes < 0
    left, right, probability = _settle(given, decisions, takes_part)
    likely = probability >= _LINKED_FROM
    person = np.full(len(records), -1)
    person[takes_part] = renumber(components(len(records), left[likely], right[likely])[takes_part])
    doubt = _doubt(person, Pairs(left, right, probability), len(records.sources), seed)
    pairs = {
        "left": left,
        "right": right,
        "probability": probability,
        "weight": np.nan,
        "linked": person[left] == person[right],
        "audit": False,
    }
    return Matches(
        person=person,
        pairs=pd.DataFrame(pairs),
        doubt=doubt,
        weights=pd.DataFrame(columns=["field", "agreement", "share_of_matches", "weight"]),
        quality=None,
        warnings=(*given.warnings, *_warnings(given, decisions, person, doubt)),
    )


def _read(records: Records, links: Links, frames: Mapping[str, pd.DataFrame]) -> Pairs:
    if isinstance(links, str):
        return pairs_by_id(records, links)
    if isinstance(links, PathLike):
        return pairs_in_table(records, Path(links))
    if isinstance(links, SplinkResult):
        return pairs_in_table(records, links.as_pandas_dataframe())
    if isinstance(links, pd.DataFrame) and not isinstance(links.index, pd.MultiIndex):
        return pairs_in_table(records, links)
    return Labels(records, frames).pairs(links)


def _settle(
    given: Pairs, decisions: Decisions | None, takes_part: Bools
) -> tuple[Ints, Ints, Floats]:
    """Each pair once: at its highest probability, or as a reviewer decided."""
    decided = [Pairs(decisions.left, decisions.right, decisions.same * 1.0)] if decisions else []
    every = Pairs.joined([given, *decided])
    keys, pair = distinct(pair_key(every.left, every.right))
    probability = np.zeros(len(keys))
    np.maximum.at(probability, pair, every.probability)
    probability[pair[len(given.left) :]] = every.probability[len(given.left) :]
    left, right = key_ends(keys)
    kept = (left != right) & takes_part[left] & takes_part[right] & (probability > _NEGLIGIBLE)
    return left[kept], right[kept], probability[kept]


def _doubt(person: Ints, pairs: Pairs, lists: int, seed: int) -> Doubt:
    left, right, probability = pairs.left, pairs.right, pairs.probability
    unsure = probability < 1 - _NEGLIGIBLE
    records = np.flatnonzero(np.isin(person, person[np.r_[left[unsure], right[unsure]]]))
    if not len(records):
        return Doubt(records, np.empty((0, 0), int), {}, np.zeros((0, lists, lists)))
    near = np.isin(left, records)
    left, right, probability = left[near], right[near], probability[near]
    one, other = np.searchsorted(records, left), np.searchsorted(records, right)

    def grouping(linked: Bools) -> Ints:
        return components(len(records), one[linked], other[linked])

    # All the pairs between two persons share one toss. Tossing for each would give a record
    # as many chances to join a person as that person has records.
    tosses, toss = distinct(pair_key(person[left], person[right]))
    rng = np.random.default_rng(seed)
    draws = [grouping(rng.random(len(tosses))[toss] < probability) for _ in range(_DRAWS)]
    thresholds = {least: grouping(probability >= least) for least in THRESHOLDS}
    return Doubt(records, np.stack(draws), thresholds, np.zeros((_DRAWS, lists, lists)))


def _warnings(given: Pairs, decisions: Decisions | None, person: Ints, doubt: Doubt) -> list[str]:
    found = []
    if len(doubt.records):
        found.append(
            "The probabilities of your own linkage are taken at face value, and a pair that it "
            "does not list is taken as two people. Links that it missed make the total too high."
        )
    else:
        found.append(
            "Your own linkage is taken as faultless, so the interval holds no linkage error. "
            "The sensitivity analysis shows what false or missed links would do to the total."
        )
    if lost := int(((person[given.left] < 0) | (person[given.right] < 0)).sum()):
        found.append(f"{lost:,} of your pairs hold a record that was set aside, and are not used.")
    if decisions:
        together = (person[decisions.left] == person[decisions.right]) & (
            person[decisions.left] >= 0
        )
        if overruled := int((together & ~decisions.same).sum()):
            found.append(
                f"{overruled:,} pair(s) decided as different people are still one person, because "
                "your links join them through other records. Decide those links too."
            )
    return found
