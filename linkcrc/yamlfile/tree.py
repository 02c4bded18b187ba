"""YAML text to dicts, lists and strings, with the line that each came from.

Every value stays text until a model says what it should be, so `no` is never a boolean and `007`
keeps its zeros. Nothing is constructed from tags, and depth and size are bounded.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml

MAX_DEPTH = 20
MAX_VALUES = 200_000  # with every alias counted in full

Place = tuple[str | int, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_INVISIBLE = " \xa0\u200e\u200f\u202a\u202b\u202c"
_PATH_HINT = "Put a Windows path in single quotes, or write it with / for \\."
_HINTS = {
    "escape": _PATH_HINT,
    "decimal": _PATH_HINT,
    "nesting": f"Settings may be nested at most {MAX_DEPTH} deep.",
    "tab": "Indent with spaces, not tabs.",
    "cannot start": "Indent with spaces, and put quotes round a value that starts with a sign.",
}
_GENERAL_HINT = "Check the indentation, the brackets and quotes, and the space after each colon."


class UnreadableError(Exception):
    """Reading cannot go on past this line."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


@dataclass
class Tree:
    """A parsed file, and the faults that did not stop the parsing."""

    data: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    faults: list[tuple[int, str]] = field(default_factory=list)


def parse(text: str) -> Tree:
    try:
        return _Builder(yaml.parse(text, Loader=_LOADER)).build()
    except yaml.MarkedYAMLError as error:
        problem = error.problem or "unreadable"
        hint = next((hint for word, hint in _HINTS.items() if word in problem), _GENERAL_HINT)
        # An open bracket or quote is noticed only lines later.
        opened = error.context_mark and any(w in (error.context or "") for w in ("flow", "scan"))
        mark = error.context_mark if opened else error.problem_mark
        line = mark.line + 1 if mark else 1
        raise UnreadableError(line, f"this is not valid YAML ({problem}). {hint}") from None
    except yaml.YAMLError:
        lines = enumerate(text.split("\n"), 1)
        line = next((n for n, row in lines if yaml.reader.Reader.NON_PRINTABLE.search(row)), 1)
        raise UnreadableError(line, "there is a control character here. Delete it.") from None


def _line(event: yaml.Event) -> int:
    return event.start_mark.line + 1 if event.start_mark else 1


def _text(event: yaml.ScalarEvent) -> str:
    if event.style:
        return event.value
    text = event.value.strip(_INVISIBLE)
    curly_quotes = len(text) > 1 and text[0] + text[-1] in ("“”", "‘’")
    return text[1:-1] if curly_quotes else text


class _Builder:
    def __init__(self, events: Iterator[yaml.Event]) -> None:
        self.events = events
        self.tree = Tree()
        self.anchors: dict[str | None, Any] = {}
        self.values = 0

    def build(self) -> Tree:
        for event in self.events:
            if isinstance(event, yaml.NodeEvent) and (data := self.node(event, ())) is not None:
                if self.tree.data is not None:
                    raise UnreadableError(_line(event), "a second document starts. Delete `---`.")
                self.tree.data = data
        return self.tree

    def count(self, place: Place, line: int) -> None:
        self.values += 1
        self.tree.lines.setdefault(place, line)
        if len(place) > MAX_DEPTH:
            raise UnreadableError(line, f"settings may be nested at most {MAX_DEPTH} deep.")
        if self.values > MAX_VALUES:
            raise UnreadableError(line, f"a file may hold at most {MAX_VALUES:,} values.")

    def node(self, event: yaml.Event, place: Place) -> Any:
        line = _line(event)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise UnreadableError(line, "put quotes round a value that starts with *.")
            return self.copy(self.anchors[event.anchor], place, line)
        self.count(place, line)
        if getattr(event, "tag", None):
            self.tree.faults.append((line, "tags (a word after !) are not allowed."))
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            in_list = bool(place) and isinstance(place[-1], int)  # where Null may be a name
            blank = ("",) if in_list else ("", "~", "null")
            value = None if not event.style and event.value in blank else _text(event)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.node(item, (*place, n)) for n, item in enumerate(self.children())]
        else:
            value = self.mapping(place)
        if anchor := getattr(event, "anchor", None):
            self.anchors[anchor] = value
        return value

    def children(self) -> Iterator[yaml.Event]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def mapping(self, place: Place) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for event in self.children():
            if not isinstance(event, yaml.ScalarEvent):
                raise UnreadableError(_line(event), "a key must be plain text; put it in quotes.")
            key = _text(event)
            first = self.tree.lines.setdefault((*place, key), _line(event))
            if key in found:
                fault = f"`{key}` is given twice (first on line {first}). Keep one."
                self.tree.faults.append((_line(event), fault))
            found[key] = self.node(next(self.events), (*place, key))
        return found.pop("<<") | found if isinstance(found.get("<<"), dict) else found

    def copy(self, value: Any, place: Place, line: int) -> Any:
        self.count(place, line)
        if isinstance(value, dict):
            return {key: self.copy(item, (*place, key), line) for key, item in value.items()}
        if isinstance(value, list):
            return [self.copy(item, (*place, n), line) for n, item in enumerate(value)]
        return value
