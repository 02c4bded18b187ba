"""How likely two groups of records are to be one person before any field is compared.

The odds follow from how many people are on each combination of lists, and how many records a
person has on each. This is what makes candidates compete: a record that already has a partner on
a list gains a second only at that list's rate of duplicates.
"""

from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Floats, Ints
from linkcrc.linkage.odds import NEVER

_MOST_REPEATS = 48  # more records than this on one list count as this many
_PRIOR_PEOPLE = 5


@dataclass(frozen=True)
class Census:
    """People by the lists they are on, and by their number of records on each list."""

    histories: Ints
    repeats: Ints

    @classmethod
    def of(cls, holdings: Ints) -> "Census":
        """`holdings` is (lists, groups): each group's number of records on each list."""
        histories = np.bincount(_history(holdings), minlength=1 << len(holdings))
        capped = np.minimum(holdings, _MOST_REPEATS)
        return cls(histories, np.array([np.bincount(r, None, _MOST_REPEATS + 1) for r in capped]))

    def __add__(self, other: "Census") -> "Census":
        return Census(self.histories + other.histories, self.repeats + other.repeats)


@dataclass(frozen=True)
class PersonPrior:
    log_people: Floats  # by combination of lists
    log_repeats: Floats  # (lists, number of records)

    @classmethod
    def of(
        cls, census: Census, unique: Bools, rng: np.random.Generator | None = None
    ) -> "PersonPrior":
        """With `rng`, a draw that carries the census's own sampling doubt."""
        seen = census.repeats[:, 1:]
        extra = np.arange(_MOST_REPEATS)
        again = ((seen @ extra + 0.5) / (seen @ (extra + 1) + 5))[:, None]
        # The last term allows any list the odd patient with a great many records.
        repeats = seen + _PRIOR_PEOPLE * (1 - again) * again**extra + 0.5 / (extra + 1) ** 2
        people = census.histories + min(0.5, 4 / len(census.histories))
        if rng:
            people = people * rng.gamma(people + 1) / (people + 1)
            repeats = repeats * rng.gamma(repeats + 1) / (repeats + 1)
        log_repeats = np.log(repeats / repeats.sum(1, keepdims=True))
        log_repeats[unique] = NEVER * extra
        return cls(np.log(people), np.pad(log_repeats, ((0, 0), (1, 0))))

    def merge_log_odds(self, one: Ints, other: Ints) -> Floats:
        """For two groups' holdings, each (lists, pairs of groups)."""
        first, second = _history(one), _history(other)
        log_odds: Floats = self.log_people[first | second]
        log_odds -= self.log_people[first] + self.log_people[second]
        shared = np.flatnonzero(first & second)
        for table, mine, theirs in zip(self.log_repeats, one, other, strict=True):
            mine, theirs = mine[shared], theirs[shared]
            # The last term counts the ways to split one person's records into these two groups.
            log_odds[shared] += (
                table.take(mine + theirs, mode="clip")
                - table.take(mine, mode="clip")
                - table.take(theirs, mode="clip")
                + np.log1p(mine * theirs.astype(float))
            )
        return log_odds


def holdings_of(group: Ints, source: Ints, lists: int, groups: int) -> Ints:
    """Each group's number of records on each list, as (lists, groups)."""
    held = np.bincount(source * np.intp(groups) + group, minlength=lists * groups)
    return held.astype(np.int32).reshape(lists, groups)


def _history(holdings: Ints) -> Ints:
    history = np.zeros(holdings.shape[1], np.intp)
    for bit, held in enumerate(holdings):
        history |= (held > 0) << bit
    return history
