"""The levels at which two names can agree."""

from dataclasses import dataclass
from typing import Literal, get_args

LevelName = Literal[
    "different", "same initial", "similar", "part dropped", "one typo", "close spelling",
    "equivalent", "other spelling", "identical",
]  # fmt: skip

DIFFERENT, INITIAL, SIMILAR, PART, TYPO, CLOSE, EQUIVALENT, SPELLING, IDENTICAL = range(9)


@dataclass(frozen=True)
class Level:
    """One level of agreement. `same_name`: the two differ at most in how they are written."""

    name: str
    same_name: bool


LEVELS = tuple(Level(name, rank >= SPELLING) for rank, name in enumerate(get_args(LevelName)))
