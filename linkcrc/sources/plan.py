"""The fields of a study: what each is called, its kind, and whether the linkage may use it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from linkcrc.errors import InputError
from linkcrc.sources.parts import Part
from linkcrc.sources.records import NOT_COMPARED, ROLES, Kind
from linkcrc.sources.settings import FieldKind
from linkcrc.sources.text import did_you_mean
from linkcrc.sources.vocabulary import Vocabulary

_MOST_LABELS = 2_000  # a carried column with more distinct values is free text
_COMPARABLE_WITH = {"full_name": {"surname", "given_name"}, "age": {"birth_date"}}


@dataclass(frozen=True)
class Plan:
    parts: list[Part]  # with a column that several lists share under one name
    kinds: dict[str, Kind]
    compared: tuple[str, ...]
    names: dict[str, str]  # the field for each spelling of its name or headers
    words: Vocabulary

    def field(self, name: str, setting: str) -> str:
        """The field that a study file means by this name."""
        if found := self.names.get(self.words.word_key(name)):
            return found
        hint = did_you_mean(name, self.kinds) or " Check its spelling."
        raise InputError(f"`{setting}` names '{name}', but no list has such a column.{hint}")


def plan_fields(parts: Sequence[Part], fields: Mapping[str, FieldKind], words: Vocabulary) -> Plan:
    spelling = {words.word_key(name): name for name in (*fields, *ROLES)}
    parts = [_renamed(part, spelling, words) for part in parts]
    present = dict.fromkeys(name for part in parts for name in part.headers)
    kinds = {role: kind for role, kind in ROLES.items() if role in present}
    compared = [role for role in kinds if role not in NOT_COMPARED]
    kinds |= {name: _carried_kind(name, parts) for name in present if name not in ROLES}
    names = {
        words.word_key(heads[0]): name for part in parts for name, heads in part.headers.items()
    } | {words.word_key(name): name for name in kinds}
    plan = Plan(parts, kinds, (), names, words)
    for spelt, kind in fields.items():
        if kind == "ignore" and spelt in ROLES and spelt not in kinds:
            continue
        name = plan.field(spelt, "fields")
        compared = [other for other in compared if other != name]
        if kind != "ignore":
            compared.append(name)
            if kinds[name] not in ("sex", "age"):  # their codes and units must still be read
                kinds[name] = kind
    _check_split_columns(parts, kinds)
    return replace(plan, compared=tuple(name for name in kinds if name in compared))


def _renamed(part: Part, spelling: dict[str, str], words: Vocabulary) -> Part:
    headers: dict[str, tuple[str, ...]] = {}
    for name, heads in part.headers.items():
        shared = spelling.setdefault(words.word_key(name), name)
        is_taken = shared != name and (shared in headers or shared in part.headers)
        headers[name if is_taken else shared] = heads
    return replace(part, headers=headers)


def _carried_kind(name: str, parts: Sequence[Part]) -> Kind:
    columns = (part.table.columns[part.headers[name][0]] for part in parts if name in part.headers)
    return "category" if all(len(cells.values) <= _MOST_LABELS for cells in columns) else "text"


def _check_split_columns(parts: Sequence[Part], kinds: Mapping[str, Kind]) -> None:
    for part in parts:
        for name, headers in part.headers.items():
            if len(headers) > (3 if kinds[name] == "date" else 1):
                raise InputError(
                    f"`columns` of the list '{part.source}' gives {name} several headers. "
                    "Only a date can have several: [year, month, day]."
                )


def check_comparable(filled: Mapping[str, set[str]]) -> None:
    """Refuse a list that shares no compared field with another. `filled` has each list's."""
    remedy = (
        "In a study file, say which column holds what, as in `columns: {surname: Family}`; "
        "`linkcrc init` writes one to start from."
    )
    for source, own in filled.items():
        if not own:
            raise InputError(
                f"The list '{source}' has no column that is recognised as a name, date of birth or "
                f"other field to compare. Check that it has a header row. {remedy}"
            )
    for source, own in filled.items():
        others = {name for other, names in filled.items() if other != source for name in names}
        if others and not (_widened(own) & others or own & _widened(others)):
            raise InputError(
                f"The list '{source}' has no field in common with the other lists to compare: it "
                f"has {', '.join(sorted(own))}, and they have {', '.join(sorted(others))}. {remedy}"
            )


def _widened(names: set[str]) -> set[str]:
    return names.union(*(_COMPARABLE_WITH.get(name, ()) for name in names))
