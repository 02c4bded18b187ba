"""Pairs as recordlinkage gives them: a MultiIndex of the labels of the caller's DataFrames."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from linkcrc.arrays import Floats, Ints
from linkcrc.errors import InputError
from linkcrc.linkage.external.pairs import Pairs
from linkcrc.sources import Records
from linkcrc.sources.text import did_you_mean


@dataclass(frozen=True)
class Labels:
    """The index of each list's DataFrame."""

    records: Records
    frames: Mapping[str, pd.DataFrame]

    def pairs(self, links: object, lists: tuple[str, str] | None = None) -> Pairs:
        """`lists` names the lists that the two levels of the index point into."""
        if isinstance(links, Mapping):
            return Pairs.joined([self.pairs(part, _two_names(key)) for key, part in links.items()])
        if isinstance(links, list | tuple):  # as recordlinkage.ConnectedComponents returns
            parts = [_index_and_probability(part) for part in links]
            if not parts:
                return Pairs.joined([])
            index = parts[0][0].append([part[0] for part in parts[1:]])
            probability = np.concatenate([part[1] for part in parts])
        else:
            index, probability = _index_and_probability(links)
        left, right = ([name] for name in lists) if lists else self._usual_lists()
        return Pairs(self._find(index, 0, left), self._find(index, 1, right), probability)

    def _usual_lists(self) -> tuple[list[str], list[str]]:
        names = list(self.records.sources)
        if len(names) == 1 or self._labels(names).is_unique:
            return names, names
        if len(names) == 2:
            return names[:1], names[1:]
        raise InputError(
            "The lists share index labels, so the pairs do not tell which lists they join. "
            f"Say so: links={{({names[0]!r}, {names[1]!r}): pairs, ...}}."
        )

    def _labels(self, names: list[str]) -> "pd.Index[Any]":
        for name in names:
            if name not in self.records.sources:
                hint = did_you_mean(name, self.records.sources)
                raise InputError(f"`links` names the list '{name}', which is not a source.{hint}")
            if name not in self.frames:
                raise InputError(
                    f"Pairs in a MultiIndex point at index labels, and the list '{name}' has none. "
                    "Give the lists as the DataFrames that were linked."
                )
            if not self.frames[name].index.is_unique:
                raise InputError(f"The index of the list '{name}' repeats labels. Make it unique.")
        sources = [np.flatnonzero(self.records.source == self._number(name)) for name in names]
        first, *rest = (
            self.frames[name].index[self.records.row[rows] - 1]
            for name, rows in zip(names, sources, strict=True)
        )
        return first.append(rest)

    def _number(self, name: str) -> int:
        return self.records.sources.index(name)

    def _find(self, index: "pd.Index[Any]", level: int, names: list[str]) -> Ints:
        at = self._labels(names).get_indexer(index.get_level_values(level))
        if (at < 0).any():
            raise InputError(
                f"{(at < 0).sum():,} of the pairs have a {('first', 'second')[level]} label that "
                f"is not in the index of {' or '.join(map(repr, names))}. Give the DataFrames that "
                "were linked, in the same order, or name the lists: links={(LEFT, RIGHT): pairs}."
            )
        positions = np.flatnonzero(np.isin(self.records.source, list(map(self._number, names))))
        return positions[at]


def _two_names(key: object) -> tuple[str, str]:
    if isinstance(key, tuple) and len(key) == 2:
        return str(key[0]), str(key[1])
    raise InputError("Each key of `links` must name two lists, as in ('registry', 'deaths').")


def _index_and_probability(links: object) -> tuple["pd.Index[Any]", Floats]:
    if isinstance(links, pd.DataFrame):
        if links.shape[1] != 1:
            raise InputError(
                "`links` looks like a table of comparison features. Give the matches "
                "(classifier.predict) or their probabilities (classifier.prob) instead."
            )
        links = links.iloc[:, 0]
    index = links.index if isinstance(links, pd.Series) else links
    if not isinstance(index, pd.MultiIndex) or index.nlevels != 2:
        raise InputError(
            "`links` must be a column's name, a table of pairs or clusters, a result of Splink, "
            "or pairs in a MultiIndex of two levels (alone, or as the index of probabilities)."
        )
    if not isinstance(links, pd.Series):
        return index, np.ones(len(index))
    probability = pd.to_numeric(links, errors="coerce").to_numpy(float, na_value=np.nan)
    # A classifier's rounding can overshoot 1 by a hair.
    if not ((probability >= 0) & (probability <= 1 + 1e-9)).all():
        raise InputError(
            "The scores in `links` are not all probabilities from 0 to 1. Give probabilities "
            "(classifier.prob), or only the pairs that you accept: scores[scores >= 3].index."
        )
    return index, probability.clip(0, 1)
