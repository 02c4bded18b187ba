"""Why two names got their level: each step of cleaning and aligning, and the rule behind it."""

from collections.abc import Iterator
from dataclasses import dataclass

from linkcrc.arrays import Ints
from linkcrc.names.costs import TYPO, Rule
from linkcrc.names.forms import Forms
from linkcrc.names.language import Language
from linkcrc.names.schema import LONGEST_SPELLING
from linkcrc.names.spellings import PLACES


@dataclass(frozen=True)
class Step:
    """Letters of one name set against letters of the other; either may be empty."""

    left: str
    right: str
    cost: float  # in typing errors
    rule: str


def align(language: Language, forms: Forms, left: int, right: int) -> list[Step]:
    """The cheapest alignment of two forms, found by walking back through its grid."""
    grid = forms.aligner.grid(left, right)
    ours, theirs = (forms.texts[form].as_py().replace(" ", "") for form in (left, right))
    i, j = (int(forms.spelt.length[form]) for form in (left, right))
    steps = []
    while i or j:
        up, back, cost, rule = next(
            move
            for move in _moves(language, forms, (left, right), i, j)
            if grid[i - move[0], j - move[1]] + move[2] == grid[i, j]
        )
        steps.append(Step(ours[i - up : i], theirs[j - back : j], cost / TYPO, rule))
        i, j = i - up, j - back
    return steps[::-1]


def _moves(
    language: Language, forms: Forms, pair: tuple[int, int], i: int, j: int
) -> Iterator[tuple[int, int, int, str]]:
    """The ways into a cell: letters taken on each side, cost and rule."""
    spelt, costs = forms.spelt, language.costs
    at = spelt.start[list(pair)] + (i - 1, j - 1)
    codes: Ints = spelt.codes[:, at].T
    for up in range(1, min(i, LONGEST_SPELLING) + 1):
        for back in range(1, min(j, LONGEST_SPELLING) + 1):
            one, other = codes[0, up - 1], codes[1, back - 1]
            yield up, back, int(costs.swap[one, other]), _swap_rule(language, one, other)
    for side, letters in enumerate((i, j)):
        against = spelt.script[pair[1 - side]]
        for size in range(1, min(letters, LONGEST_SPELLING) + 1):
            code = codes[side, size - 1]
            single = forms.aligner.letter_drops[against, at[side]]
            cost = int(single if size == 1 else costs.drop[against, code])
            yield size * (1 - side), size * side, cost, _drop_rule(language, code, cost)
    if i > 1 and j > 1:
        ours, theirs = (spelt.codes[0, end - 1 : end + 1] for end in at)
        yield 2, 2, TYPO + int(costs.swap[ours, theirs[::-1]].sum()), "typing error: swapped"


def _swap_rule(language: Language, one: int, other: int) -> str:
    if one // PLACES == other // PLACES:
        return "same letter"
    for rule in reversed(language.rules):
        if rule.other.letters and rule.section != "clusters":
            first, second = (_codes(language, rule, side) for side in (0, 1))
            if (one in first and other in second) or (other in first and one in second):
                return f"{rule.section}: {rule.one} {rule.other}"
    return "typing error: changed"


def _drop_rule(language: Language, code: int, cost: int) -> str:
    for rule in reversed(language.rules):
        drops = not rule.other.letters or rule.section == "clusters"
        if drops and rule.cost == cost and rule.one.letters and code in _codes(language, rule, 0):
            return f"{rule.section}: {rule.one}" + " _" * (rule.section in ("alike", "readings"))
    return "typing error: added or left out"


def _codes(language: Language, rule: Rule, side: int) -> range:
    codes = language.inventory.codes((rule.one, rule.other)[side])
    return range(codes.start, codes.stop, codes.step)
