"""Turning a text file into UTF-8, whichever encoding it was saved in."""

import codecs
import re
import unicodedata
from itertools import pairwise

import pyarrow as pa

from linkcrc.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# These decode almost any bytes, so only the words that come out can tell them apart.
_CODE_PAGES = {"windows-1252": "LATIN", "windows-1256": "ARABIC", "windows-1251": "CYRILLIC"}
_FOREIGN_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_BETWEEN_LETTERS = "\xa0\u200c\u200e\u200f’‘“”«»–—…°№،؛؟·´"
# What a word does not hold in each script, but does when it was saved in another code page.
_NOT_LATIN = "[þýÞÝðÐ]"  # Turkish
_NOT_CYRILLIC = "^[ъыь]|^[^аеёиоуыэюяії]{4,}$|[ъь][аоуыъь]|[ђѓљњќћџѕЃ]"
_NOT_ARABIC = "ہ|^[ءؤئة\u064b-\u0652]|[آإ]$|[ةء].{2}|[\u064b-\u0652].*[\u064b-\u0652]"
_REMEDY = (
    "Save the file as 'CSV UTF-8', or give the list an `encoding` in the study file, "
    "such as windows-1256 (Persian, Arabic), windows-1252 (Western) or windows-1251 (Cyrillic)."
)


def as_utf8(data: bytes, name: str, encoding: str | None) -> tuple[bytes, str]:
    """The text as UTF-8 without a mark, and the encoding that it was read in."""
    if data.startswith(codecs.BOM_UTF8):
        data, encoding = data[3:], "utf-8"
    encoding = _marked(data) or encoding or _unmarked_utf16(data)
    if encoding in (None, "utf-8") and _is_utf8(data):
        return data, "utf-8"
    encoding = encoding or _code_page(data, name)
    try:
        return data.decode(encoding).encode("utf-8"), encoding
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        row = data[:start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{name}, row {row}: a character is not in the file's encoding, {encoding}. "
            f"Type it again. {_REMEDY}"
        ) from None
    except LookupError:
        raise InputError(f"{name}: '{encoding}' is not a text encoding. {_REMEDY}") from None


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """Separators, digits and line ends have a zero byte in UTF-16, always on the same side."""
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > min(len(data), 4000) / 40 + 5 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(data: bytes) -> bool:
    offsets = pa.array([0, len(data)], pa.int64()).buffers()[1]
    try:
        text = pa.Array.from_buffers(pa.large_string(), 1, [None, offsets, pa.py_buffer(data)])
        text.validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _code_page(data: bytes, name: str) -> str:
    start = re.search(rb"[\x80-\xff]", data)
    first = max(start.start() - 100, 0) if start else 0
    words = sorted(set(_FOREIGN_WORD.findall(data, first, first + 200_000)))
    if sum(map(_is_utf8, words)) * 2 >= len(words):
        return "utf-8"  # with stray bytes, which decoding will point out
    fit = {page: _fit(words, page) for page in _CODE_PAGES}
    best, second = sorted(fit, key=lambda page: -fit[page])[:2]
    if fit[best] >= 0.8 and (fit[best] > fit[second] + 0.1 or _read_alike(words, best, second)):
        return best
    raise InputError(f"{name} is not in UTF-8, and its encoding cannot be told for sure. {_REMEDY}")


def _read_alike(words: list[bytes], one: str, other: str) -> bool:
    return all(word.decode(one, "replace") == word.decode(other, "replace") for word in words)


def _fit(words: list[bytes], page: str) -> float:
    """The share of the words that look like words when read in this code page."""
    script = _CODE_PAGES[page]
    return sum(_is_word(word.decode(page, "replace"), script) for word in words) / len(words)


def _is_word(text: str, script: str) -> bool:
    word = "".join(char for char in text if char not in _BETWEEN_LETTERS)
    if not all(unicodedata.name(char, "").startswith(f"{script} ") for char in word):
        return False
    if not all(unicodedata.category(char)[0] in "LM" for char in word):
        return False
    if any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text)):
        return False
    if script == "LATIN":  # accents are a minority of a word's letters
        accented = sum(not char.isascii() for char in word)
        return accented <= max(1, len(word) * 0.6) and not re.search(_NOT_LATIN, word)
    if script == "CYRILLIC":  # Arabic letters come out as capitals and small ones at random
        usual_case = text.istitle() or text.isupper() or text.islower() or not word
        return usual_case and not re.search(_NOT_CYRILLIC, word.lower())
    return not re.search(_NOT_ARABIC, word)
