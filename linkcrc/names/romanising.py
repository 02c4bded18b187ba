"""A rough Latin reading of a name, for a reviewer who cannot read its script."""

from collections.abc import Iterator
from dataclasses import astuple

from linkcrc.names.costs import Rule
from linkcrc.names.letters import script_of
from linkcrc.names.schema import LONGEST_SPELLING

_VOWELS = tuple("aeiou")
_USUAL = 5  # a reading that costs more than this is an exception, not a choice


class Romaniser:
    """Takes each letter's usual readings, and alternates vowels and consonants where it can."""

    def __init__(self, rules: list[Rule]) -> None:
        self._readings: dict[tuple[str, bool, bool], list[str]] = {}
        self._fillers: dict[str, str] = {}
        scripts = {r.script: script_of(r.one.letters[:1]) for r in rules if _is_usual(r)}
        for rule in sorted(rules, key=lambda rule: rule.cost):
            if _is_usual(rule):
                self._readings.setdefault(astuple(rule.one), []).append(rule.other.letters)
            elif rule.section == "unwritten" and rule.cost <= _USUAL and not rule.one.anchors:
                self._fillers.setdefault(scripts.get(rule.script, ""), rule.one.letters)

    def read(self, text: str) -> str:
        """The reading of a cleaned name."""
        return " ".join(self._word(word).capitalize() for word in text.split())

    def _word(self, word: str) -> str:
        options = [choices for choices in self._options(word) if choices[0]]
        filler = self._fillers.get(script_of(word[0]))
        if not filler:  # the script writes its vowels
            return "".join(choices[0] for choices in options)
        sounds: list[str] = []
        for n, choices in enumerate(options):
            before_vowel = n + 1 < len(options) and all(map(_is_vowel, options[n + 1]))
            wants_vowel = bool(sounds) and not _is_vowel(sounds[-1]) and not before_vowel
            sounds.append(next((c for c in choices if _is_vowel(c) == wants_vowel), choices[0]))
        return _with_short_vowels(sounds, filler)

    def _options(self, word: str) -> Iterator[list[str]]:
        at = 0
        while at < len(word):
            size, choices = 1, [word[at]]
            for end in range(at + 1, min(at + LONGEST_SPELLING, len(word)) + 1):
                for anchors in ((False, False), (False, end == len(word)), (at == 0, False)):
                    if found := self._readings.get((word[at:end], *anchors)):
                        plain = not any(anchors)
                        if plain or end - at >= size:
                            size, choices = end - at, found
            yield choices
            at += size


def _is_usual(rule: Rule) -> bool:
    return rule.section == "readings" and rule.cost <= _USUAL and bool(rule.one.letters)


def _is_vowel(sound: str) -> bool:
    return sound.startswith(_VOWELS)


def _with_short_vowels(sounds: list[str], filler: str) -> str:
    """Two consonants may meet only between vowels."""
    text = ""
    for n, sound in enumerate(sounds):
        if n and not _is_vowel(sound) and not text.endswith(_VOWELS):
            after_vowel = text.removesuffix(sounds[n - 1]).endswith(_VOWELS)
            if not after_vowel or n == len(sounds) - 1:
                text += filler
        text += sound
    return text
