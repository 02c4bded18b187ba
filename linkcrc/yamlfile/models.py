"""Checks settings against a pydantic model, and words all their faults as one message."""

import re
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NoReturn, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from linkcrc.errors import InputError
from linkcrc.yamlfile.text import read_text
from linkcrc.yamlfile.tree import MAX_DEPTH, Place, Tree, UnreadableError, parse

Model = TypeVar("Model", bound=BaseModel)

_MOST_SHOWN = 50
_SHAPES = {
    "dict_type": "`key: value` pairs",
    "model_type": "`key: value` pairs",
    "list_type": "a list, such as [one, two]",
    "tuple_type": "a list, such as [one, two]",
    "string_type": "a single value",
    "path_type": "the name of a file",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number, such as 0.5",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
}


def load_model(path: str | Path, model: type[Model]) -> Model:
    """Read a YAML file as `model`, or raise an InputError that gives every fault with its line.

    Values reach the model as text. Its validators find the file's folder in `context["folder"]`.
    """
    path = Path(path)
    try:
        tree = parse(read_text(path))
    except UnreadableError as error:
        raise InputError(f"{path}, line {error.line}: {error}") from None
    if tree.data is None:
        tree.data = {}
    return _check(tree, model, str(path), path.parent)


def validate(settings: Mapping[str, Any], model: type[Model], *, origin: str) -> Model:
    """As `load_model`, for settings that did not come from a file; `origin` names them."""
    return _check(Tree(dict(settings)), model, origin, Path())


def refuse(path: Path, faults: Iterable[tuple[Place, str]]) -> NoReturn:
    """Report, as `load_model` would, faults that were found in a file after it was loaded."""
    tree = parse(read_text(path))
    raise _as_one_error(str(path), (_fault(tree, place, text) for place, text in faults))


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else all of them."""
    choices = list(choices)
    if near := get_close_matches(word.casefold(), choices, n=1):
        return f"Did you mean `{near[0]}`?"
    return f"Choose from: {', '.join(choices)}."


def _check(tree: Tree, model: type[Model], origin: str, folder: Path) -> Model:
    faults = list(tree.faults)
    for _ in range(MAX_DEPTH):
        try:
            checked = model.model_validate(tree.data, context={"folder": folder})
        except ValidationError as error:
            details = error.errors(include_url=False)
            if not sum(_mend(tree, model, detail) for detail in details):
                break
        else:
            if not faults:
                return checked
            details = []
            break
    raise _as_one_error(origin, [*faults, *_describe(tree, model, details)])


def _as_one_error(origin: str, found: Iterable[tuple[int, str]]) -> InputError:
    faults = sorted(set(found))
    lines = [f"line {line}: {text}" if line else text for line, text in faults]
    if len(lines) == 1:
        return InputError(f"{origin}{', ' if faults[0][0] else ': '}{lines[0]}")
    if len(lines) > _MOST_SHOWN:
        lines[_MOST_SHOWN:] = [f"and {len(lines) - _MOST_SHOWN} more."]
    return InputError("\n  ".join([f"{origin} has {len(faults)} faults:", *lines]))


def _find(data: Any, location: Place) -> tuple[Place, Any]:
    """The place in the data that pydantic means, and the dict or list that holds it."""
    place: Place = ()
    holder = None
    for step in location:  # steps that name a branch of a union are not in the data
        in_list = isinstance(data, list) and isinstance(step, int) and step < len(data)
        if in_list or (isinstance(data, dict) and step in data):
            place, holder, data = (*place, step), data, data[step]
    return place, holder


def _mend(tree: Tree, model: type[BaseModel], detail: ErrorDetails) -> bool:
    """Put right what can mean only one thing, such as a key in capitals; say if it was done."""
    place, holder = _find(tree.data, detail["loc"])
    if not place or not tree.lines or holder[place[-1]] is not detail["input"]:
        return False
    key, value, kind = place[-1], detail["input"], detail["type"]
    if kind == "extra_forbidden":
        meant = re.sub(r"[ -]", "_", str(key).casefold())
        if meant in holder or meant not in _keys_at(model, place[:-1]):
            return False
        holder[meant] = holder.pop(key)
        for old in [old for old in tree.lines if old[: len(place)] == place]:
            tree.lines[(*place[:-1], meant, *old[len(place) :])] = tree.lines[old]
    elif value is None and kind in _SHAPES and key in _keys_at(model, place[:-1]):
        del holder[key]  # a heading with nothing under it
    elif not isinstance(value, str):
        return False
    elif kind == "literal_error" and value.casefold() in _choices(detail):
        holder[key] = value.casefold()
    elif kind == "literal_error" and re.fullmatch(r"\d{1,9}", value):
        holder[key] = int(value)
    elif kind in ("int_parsing", "float_parsing") and (number := _plain_number(value)) != value:
        holder[key] = number
    else:
        return False
    return True


def _plain_number(text: str) -> str:
    """With ASCII digits, and a point for a comma that cannot be marking thousands."""
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    return re.sub(r"^(\d+)[,٫](\d{1,2})$", r"\1.\2", text)


def _choices(detail: ErrorDetails) -> list[str]:
    return re.findall(r"'([^']*)'", detail.get("ctx", {}).get("expected", ""))


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if inner := get_args(annotation):
        for part in inner:
            yield from _models_in(part)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation


def _keys_at(model: type[BaseModel], place: Place) -> list[str]:
    """The keys that the model allows under a place."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for step in place:
        if step in fields and (inner := list(_models_in(fields[str(step)].annotation))):
            fields = {f.alias or name: f for m in inner for name, f in m.model_fields.items()}
    return list(fields)


