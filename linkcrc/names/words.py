"""The words of a name: which are titles, and which belong to their neighbour."""

import re
from collections.abc import Iterable

from linkcrc.names.letters import Letters
from linkcrc.names.schema import Pack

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
        self._suffix_lengths = _lengths(s for s in self.suffixes if len(s) >= _SHORTEST_STEM)
        self._endings = {letters.clean(a): letters.clean(b) for a, b in pack.endings.items()}
        self._ending_lengths = _lengths(filter(None, self._endings))

    def clean(self, raw: str) -> str:
        """The name in folded letters; empty if it has no letter or means "unknown"."""
        text = self._letters.clean(raw)
        return "" if text in self.unknown or text.replace(" ", "").isdigit() else text

    def core(self, text: str) -> str:
        """The name without titles and particles. Only whole words go, and never the last one."""
        if " " not in text:
            return text
        words = text.split()
        while len(words) > 1 and words[-1] in self.titles_after and words[-2] not in self.titles:
            words.pop()
        # Haji Pour is Hajipour, not a Haji called Pour.
        while len(words) > 1 and words[0] in self.titles and words[1] not in self.suffixes:
            del words[0]
        return " ".join([*(word for word in words[:-1] if word not in self.particles), words[-1]])

    def spaced(self, text: str) -> str:
        """With a space before a known suffix, so that its stem is a word however it was typed."""
        for length in self._suffix_lengths:
            if text[-length:] in self.suffixes:
                stem = text[:-length]
                if len(stem) - stem.rfind(" ") > _SHORTEST_STEM:
                    return f"{stem} {text[-length:]}"
                break
        return text

    def base_form(self, text: str) -> str:
        """With its ending replaced by the one that the pack holds equivalent: Ivanova, Ivanov."""
        for length in self._ending_lengths:
            if len(text) > length + 1 and text[-length:] in self._endings:
                return text[:-length] + self._endings[text[-length:]]
        return text

    def outer_parts(self, core: str) -> tuple[str, str]:
        """The first and last parts that could stand alone as the name."""
        if " " not in core:
            return core, core
        words = core.split()
        first = next((n for n, word in enumerate(words) if word not in self.prefixes), 0)
        whole = words[-1] in self.suffixes or words[-2] in self.prefixes or len(words[-1]) == 1
        return " ".join(words[: first + 1]), core if whole else words[-1]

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


def _lengths(words: Iterable[str]) -> list[int]:
    return sorted({len(word) for word in words}, reverse=True)
