"""Finds the file of a rule pack."""

from pathlib import Path

from linkcrc.errors import InputError
from linkcrc.resources import shipped
from linkcrc.yamlfile import suggestion


def shipped_packs() -> dict[str, Path]:
    return {path.stem: path for path in sorted(shipped("rules").glob("*.yaml"))}


def locate(pack: str | Path, folder: Path = Path()) -> Path:
    """The file of a shipped pack's name, or of a path relative to `folder`."""
    packs = shipped_packs()
    if isinstance(pack, str) and pack.strip().casefold() in packs:
        return packs[pack.strip().casefold()]
    for name in (str(pack), str(pack).replace("\\", "/")):
        try:
            if (path := folder / name).is_file():
                return path
        except OSError:  # a name too long to be a file's
            break
    if Path(pack).suffix or len(Path(pack).parts) > 1:
        raise InputError(f"There is no rule file {folder / pack}. Check its name and folder.")
    raise InputError(f"There is no rule pack `{pack}`. {suggestion(str(pack), packs)}")
