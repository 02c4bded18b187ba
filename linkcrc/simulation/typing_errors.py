"""Slips of the hand, made on whole columns of text."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.random import Generator

from linkcrc.arrays import Bools, Ints


def mistype(rng: Generator, text: pa.Array, where: Bools, keyboard: Sequence[str]) -> pa.Array:
    """Drop, double, swap or miss one letter in each chosen value of three letters or more."""
    where = where & (pc.utf8_length(text).to_numpy() >= 3)
    if not where.any():
        return text
    chosen = pc.filter(text, where).to_numpy(zero_copy_only=False).astype(str)
    length = np.strings.str_len(chosen)
    width = int(length.max()) + 2  # room for a doubled letter, and for the end mark
    letters = chosen.astype(f"U{width}").view(np.uint32).reshape(-1, width)

    drop, double, swap, miss = (rng.integers(4, size=len(chosen)) == np.arange(4)[:, None])[
        ..., None
    ]
    at = rng.integers(length[:, None] - swap)
    place = np.arange(width - 1)
    origin = place + (drop & (place >= at)) - (double & (place > at))
    origin = origin + (swap & (place == at)) - (swap & (place == at + 1))
    typed = np.take_along_axis(letters, origin, axis=1)
    missed = miss & (place == at)
    typed[missed] = _neighbours(rng, typed[missed], keyboard)
    values = typed.view(f"U{width - 1}").ravel().astype(object)
    return pc.replace_with_mask(text, pa.array(where), pa.array(values, text.type))


def _neighbours(rng: Generator, letters: Ints, keyboard: Sequence[str]) -> Ints:
    beside: dict[int, list[int]] = {}
    for row in keyboard:
        for one, other in pairwise(map(ord, row)):
            beside.setdefault(one, []).append(other)
            beside.setdefault(other, []).append(one)
    struck = letters.copy()
    for letter, keys in beside.items():
        rows = letters == letter
        struck[rows] = rng.choice(keys, size=int(rows.sum()))
    return struck
