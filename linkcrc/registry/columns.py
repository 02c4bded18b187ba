"""Finding the columns of a registry's tables, and making their labels agree."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from linkcrc.errors import InputError
from linkcrc.names import Rules
from linkcrc.sources import Table
from linkcrc.sources.text import did_you_mean

Synonyms = Mapping[str, tuple[str, ...]]
UNKNOWN = "unknown"


def known_headers(synonyms: Synonyms, columns: Mapping[str, str]) -> list[str]:
    """Every header that could mark the header row. A mapping must name real roles."""
    for role in columns:
        if role not in synonyms:
            raise InputError(
                f"'{role}' is not a role that a column can have.{did_you_mean(role, synonyms)} "
                f"Write ROLE=HEADER, with one of: {', '.join(synonyms)}."
            )
    return [*columns.values(), *synonyms, *(name for names in synonyms.values() for name in names)]


def find_roles(table: Table, synonyms: Synonyms, columns: Mapping[str, str]) -> dict[str, str]:
    """The header for each role that the table has. The user's mapping comes first."""
    roles = {role: header for role, name in columns.items() if (header := table.find(name))}
    for role, names in synonyms.items():
        free = (header for name in (role, *names) if (header := table.find(name)))
        header = next((header for header in free if header not in roles.values()), None)
        if header and role not in roles:
            roles[role] = header
    return roles


def as_list(names: str | Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))


@dataclass
class Labels:
    """Gives labels that differ in case, spacing or letter form the spelling first met."""

    rules: Rules
    spellings: dict[tuple[str, str], str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for sex, codes in self.rules.codes["sex"].items():
            self.spellings |= {("sex", self.rules.fold(code)): sex for code in (*codes, sex + "s")}
        self.spellings |= {("sex", "men"): "male", ("sex", "women"): "female"}

    def one(self, role: str, text: str) -> str:
        folded = self.rules.fold(text).rstrip(". ")
        return self.spellings.setdefault((role, folded), text) if folded else UNKNOWN

    def column(self, table: Table, header: str, role: str) -> NDArray[np.object_]:
        codes, values = pd.factorize(table.text(header), sort=True)
        return np.array([self.one(role, value) for value in values], dtype=object)[codes]


def describe(table: Table, roles: Mapping[str, str]) -> dict[str, object]:
    """A table's entry in the provenance."""
    return {"file": table.name, "sha256": table.sha256, "rows": len(table), "columns": dict(roles)}
