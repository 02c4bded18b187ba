"""A rule pack, ready for use."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from linkcrc.names.catalogue import locate
from linkcrc.names.extending import read_pack
from linkcrc.names.letters import Letters
from linkcrc.names.levels import LEVELS, Level
from linkcrc.names.schema import Matching, Pack

Synonyms = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True, eq=False)
class Rules:
    """How to read lists and compare names in one language. Get one from `load_rules`."""

    name: str
    headers: Synonyms = field(repr=False)
    codes: Mapping[str, Synonyms] = field(repr=False)
    unknown: tuple[str, ...] = field(repr=False)
    months: Mapping[str, Mapping[int, tuple[str, ...]]] = field(repr=False)
    age_units: Synonyms = field(repr=False)
    blocking: tuple[tuple[str, ...], ...] = field(repr=False)
    matching: Matching = field(repr=False)
    levels: tuple[Level, ...] = field(repr=False)
    _pack: Pack = field(repr=False)

    def fold(self, text: str) -> str:
        """A header or label with its case, letter forms, digits and spacing made uniform."""
        return self._letters.fold(text)

    @cached_property
    def _letters(self) -> Letters:
        return Letters(self._pack.fold, "")


def load_rules(rules: str | Path | Rules = "generic") -> Rules:
    """Load a shipped pack by its name, or a rule file by its path.

    >>> load_rules("persian")
    Rules(name='persian')
    """
    if isinstance(rules, Rules):
        return rules
    path = locate(rules)
    pack = read_pack(path)
    return Rules(
        name=path.stem,
        levels=LEVELS,
        _pack=pack,
        **pack.model_dump(include=_TABLES),
        matching=pack.matching,
    )


_TABLES = {"headers", "codes", "unknown", "months", "age_units", "blocking"}
