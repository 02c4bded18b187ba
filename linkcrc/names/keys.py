"""Blocking keys: numbers that the spellings of one name share, whatever their script."""

import jellyfish
import numpy as np

from linkcrc.arrays import Ints
from linkcrc.names.forms import Forms, number
from linkcrc.names.language import Language
from linkcrc.names.skeletons import BITS

_OPENING = 3  # sounds in the coarsest key


def blocking_keys(language: Language, forms: Forms) -> list[Ints]:
    """Five keys for each name, numbered together so that one kind can meet another.

    They are its skeleton, or the pack's phonetic key; its skeleton without the faint sounds; that
    of its first part; that of another name it may go by; and its opening sounds.
    """
    known = {text: n for n, text in enumerate(forms.texts)}
    parts = [language.words.outer_parts(text) for text in forms.texts]
    first = number((part for part, _ in parts), known)[forms.core]
    other = number((part for _, part in parts), known)[forms.core]
    for form in (forms.full, forms.base):
        other = np.where(other == forms.core, form, other)
    listed = forms.equivalent > 0
    other[listed] = forms.listed[language.equivalents.head[forms.equivalent[listed]] - 1]

    plain = language.sounds.of(language.inventory.spell(list(known)), faint=False).forward
    fine = forms.skeletons.forward
    if language.phonetic != "none":
        encode = getattr(jellyfish, language.phonetic)
        sounded = -1 - number((encode(text.replace(" ", "")) for text in forms.texts), {})
        fine = np.where(forms.spelt.script == 0, sounded, fine)
    whole = plain[forms.core]
    keys = [fine[forms.core], whole, plain[first], plain[other], whole % (1 << BITS * _OPENING)]
    return list(np.unique(np.concatenate(keys), return_inverse=True)[1].reshape(len(keys), -1))
