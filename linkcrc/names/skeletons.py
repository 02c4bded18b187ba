"""Skeletons: a name's consonants, in classes that are the same in every script and spelling.

They bring names together and dismiss unrelated ones quickly. They never decide that two names
agree: Hasan and Hossein have the same skeleton.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Ints
from linkcrc.names.schema import SILENT
from linkcrc.names.spellings import ENDS_WORD, PLACES, STARTS_WORD, Inventory, Spelling, Spelt

BITS = 4  # for each sound
_KEPT = 13  # sounds in a packed skeleton: as many as a float adds up exactly
_UNLISTED = -1


@dataclass(frozen=True)
class Skeletons:
    """Sounds packed into integers: `forward` has the first in its lowest bits, `backward` the last."""

    forward: Ints
    backward: Ints
    length: Ints
    sounds: Ints  # a bit for each class that occurs
    open_end: Bools  # the last sound is one that counts only at the end of a name


class SoundClasses:
    """A pack's `skeleton` and `faint`, by the codes of an `Inventory`."""

    def __init__(
        self, classes: Mapping[str, Sequence[Spelling]], faint: Sequence[str], inventory: Inventory
    ) -> None:
        self.names = [SILENT, *(name for name in classes if name != SILENT)]
        self._faint = np.isin(self.names, faint)
        self._class = np.full(len(inventory.spellings) * PLACES, _UNLISTED, np.int8)
        members = [(each, name) for name, listed in classes.items() for each in listed]
        for spelling, name in sorted(members, key=lambda member: member[0].anchors):
            if spelling.letters:
                self._class[inventory.codes(spelling)] = self.names.index(name)

    def of(self, spelt: Spelt, *, faint: bool) -> Skeletons:
        """The skeleton of each name, with or without the classes that spellings often lose."""
        sound = self._sounds(spelt)
        at = np.flatnonzero((sound > 0) & (faint | ~self._faint[sound]))
        name, sound = (np.cumsum(spelt.first) - 1)[at], sound[at].astype(np.int64)
        new = np.ones(len(at), np.bool_)
        new[1:] = (sound[1:] != sound[:-1]) | (name[1:] != name[:-1])
        at, name, sound = at[new], name[new], sound[new]

        count = len(spelt.start)
        length = np.bincount(name, minlength=count)
        rank = np.arange(len(at)) - (np.cumsum(length) - length)[name]

        def packed(place: Ints) -> Ints:
            bits = np.where(place < _KEPT, sound << BITS * np.minimum(place, _KEPT), 0)
            return np.bincount(name, bits, count).astype(np.int64)

        sounds = np.zeros(count, np.int64)
        np.bitwise_or.at(sounds, name, 1 << sound)
        open_end = np.zeros(count, np.bool_)
        open_end[name[spelt.last[at] & self._faint[sound]]] = True
        return Skeletons(packed(rank), packed(length[name] - 1 - rank), length, sounds, open_end)

    def _sounds(self, spelt: Spelt) -> Ints:
        """Each letter's class. Longer spellings go first, and leave their other letters mute."""
        sound = np.full(len(spelt.first), _UNLISTED, np.int8)
        for back in reversed(range(len(spelt.codes))):
            at = np.flatnonzero(spelt.codes[back])
            # Anchors hold only at the ends of the whole name, so that spacing changes no key.
            flags = STARTS_WORD * spelt.first[at - back] + ENDS_WORD * spelt.last[at]
            found = self._class[spelt.codes[back, at] // PLACES * PLACES + flags]
            free = (found != _UNLISTED) & (sound[at] == _UNLISTED) & (sound[at - back] == _UNLISTED)
            at = at[free]
            for inside in range(1, back + 1):
                sound[at - inside] = 0
            sound[at] = found[free]
        return sound


class Screen:
    """Tells, from skeletons alone, which pairs of names are worth aligning."""

    def __init__(self, skeletons: Skeletons) -> None:
        halves = np.stack([skeletons.forward, skeletons.backward], axis=1).astype(np.uint32)
        self._ends = halves.view(np.uint64).ravel()
        self._length = skeletons.length.astype(np.int8)
        self._stem = self._length - skeletons.open_end
        self._sounds = skeletons.sounds.astype(np.uint16)

    def shared_ends(self, left: Ints, right: Ints) -> tuple[Ints, Ints]:
        """How many sounds each pair shares at its start and at its end; 8 means 8 or more."""
        differing = (self._ends.take(left) ^ self._ends.take(right)).view(np.uint32)
        shared = (np.bitwise_count(~differing & (differing - 1)) // BITS).view(np.int8)
        return shared[::2].copy(), shared[1::2].copy()

    def holds(self, short: Ints, long: Ints) -> tuple[Bools, Bools]:
        """Whether the skeleton of `long` starts, and whether it ends, with that of `short`."""
        head, tail = self.shared_ends(short, long)
        return head >= np.minimum(self._stem[short], 8), tail >= np.minimum(self._length[short], 8)

    def near(self, left: Ints, right: Ints) -> Bools:
        """False only where the names are too far apart for any level of agreement."""
        head, tail = self.shared_ends(left, right)
        lengths = self._length.take(left), self._length.take(right)
        longer, shorter = np.maximum(*lengths), np.minimum(*lengths)
        one, other = self._sounds.take(left), self._sounds.take(right)
        unshared = np.bitwise_count(one ^ other).view(np.int8)
        one_edit = head + tail >= longer - 1
        starts_with = head >= np.minimum(self._stem.take(left), self._stem.take(right))
        # Swapped letters or words, and two slips in a long name, keep most of the sounds.
        same_sounds = (unshared <= (shorter - 2) // 2) & (longer - shorter <= 2)
        return one_edit | starts_with | (tail >= shorter) | same_sounds