def _describe(
    tree: Tree, model: type[BaseModel], details: list[ErrorDetails]
) -> Iterator[tuple[int, str]]:
    placed = [(_find(tree.data, detail["loc"])[0], detail) for detail in details]
    # A union reports on each of its branches; the branch of the right shape is the one meant.
    fitting = {place for place, detail in placed if detail["type"] not in _SHAPES}
    fitting |= {place[:n] for place, _ in placed for n in range(len(place))}
    shapes: dict[Place, dict[str, None]] = {}
    for place, detail in placed:
        if detail["type"] not in _SHAPES:
            yield _fault(tree, place, _wording(model, place, detail))
        elif place not in fitting:
            shapes.setdefault(place, {})[_SHAPES[detail["type"]]] = None
    for place, wanted in shapes.items():
        yield _fault(tree, place, f"expected {' or '.join(wanted)}.")


def _fault(tree: Tree, place: Place, text: str) -> tuple[int, str]:
    known = (place[:n] for n in range(len(place), -1, -1) if place[:n] in tree.lines)
    name = ".".join(step[:40] for step in place if isinstance(step, str))
    return tree.lines.get(next(known, ()), 0), f"{name}: {text}" if name else text


def _wording(model: type[BaseModel], place: Place, detail: ErrorDetails) -> str:
    kind = detail["type"]
    if kind == "extra_forbidden":
        key = str(detail["loc"][-1])
        return f"unknown key. {suggestion(key, _keys_at(model, place[:-1]))}"
    if kind == "missing":
        return f"`{detail['loc'][-1]}` is required."
    if kind == "literal_error" and place == ("format",):
        return "this version of linkcrc does not know that format. Upgrade linkcrc."
    if kind == "literal_error" and _choices(detail):
        return f"not a known choice. {suggestion(str(detail['input']), _choices(detail))}"
    text = detail["msg"].removeprefix("Value error, ")
    text = re.sub(r"^(Input|Tuple|List|String|Dictionary) should", "should", text)
    return text.replace(" after validation", "") + ("" if text.endswith((".", "?")) else ".")
