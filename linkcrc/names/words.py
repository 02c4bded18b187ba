"""The words of a name: which are titles, and which belong to their neighbour."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pyarrow.compute as pc

from linkcrc.names.letters import Letters
from linkcrc.names.schema import Pack
from linkcrc.names.texts import Texts, column, distinct, is_among, replaced, split

_SHORTEST_STEM = 3  # and the shortest suffix that is recognised without a space before it


class Words:
    """Applies a pack's lists of words to cleaned names."""

    def __init__(self, pack: Pack, letters: Letters) -> None:
        def cleaned(words: Iterable[str]) -> frozenset[str]:
            return frozenset(map(letters.clean, words))

        self._letters = letters
        self.unknown = cleaned(pack.unknown)
        self.titles = cleaned(pack.titles)
        self.titles_after = cleaned(pack.titles_after)
        self.particles = cleaned(pack.particles)
        self.prefixes = cleaned(pack.prefixes)
        self.suffixes = cleaned(pack.suffixes)
        self._endings = {letters.clean(a): letters.clean(b) for a, b in pack.endings.items()}

    def clean(self, raw: str) -> str:
        """The name in folded letters; empty if it has no letter or means "unknown"."""
        text = self._letters.clean(raw)
        return "" if text in self.unknown or text.replace(" ", "").isdigit() else text

    def clean_all(self, raw: Sequence[str]) -> Texts:
        """As `clean`, for a whole column."""
        texts = self._letters.clean_all(raw)
        digits = pc.ascii_is_decimal(pc.replace_substring(texts, " ", ""))
        return pc.if_else(is_among(texts, self.unknown) | np.asarray(digits), "", texts)

    def cores(self, names: Texts) -> Texts:
        """Without titles and particles. Only whole words go, and never the last one left."""
        words = split(names)
        small = is_among(words.words, self.titles | self.titles_after | self.particles)
        holds_one = np.logical_or.reduceat(small, words.first) & (words.last > words.first)
        cores = map(self._core, pc.filter(names, holds_one).to_pylist())
        return replaced(names, holds_one, column(cores))

    def dropped(self, name: str) -> list[str]:
        """The words of a cleaned name that its core lacks."""
        return list((Counter(name.split()) - Counter(self._core(name).split())).elements())

    def _core(self, name: str) -> str:
        words = name.split()
        while len(words) > 1 and words[-1] in self.titles_after and words[-2] not in self.titles:
            words.pop()
        # Haji Pour is Hajipour, not a Haji called Pour.
        while len(words) > 1 and words[0] in self.titles and words[1] not in self.suffixes:
            del words[0]
        return " ".join([*(word for word in words[:-1] if word not in self.particles), words[-1]])

    def spaced(self, names: Texts) -> Texts:
        """With a space before a known suffix, so that its stem is a word however it was typed."""
        suffixes = {
            suffix: f" {suffix}" for suffix in self.suffixes if len(suffix) >= _SHORTEST_STEM
        }
        return _with_endings(names, suffixes)

    def base_forms(self, names: Texts) -> Texts:
        """With each ending replaced by the one that the pack holds equivalent: Ivanova, Ivanov."""
        return _with_endings(names, self._endings)

    def split_full_name(self, raw: str) -> tuple[str, ...]:
        """The names in a full name, each with the small words that belong to it."""
        if not self.clean(raw):
            return ()
        before, *after = (self._pieces(side) for side in re.split("[,،]", raw, maxsplit=1))
        if after and not self.titles_after.issuperset(after[0]):  # Surname, Given
            return (*self._bind(after[0]), *self._bind(before))
        return self._bind(before + (after[0] if after else []))

    def _pieces(self, raw: str) -> list[str]:
        """Cleaned words; a hyphen or a non-joiner keeps a compound in one piece."""
        return [piece for piece in map(self._letters.clean, re.split(r"[\s.,]", raw)) if piece]

    def _bind(self, pieces: list[str]) -> tuple[str, ...]:
        names: list[str] = []
        waiting = False  # the last piece needs the next
        for piece in pieces:
            trails = piece in self.suffixes or piece in self.titles_after
            if waiting or (trails and names):
                names[-1] += f" {piece}"
            else:
                names.append(piece)
            leads = piece in self.titles or piece in self.particles or piece in self.prefixes
            waiting = leads and not (trails and names[-1] != piece)
        return tuple(names)


def _with_endings(names: Texts, endings: Mapping[str, str]) -> Texts:
    """Replaces the longest listed ending of each name, if its last word keeps a stem."""
    if not endings:
        return names
    words = split(names)
    last, vocabulary = distinct(words.words.take(words.last))
    room = np.asarray(pc.utf8_length(vocabulary)) - _SHORTEST_STEM
    old, new = column(endings), column(endings.values())
    for length in sorted({len(ending) for ending in endings} - {0}, reverse=True):
        ending = pc.index_in(pc.utf8_slice_codeunits(vocabulary, -length), old)
        listed = np.asarray(ending.is_valid())
        found = (listed & (room >= length))[last]
        room[listed] = 0
        stems = pc.utf8_slice_codeunits(pc.filter(names, found), 0, -length)
        changed = pc.binary_join_element_wise(stems, new.take(ending.take(last[found])), "")
        names = replaced(names, found, changed)
    return names
