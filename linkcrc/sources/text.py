"""Tidying text without changing what it says."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from difflib import get_close_matches

import pyarrow as pa
import pyarrow.compute as pc

from linkcrc.arrays import Bools

# What spreadsheets, databases and statistics packages write into a cell that has no value.
ERROR_CELLS = ("#n/a", "#null!", "#value!", "#ref!", "#div/0!", "#name?", "#num!", "<na>", r"\n")
BLANKS = ("n/a", "n.a.", "-", "--", "---", "–", "—", ".", "..", "?", "??", *ERROR_CELLS)
BLANKS_OR_NAMES = ("na", "null", "nan", "none", "nat")

_UNTIDY = r"""^'[=+\-@]|^="|  |[\p{Cc}\p{Mn}\x{A0}\x{AD}\x{2000}-\x{200B}\x{200E}\x{200F}\x{2028}-\x{202F}\x{2060}-\x{2069}\x{3000}\x{FEFF}]"""  # noqa: E501
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_SPACES = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
# The two ways to make Excel take a cell as text: '-12 and ="007".
_KEPT_AS_TEXT = re.compile(r"""^'(?=[=+\-@])(.*)$|^="(.*)"$""")


def matches(values: pa.Array, pattern: str) -> Bools:
    found: Bools = pc.match_substring_regex(values, pattern).to_numpy(zero_copy_only=False)
    return found


def is_among(values: pa.Array, words: Iterable[str]) -> Bools:
    """Which values are one of the words, in any letter case."""
    lowered = pa.array([word.lower() for word in words], pa.string())
    found: Bools = pc.is_in(pc.utf8_lower(values), lowered).to_numpy(zero_copy_only=False)
    return found


def rewrite(values: pa.Array, pattern: str, change: Callable[[str], str]) -> pa.Array:
    """Apply `change` to the values that match `pattern`; these are few, so Python may do it."""
    chosen = pc.match_substring_regex(values, pattern)
    if not pc.any(chosen).as_py():
        return values
    changed = pa.array(map(change, values.filter(chosen).to_pylist()), pa.string())
    return pc.replace_with_mask(values, chosen, changed)


def tidy_text(text: str) -> str:
    """Without invisible marks, outer spaces and line breaks, and with accents composed."""
    text = _SPACES.sub(" ", _INVISIBLE.sub("", text)).strip()
    return unicodedata.normalize("NFC", _KEPT_AS_TEXT.sub(r"\1\2", text).strip())


def tidy(values: pa.Array) -> pa.Array:
    return rewrite(pc.ascii_trim_whitespace(values), _UNTIDY, tidy_text)


def plain_text(text: str) -> str:
    """With digits, minus signs and number separators of any script as ASCII."""
    if text.isascii():
        return text
    text = unicodedata.normalize("NFKC", text).translate(_NUMBER_SIGNS)
    return re.sub(r"(?![0-9])\d", lambda digit: str(int(digit[0])), text)


_NUMBER_SIGNS = str.maketrans("٫٬−–‐’", ". ---'")


def plain(values: pa.Array) -> pa.Array:
    return rewrite(values, r"[^\x00-\x7F]", plain_text)


def header_key(header: str) -> str:
    """What two spellings of one header share: "Date of Birth" and "date_of_birth"."""
    return "".join(filter(str.isalnum, plain_text(header).casefold())) or header.strip()


def did_you_mean(name: str, choices: Iterable[str]) -> str:
    """A sentence to append to a message; empty if no choice is close."""
    by_key = {header_key(choice): choice for choice in choices}
    close = get_close_matches(header_key(name), by_key, n=1, cutoff=0.75)
    return f" Did you mean '{by_key[close[0]]}'?" if close else ""
