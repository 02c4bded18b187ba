"""Naming values in a study file: as they are, as C50*, or as a range such as C18-C20 or 65+."""

import re
from collections.abc import Callable, Mapping, Sequence
from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa

from linkcrc.arrays import Bools
from linkcrc.errors import InputError
from linkcrc.sources.cells import Cells
from linkcrc.sources.vocabulary import Vocabulary

_NUMBER = r"\d+(?:\.\d+)?"
_CODE = r"[a-z]\d\d(?:\.\d+)?"


def among(values: Sequence[str], patterns: Sequence[str], words: Vocabulary) -> Bools:
    """Which values fit one of the patterns."""
    tests = [_test(words.label_key(pattern)) for pattern in patterns]
    keys = map(words.label_key, values)
    return np.array([any(test(key) for test in tests) for key in keys], bool)


def _test(pattern: str) -> Callable[[str], bool]:
    if "*" in pattern:
        wildcard = re.sub(r"[?\[]", r"[\g<0>]", pattern)
        return lambda key: fnmatchcase(key, wildcard)
    if span := re.fullmatch(rf"({_NUMBER})(?:-({_NUMBER})|\+)", pattern):
        least, most = float(span[1]), float(span[2] or "inf")
        return lambda key: key == pattern or (_is(_NUMBER, key) and least <= float(key) <= most)
    if span := re.fullmatch(rf"({_CODE})(?:-({_CODE}))?", pattern):  # C50 holds C50.9
        first, last = span[1], span[2] or span[1]
        return lambda key: (
            key == pattern or (_is(_CODE, key) and first <= key and key[: len(last)] <= last)
        )
    return lambda key: key == pattern


def _is(form: str, key: str) -> bool:
    return re.fullmatch(form, key) is not None


def relabelled(
    cells: Cells, labels: Mapping[str, Sequence[str]], words: Vocabulary, field: str
) -> Cells:
    """Each label in place of the values that stand for it. Other values stay as they are."""
    values = cells.values.to_pylist()
    result = np.array(values, object)
    taken = np.zeros(len(values), bool)
    for label, patterns in labels.items():
        fits = among(values, patterns, words)
        if (fits & taken).any():
            other = result[fits & taken][0]
            raise InputError(
                f"`labels` gives a value of {field} to both '{other}' and '{label}'. Keep one."
            )
        result[fits] = label
        taken |= fits
    return cells.relabel(pa.array(result, pa.string()))
