"""The forms in which each cleaned name is compared: with titles, without, and in its base form."""

from collections.abc import Iterable, Sequence

import numpy as np

from linkcrc.arrays import Ints
from linkcrc.names.alignment import Aligner, spread
from linkcrc.names.costs import TYPO
from linkcrc.names.language import Language
from linkcrc.names.skeletons import Screen


def number(texts: Iterable[str], known: dict[str, int]) -> Ints:
    """Each text's number in `known`, to which new ones are added."""
    return np.array([known.setdefault(text, len(known)) for text in texts], np.intp)


class Forms:
    """`core`, `full`, `base` and the like run over the names, and point into `texts`."""

    def __init__(self, language: Language, names: Sequence[str]) -> None:
        words = language.words
        cores = [words.core(name) for name in names]
        known: dict[str, int] = {}
        self.core = number(map(words.spaced, cores), known)
        self.full, self.base = self.core.copy(), self.core.copy()
        titled = [n for n, core in enumerate(cores) if core != names[n]]
        self.full[titled] = number((words.spaced(names[n]) for n in titled), known)
        bases = {n: base for n, core in enumerate(cores) if (base := words.base_form(core)) != core}
        self.base[list(bases)] = number(map(words.spaced, bases.values()), known)
        self.listed = number(map(words.spaced, language.equivalents.names), known)
        self.texts = list(known)

        # By form: equal where the letters are, and where the words are in any order.
        self.letters = number((text.replace(" ", "") for text in self.texts), {})
        self.word_set = number((" ".join(sorted(text.split())) for text in self.texts), {})
        self.spelt = language.inventory.spell(self.texts)
        self.aligner = Aligner(language.costs, self.spelt)
        self.skeletons = language.sounds.of(self.spelt, faint=True)
        self.screen = Screen(self.skeletons)
        # By name: which of the pack's equivalents it is, in any close spelling; 0 for none.
        self.equivalent = self._nearest_listed(language.limits.other_spelling / 4)[self.core]

    def _nearest_listed(self, most: float) -> Ints:
        key = self.skeletons.forward
        order = np.argsort(key[self.listed], kind="stable")
        keys = key[self.listed][order]
        form, place = spread(np.searchsorted(keys, key), np.searchsorted(keys, key, side="right"))
        listed = order[place]
        cost = self.aligner.whole(form, self.listed[listed])
        close = np.flatnonzero(cost <= most * TYPO)
        close = close[np.argsort(cost[close], kind="stable")]
        forms, best = np.unique(form[close], return_index=True)
        nearest = np.zeros(len(key), np.intp)
        nearest[forms] = listed[close[best]] + 1
        nearest[self.listed] = np.arange(len(self.listed)) + 1
        return nearest
