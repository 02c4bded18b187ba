"""Lays a rule file over the packs that it extends."""

from pathlib import Path
from typing import Any

from linkcrc.errors import InputError
from linkcrc.names.catalogue import locate
from linkcrc.names.schema import MOST_SOUND_CLASSES, SILENT, Pack
from linkcrc.yamlfile import load_model, validate

MOST_FILES = 20
_OWN = ("extends", "remove", "examples", "description")  # never inherited
_REPLACED = ("blocking", "rules")  # lists that make sense only as a whole


def read_pack(path: Path) -> Pack:
    """The pack in `path`, with all that it inherits filled in."""
    files: dict[Path, Pack] = {}
    _gather(path, (), files)
    merged: dict[str, Any] = {}
    for file in files.values():
        inherited = {key: value for key, value in merged.items() if key not in _OWN}
        removed = {word.casefold() for word in file.remove}
        merged = _overlay(_without(inherited, removed), file.model_dump(exclude_unset=True))
    merged.pop("extends", None)
    pack = validate(merged, Pack, origin=str(path))
    if pack.matching.method != "probabilistic" and not pack.matching.rules:
        raise InputError(
            f"{path}: `method: {pack.matching.method}` needs `rules` under `matching`."
        )
    if len(set(pack.skeleton) - {SILENT}) > MOST_SOUND_CLASSES:
        raise InputError(f"{path}: `skeleton` may have at most {MOST_SOUND_CLASSES} classes.")
    return pack


def _gather(path: Path, heirs: tuple[Path, ...], files: dict[Path, Pack]) -> None:
    """Read each file once, and list it after all that it extends."""
    resolved = path.resolve()
    if resolved in heirs:
        circle = " -> ".join(file.name for file in (*heirs[heirs.index(resolved) :], path))
        raise InputError(f"{heirs[-1]}: `extends` goes in a circle ({circle}). Remove one link.")
    if resolved in files:
        return
    if len(heirs) + len(files) >= MOST_FILES:
        raise InputError(f"{heirs[0]}: a pack may be made of at most {MOST_FILES} files.")
    pack = load_model(path, Pack)
    for name in pack.extends or ([] if resolved == locate("common").resolve() else ["common"]):
        _gather(locate(name, path.parent), (*heirs, resolved), files)
    files[resolved] = pack


def _overlay(base: dict[Any, Any], own: dict[Any, Any]) -> dict[Any, Any]:
    merged = dict(base)
    for key, value in own.items():
        inherited = merged.pop(key, None)  # a later entry wins, so one restated moves to the end
        if isinstance(inherited, dict):
            value = _overlay(inherited, value)
        elif isinstance(inherited, tuple) and key not in _REPLACED:
            value = tuple(dict.fromkeys((*inherited, *value)))
        merged[key] = value
    return merged


def _without(settings: dict[str, Any], words: set[str]) -> dict[str, Any]:
    """The settings with these words taken out of every list of words."""

    def kept(items: Any) -> tuple[str, ...]:
        return tuple(word for word in items if word.casefold() not in words)

    result = dict(settings)
    for key in ("unknown", "titles", "titles_after", "particles", "prefixes", "suffixes"):
        result[key] = kept(settings.get(key, ()))
    for key in ("headers", "equivalents"):
        table = settings.get(key, {})
        names = kept(table) if key == "equivalents" else table
        result[key] = {name: kept(table[name]) for name in names}
    result["endings"] = {end: settings["endings"][end] for end in kept(settings.get("endings", ()))}
    return result
