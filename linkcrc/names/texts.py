"""Operations on whole columns of text, held as pyarrow arrays."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from linkcrc.arrays import Bools, Ints

Texts = Any  # a pyarrow string array, for which there are no type hints


@dataclass(frozen=True)
class WordList:
    """The words of several names, one name after another."""

    words: Texts
    first: Ints  # by name
    last: Ints


def column(texts: Iterable[str]) -> Texts:
    return pa.array(list(texts), pa.string())


def distinct(texts: Texts) -> tuple[Ints, Texts]:
    """Each text's position among the distinct ones, and those in order of first appearance."""
    encoded = pc.dictionary_encode(texts)
    return encoded.indices.to_numpy().astype(np.intp), encoded.dictionary


def is_among(texts: Texts, choices: Collection[str]) -> Bools:
    return np.asarray(pc.is_in(texts, column(choices)), np.bool_)


def split(texts: Texts) -> WordList:
    lists = pc.split_pattern(texts, " ")
    offsets = np.asarray(lists.offsets, np.intp)
    return WordList(lists.flatten(), offsets[:-1], offsets[1:] - 1)


def replaced(texts: Texts, where: Bools, new: Texts) -> Texts:
    return pc.replace_with_mask(texts, pa.array(where), new)


def characters(texts: Texts) -> Ints:
    """The code points of all the texts, with a line feed before and after each."""
    padded = pa.concat_arrays([column([""]), texts, column([""])])
    joined = pc.binary_join(pa.ListArray.from_arrays([0, len(padded)], padded), "\n")
    return np.frombuffer(joined[0].as_py().encode("utf-32-le"), np.uint32)
