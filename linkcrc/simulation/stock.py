"""The words that invented names are made of, read from stock.yaml."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import yaml

from linkcrc.arrays import Bools, Ints

NO_WORD = 0
SPELLINGS = 5  # kept for each word: the usual one, then others (repeated if there are few)
_NOT_WORDS = {"provinces", "male_sites", "female_sites", "id_fillers"}


@dataclass(frozen=True)
class Script:
    """How names are written in one script."""

    spellings: pa.Array  # word * SPELLINGS + variant
    joiners: pa.Array
    keyboard: tuple[str, ...]


@dataclass(frozen=True)
class Stock:
    """Words are numbered from 1; `words` holds the numbers in each list, from common to rare."""

    words: Mapping[str, Ints]
    ends_in_consonant: Bools
    scripts: Mapping[str, Script]
    labels: Mapping[str, list[str]]


@cache
def load_stock() -> Stock:
    text = Path(__file__).with_name("stock.yaml").read_text(encoding="utf-8")
    data = yaml.safe_load(text)
    scripts = data.pop("scripts")
    labels = {key: data.pop(key) for key in _NOT_WORDS}
    # A word in several lists has one number, and the spellings of its first entry.
    numbers, latin, words = {"": NO_WORD}, [[""]], {}
    for key, entries in data.items():
        pairs = [entry.split() for entry in entries]
        for in_latin, in_persian in pairs:
            if in_persian not in numbers:
                numbers[in_persian] = len(latin)
                latin.append(in_latin.lower().split("/"))
        words[key] = np.array([numbers[in_persian] for _, in_persian in pairs], np.int16)
    return Stock(
        words=words,
        ends_in_consonant=np.array([not re.search("([aeiou]|eh)$", word[0]) for word in latin]),
        scripts={
            "latin": _script(latin, scripts["latin"]),
            "persian": _script([[word] for word in numbers], scripts["persian"]),
        },
        labels=labels,
    )


def _script(words: list[list[str]], settings: Mapping[str, Any]) -> Script:
    habits = [(re.compile(pattern), replacement) for pattern, replacement in settings["habits"]]
    spellings = []
    for usual, *listed in words:
        by_habit = [pattern.sub(replacement, usual) for pattern, replacement in habits]
        others = [other for other in dict.fromkeys(listed + by_habit) if other != usual] or [usual]
        spellings += [usual, *(others * SPELLINGS)[: SPELLINGS - 1]]
    return Script(pa.array(spellings), pa.array(settings["joiners"]), tuple(settings["keyboard"]))
