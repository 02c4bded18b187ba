"""The text of a settings file, however an editor saved it."""

import re
from pathlib import Path

from linkcrc.encoding import as_utf8
from linkcrc.errors import InputError

MAX_BYTES = 2_000_000
_INDENT = re.compile(r"^[ \t\xa0]+", re.MULTILINE)


def read_text(path: Path) -> str:
    """The file's text, with plain line ends and indented by spaces."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: a settings file may hold at most {MAX_BYTES:,} bytes.")
    try:
        text = as_utf8(data, path.name, None)[0].decode("utf-8")
    except InputError as error:  # its remedies are for lists
        row = re.search(r", row (\d+):", str(error))
        fault = f", line {row[1]}: a character is damaged" if row else ": its encoding is unclear"
        raise InputError(f"{path}{fault}. Save it as UTF-8 text.") from None
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file. Save it as UTF-8 text.")
    text = re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a")
    return _indent_by_spaces(text)


def _indent_by_spaces(text: str) -> str:
    """Tabs are replaced only where no line uses spaces: a mixture could be read two ways."""
    only_tabs = not re.search(r"^\t* +[^\s#]", text, re.MULTILINE)
    blanks = str.maketrans({"\xa0": " ", "\t": "    " if only_tabs else "\t"})
    text = _INDENT.sub(lambda indent: indent[0].translate(blanks), text)
    return re.sub(r"(?<=[:,-])\xa0", " ", text)
