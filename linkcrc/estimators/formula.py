"""Hierarchical log-linear models, written as `A*B + C`.

A term is an integer with a bit for each name in it; a model is a set of terms that holds every
part of each of them. A formula is only ever split and looked up, never evaluated.
"""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations

import numpy as np

from linkcrc.arrays import Bools, Floats
from linkcrc.errors import InputError
from linkcrc.overlap.table import position

Model = frozenset[int]

_MAX_TERMS = 1024
_EXAMPLE = "Join names with * or : for an interaction and with + otherwise, as in A*B + C."


def parse(formula: str, sources: Sequence[str], by: Sequence[str] = ()) -> Model:
    """The model of a formula. Every list has its main effect, whether it is named or not."""
    names = [*sources, *by]
    # A name may itself hold + or *, so the table's own names are tried first.
    known = "|".join(re.escape(name) for name in sorted(names, key=len, reverse=True))
    token = re.compile(rf"\s*({known}|[^+*:]*?)\s*([+*:]|\Z)", re.IGNORECASE)
    generators, term, at = [], 0, 0
    if len(formula) > 5000:
        raise InputError("The model's formula is too long: the limit is 5,000 characters.")
    while match := token.match(formula, at):
        name, operator = match.groups()
        if not name:
            raise InputError(f"The model {formula[:80]!r} lacks a name. {_EXAMPLE}")
        try:
            term |= 1 << position(name, names, "list or stratum column")
        except InputError as error:
            raise InputError(f"The model cannot be read. {error} {_EXAMPLE}") from None
        if operator in ("+", ""):
            generators.append(term)
            term = 0
        if not operator:
            break
        at = match.end()
    if sum(2 ** term.bit_count() for term in generators) > 4 * _MAX_TERMS:
        raise InputError("The model has too many terms. Use interactions of fewer names.")
    return closure([*generators, *main_effects(len(sources))])


def main_effects(names: int) -> Model:
    return frozenset(1 << bit for bit in range(names))


def members(term: int) -> list[int]:
    return [bit for bit in range(term.bit_length()) if term >> bit & 1]


def terms_of_order(names: int, order: int) -> list[int]:
    return [sum(1 << bit for bit in bits) for bits in combinations(range(names), order)]


def closure(generators: Iterable[int]) -> Model:
    """These terms and all their parts."""
    terms = set()
    for generator in generators:
        part = generator
        while part:
            terms.add(part)
            part = (part - 1) & generator
    return frozenset(terms)


def generators_of(model: Model) -> list[int]:
    """The terms that are part of no other: highest order first, then in the table's order."""
    inner = {term & ~(1 << bit) for term in model for bit in members(term)}
    return sorted(model - inner, key=lambda term: (-term.bit_count(), members(term)))


def written(terms: Iterable[int], names: Sequence[str]) -> str:
    return " + ".join("*".join(names[bit] for bit in members(term)) for term in terms)


def design_of(terms: Sequence[int], lists: int) -> Floats:
    """An intercept and a 0/1 column for each term, over all histories: the missing one is first."""
    masks = np.array([0, *terms])
    return np.asarray(np.arange(2**lists)[:, None] & masks == masks, dtype=float)


@cache
def all_models(lists: int, order: int) -> tuple[tuple[int, ...], Bools]:
    """The terms up to this order, and for every hierarchical model a row of which it holds."""
    terms = terms_of_order(lists, 1)
    held = np.ones((1, lists), dtype=bool)
    for size in range(2, order + 1):
        for term in terms_of_order(lists, size):
            parts = [terms.index(term & ~(1 << bit)) for bit in members(term)]
            able = held[held[:, parts].all(axis=1)]
            added = np.arange(len(held) + len(able)) >= len(held)
            held = np.column_stack([np.vstack([held, able]), added])
            terms.append(term)
    return tuple(terms), held
