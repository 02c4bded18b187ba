"""Skeletons: a name's consonants, in classes that are the same in every script and spelling.

They bring names together and dismiss unrelated ones quickly. They never decide that two names
agree: Hasan and Hossein have the same skeleton.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from linkcrc.arrays import Bools, Ints
from linkcrc.names.grid import spread
from linkcrc.names.schema import SILENT
from linkcrc.names.spellings import ENDS_WORD, PLACES, STARTS_WORD, Inventory, Spelling, Spelt

KEY_BITS = 6  # for each sound of a key
_CLASS_BITS = 4
_SCREENED = 8  # classes at each end of a name
_UNLISTED = -1


@dataclass(frozen=True)
class Skeletons:
    """Classes packed into integers from the lowest bits up, in either direction."""

    forward: Ints
    backward: Ints
    length: Ints
    classes: Ints  # a bit for each that occurs
    open_end: Bools  # the last is one that may count only at the end of a name


class _Sequences:
    """Symbols in order of their owner, without immediate repeats."""

    def __init__(self, owner: Ints, symbol: Ints, count: int) -> None:
        new = np.ones(len(owner), np.bool_)
        new[1:] = (symbol[1:] != symbol[:-1]) | (owner[1:] != owner[:-1])
        at = np.flatnonzero(new)
        self.owner, self.symbol = owner.take(at), symbol.take(at).astype(np.int64)
        self.length = np.bincount(self.owner, minlength=count)
        self.rank = np.arange(len(at)) - (self.length.cumsum() - self.length).take(self.owner)

    def combined(self, bits: Ints) -> Ints:
        result = np.zeros(len(self.length), np.int64)
        result[self.length > 0] = np.bitwise_or.reduceat(bits, np.flatnonzero(self.rank == 0))
        return result

    def packed(self, bits: int, *, backward: bool = False) -> Ints:
        place = self.length.take(self.owner) - 1 - self.rank if backward else self.rank
        return self.combined(self.symbol << place * bits) & (1 << 60) - 1


class SoundClasses:
    """A pack's `skeleton`: sounds, each a list of spellings, gathered into named classes."""

    def __init__(
        self,
        classes: Mapping[str, Sequence[Sequence[Spelling]]],
        faint: Sequence[str],
        inventory: Inventory,
        readings: Mapping[str, str],
    ) -> None:
        """A letter that no class lists sounds like its Latin reading in `readings`."""
        self.names = [SILENT, *(name for name in classes if name != SILENT)]
        sounds = [(name, sound) for name in self.names[1:] for sound in classes[name]]
        sounds.insert(0, (SILENT, [each for sound in classes.get(SILENT, ()) for each in sound]))
        self._class = np.array([self.names.index(name) for name, _ in sounds], np.int8)
        self._faint = np.isin(self.names, faint)
        self._sound = np.full(len(inventory.spellings) * PLACES, _UNLISTED, np.int8)
        members = [(each, n) for n, (_, sound) in enumerate(sounds) for each in sound]
        for spelling, number in sorted(members, key=lambda member: member[0].anchors):
            if spelling.letters:
                self._sound[inventory.codes(spelling)] = number
        by_place = self._sound.reshape(-1, PLACES)
        for letter, reading in readings.items():
            own = by_place[inventory.number[letter]]
            for latin in (reading, reading[-1]) if len(letter) == 1 else (reading,):
                own[:] = np.where(own == _UNLISTED, by_place[inventory.number[latin]], own)
        self._may_sound = np.repeat((by_place >= 0).any(axis=1), PLACES)

    def skeletons(self, spelt: Spelt) -> Skeletons:
        owner, sound, at_end = self._sounds(spelt, spelt.start, spelt.start + spelt.length - 1)
        classes = self._class.take(sound)
        open_end = np.zeros(len(spelt.start), np.bool_)
        open_end[owner[at_end & self._faint.take(classes)]] = True
        found = _Sequences(owner, classes, len(spelt.start))
        ends = found.packed(_CLASS_BITS), found.packed(_CLASS_BITS, backward=True)
        return Skeletons(*ends, found.length, found.combined(1 << found.symbol), open_end)

    def describe(self, skeletons: Skeletons, name: int) -> str:
        digits = f"{skeletons.forward[name]:x}".lstrip("0")  # a hexadecimal digit is one class
        return " ".join(self.names[int(digit, 16)] for digit in reversed(digits)) or SILENT

    def keys(self, spelt: Spelt, first: Ints, last: Ints) -> tuple[Ints, Ints]:
        """For stretches of letters: their sounds, and their classes without the faint ones."""
        owner, sound, _ = self._sounds(spelt, first, last)
        classes = self._class.take(sound)
        at = np.flatnonzero(~self._faint.take(classes))
        bare = _Sequences(owner.take(at), classes.take(at), len(first))
        return _Sequences(owner, sound, len(first)).packed(KEY_BITS), bare.packed(KEY_BITS)

    def _sounds(self, spelt: Spelt, first: Ints, last: Ints) -> tuple[Ints, Ints, Bools]:
        """Each sound's stretch, its number, and whether it ends the stretch.

        Longer spellings go first. Anchors hold only at the ends, so that spacing changes nothing.
        """
        owner, letter = spread(first, last + 1)
        place, at_end = letter - first.take(owner), letter == last.take(owner)
        sound = np.full(len(letter), _UNLISTED, np.int8)
        for back in reversed(range(len(spelt.codes))):
            codes = spelt.codes[back].take(letter)
            at = np.flatnonzero(
                self._may_sound.take(codes) & (sound == _UNLISTED) & (place >= back)
            )
            flags = STARTS_WORD * (place.take(at) == back) + ENDS_WORD * at_end.take(at)
            found = self._sound.take(codes.take(at) // PLACES * PLACES + flags)
            if back:
                free = (found != _UNLISTED) & (sound.take(at - back) == _UNLISTED)
                at, found = at[free], found[free]
                sound[at - np.arange(1, back + 1)[:, None]] = 0
            sound[at] = found
        at = np.flatnonzero(sound > 0)
        return owner.take(at), sound.take(at), at_end.take(at)


class Screen:
    """Tells, from skeletons alone, which pairs of names are worth aligning."""

    def __init__(self, skeletons: Skeletons) -> None:
        halves = np.stack([skeletons.forward, skeletons.backward], axis=1).astype(np.uint32)
        self._ends = halves.view(np.uint64).ravel()
        self._length = skeletons.length.astype(np.int8)
        self._stem = np.minimum(self._length - skeletons.open_end, _SCREENED)
        self._classes = skeletons.classes.astype(np.uint16)

    def near(self, left: Ints, right: Ints) -> Bools:
        """False only where the names are too far apart for any level of agreement."""
        head, tail = self._shared_ends(left, right)
        lengths = self._length.take(left), self._length.take(right)
        longer, shorter = np.maximum(*lengths), np.minimum(*lengths)
        one_edit = head + tail >= longer - 1
        starts = head >= np.minimum(self._stem.take(left), self._stem.take(right))
        # Swapped letters or words, and two slips in a long name, keep most of the classes.
        unshared = np.bitwise_count(self._classes.take(left) ^ self._classes.take(right))
        same_classes = (unshared.view(np.int8) <= (shorter - 2) >> 1) & (longer - shorter <= 2)
        ends = tail >= np.minimum(shorter, _SCREENED)
        return np.asarray(one_edit | starts | ends | same_classes)

    def starts(self, left: Ints, right: Ints) -> Bools:
        """Whether either skeleton starts with the other."""
        head, _ = self._shared_ends(left, right)
        return np.asarray(head >= np.minimum(self._stem.take(left), self._stem.take(right)))

    def holds(self, short: Ints, long: Ints) -> tuple[Bools, Bools]:
        """Whether the skeleton of `long` starts, and whether it ends, with that of `short`."""
        head, tail = self._shared_ends(short, long)
        return head >= self._stem[short], tail >= np.minimum(self._length[short], _SCREENED)

    def _shared_ends(self, left: Ints, right: Ints) -> tuple[Ints, Ints]:
        differing = (self._ends.take(left) ^ self._ends.take(right)).view(np.uint32)
        shared = (np.bitwise_count(~differing & (differing - 1)) // _CLASS_BITS).view(np.int8)
        return shared[::2].copy(), shared[1::2].copy()
