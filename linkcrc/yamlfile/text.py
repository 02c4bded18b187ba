"""The text of a settings file, however an editor saved it."""

import codecs
import re
import unicodedata
from pathlib import Path

from linkcrc.errors import InputError

MAX_BYTES = 2_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1256", "cp1251")
_INDENT = re.compile(r"^[ \t\xa0]+", re.MULTILINE)
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")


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
        text = _decode(data)
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in text:
        raise InputError(f"{path}: this is not text in a known encoding. Save it as UTF-8 text.")
    text = re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a")
    return _indent_by_spaces(text)


def _decode(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if data.count(0) > len(data) / 8:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _decode_code_page(data)


def _decode_code_page(data: bytes) -> str | None:
    """The one reading whose words look most like words; None if two look equally so."""
    readings = {data.decode(page, errors="replace") for page in _CODE_PAGES}
    oddness = {text: sum(map(_is_odd, set(_WORD.findall(text)))) for text in readings}
    best = [text for text in readings if oddness[text] == min(oddness.values())]
    return best[0] if len(best) == 1 and "\ufffd" not in best[0] else None


def _is_odd(word: str) -> bool:
    """Whether a word shows the marks of a wrong code page."""
    if word.isascii():
        return False
    if any(unicodedata.category(char) in ("So", "Sm", "Sk", "No", "Cc") for char in word):
        return True
    letters = "".join(filter(str.isalpha, word))
    scripts = {unicodedata.name(letter).split()[0] for letter in letters}
    all_accented = scripts == {"LATIN"} and not any(letter.isascii() for letter in letters)
    odd_case = letters[1:] not in (letters[1:].lower(), letters[1:].upper())
    return len(scripts) > 1 or odd_case or (all_accented and len(letters) > 1)


def _indent_by_spaces(text: str) -> str:
    """Tabs are replaced only where no line uses spaces: a mixture could be read two ways."""
    only_tabs = not re.search(r"^\t* +[^\s#]", text, re.MULTILINE)
    blanks = str.maketrans({"\xa0": " ", "\t": "    " if only_tabs else "\t"})
    text = _INDENT.sub(lambda indent: indent[0].translate(blanks), text)
    return re.sub(r"(?<=[:,-])\xa0", " ", text)
