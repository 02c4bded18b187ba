"""From the cost of aligning two names to their level of agreement and their similarity."""

from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Floats, Ints
from linkcrc.names import levels
from linkcrc.names.costs import TYPO
from linkcrc.names.forms import Forms
from linkcrc.names.language import Language

_USUAL_LENGTH = 8  # letters; a longer name has more vowels to pay for
_ALLOWANCE = 0.02  # for each further letter
_MOST_ALLOWANCE = 0.2
_SHORTEST_TELLING = 3  # letters; a shorter name is one slip from too many others
_PART_LENGTHS = (3, 7)  # letters; over this range a kept part may go from same to close spelling
# What the looser kinds of agreement count as in a similarity, in typing errors.
_EQUIVALENT_COST, _PART_COST = 0.7, 1.2
_INITIAL_SIMILARITY = 0.5
_TITLE_FACTOR = 0.999  # so that of two names otherwise equal, the one with the same title is nearer


@dataclass(frozen=True)
class Grades:
    """Each pair's best showing so far."""

    level: Ints
    similarity: Floats

    def lift(self, at: Ints, level: Ints | int, similarity: Floats | float) -> None:
        self.level[at] = np.maximum(self.level[at], level)
        self.similarity[at] = np.maximum(self.similarity[at], similarity)


class Grader:
    """Compares names by their positions in `forms`."""

    def __init__(self, language: Language, forms: Forms) -> None:
        self._limits = language.limits
        self._related = language.equivalents.related
        self._forms = forms
        self._titled = forms.full != forms.core
        self._inflected = forms.base != forms.core
        self._special = self._titled | self._inflected | (forms.equivalent > 0)

    def worth_grading(self, left: Ints, right: Ints) -> Bools:
        """False for nearly all unrelated pairs, at a small part of the cost of `grade`."""
        forms = self._forms
        near = forms.screen.near(forms.core.take(left), forms.core.take(right))
        at = np.flatnonzero(self._special.take(left) & self._special.take(right))
        near[at] |= self._related[forms.equivalent[left[at]], forms.equivalent[right[at]]]
        return near

    def grade(self, left: Ints, right: Ints) -> Grades:
        forms = self._forms
        a, b = forms.core[left], forms.core[right]
        grades = self._spelling(a, b)
        self._add_parts(a, b, grades)

        # What looks like a title may be part of the name: Mir Hosseini, Mirhosseini.
        at = np.flatnonzero(self._titled[left] != self._titled[right])
        grades.similarity[at] *= _TITLE_FACTOR
        at = at[grades.level[at] < levels.IDENTICAL]
        full = self._spelling(forms.full[left[at]], forms.full[right[at]])
        grades.lift(at, full.level, full.similarity)
        at = np.flatnonzero(forms.letters[forms.full[left]] == forms.letters[forms.full[right]])
        grades.lift(at, levels.IDENTICAL, 1.0)

        listed = self._related[forms.equivalent[left], forms.equivalent[right]]
        equivalent = listed | (forms.word_set[a] == forms.word_set[b])
        at = np.flatnonzero(self._inflected[left] != self._inflected[right])
        base = self._spelling(forms.base[left[at]], forms.base[right[at]])
        equivalent[at] |= base.level >= levels.SPELLING
        at = np.flatnonzero(equivalent)
        size = np.maximum(forms.spelt.length[a[at]], forms.spelt.length[b[at]])
        grades.lift(at, levels.EQUIVALENT, _similarity(_EQUIVALENT_COST, size))
        return grades

    def _spelling(self, a: Ints, b: Ints) -> Grades:
        """Grades two forms letter by letter."""
        forms, limits = self._forms, self._limits
        identical = forms.letters[a] == forms.letters[b]
        cost = np.zeros(len(a))
        cost[~identical] = forms.aligner.whole(a[~identical], b[~identical]) / TYPO
        lengths = forms.spelt.length[a], forms.spelt.length[b]
        size = np.maximum(*lengths)
        similarity = _similarity(cost, size)
        cost -= np.clip((size - _USUAL_LENGTH) * _ALLOWANCE, 0, _MOST_ALLOWANCE) + 1e-9
        spelt_out = ~self._initials(a) & ~self._initials(b)
        telling = spelt_out & (size >= _SHORTEST_TELLING)
        both_initials = self._initials(a) & self._initials(b)
        reached = {
            levels.IDENTICAL: identical,
            levels.SPELLING: (cost <= limits.other_spelling) & (spelt_out | both_initials),
            levels.CLOSE: (cost <= limits.close_spelling) & spelt_out,
            levels.TYPO: (cost <= limits.one_typo) & telling,
            levels.SIMILAR: (similarity >= limits.similar) & telling,
        }
        level = np.select(list(reached.values()), list(reached), levels.DIFFERENT)
        return Grades(level, similarity)

    def _initials(self, form: Ints) -> Bools:
        spelt = self._forms.spelt
        return np.asarray(spelt.words[form] == spelt.length[form])

    def _add_parts(self, a: Ints, b: Ints, grades: Grades) -> None:
        """Lifts the pairs in which one name is a part or the initial of the other."""
        forms = self._forms
        length, sounds = forms.spelt.length, forms.skeletons.length
        open_pairs = np.flatnonzero(grades.level < levels.TYPO)
        most, loosest = self._limits.other_spelling * TYPO, self._limits.close_spelling * TYPO
        for one, other in ((a, b), (b, a)):
            short, long = one[open_pairs], other[open_pairs]
            starts, ends = forms.screen.holds(short, long)
            initial = self._initials(short)
            at = np.flatnonzero(initial & ~self._initials(long))
            at = at[forms.aligner.initial(short[at], long[at]) <= most]
            grades.lift(open_pairs[at], levels.INITIAL, _INITIAL_SIMILARITY)

            whole_word = (length[short] >= _SHORTEST_TELLING) | (forms.spelt.words[long] > 1)
            fits = whole_word & ~initial & (sounds[short] <= sounds[long])
            for kept, holds in (("first", starts), ("last", ends)):
                at = np.flatnonzero(fits & holds)
                cost = forms.aligner.part(short[at], long[at], kept)
                near = cost <= np.interp(length[short[at]], _PART_LENGTHS, (most, loosest))
                at, cost = at[near], cost[near]
                similarity = _similarity(cost / TYPO + _PART_COST, length[short[at]])
                grades.lift(open_pairs[at], levels.PART, similarity)


def _similarity(cost: Floats | float, size: Ints) -> Floats:
    return np.asarray(np.maximum(1 - cost / size, 0))
