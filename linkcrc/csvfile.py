"""CSV that Excel opens correctly: UTF-8 with a mark, and no cell that it would run as a formula."""

import codecs
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from linkcrc.arrays import Ints

ROWS_AT_ONCE = 32_768
_THOUSAND = 1_000


def csv_chunks(columns: pd.DataFrame | Mapping[str, Any]) -> Iterator[bytes]:
    """The bytes of a CSV file, piece by piece."""
    named = [(str(name), _as_arrow(values)) for name, values in columns.items()]
    header = _escaped(pa.array([name for name, _ in named], pa.string())).to_pylist()
    yield codecs.BOM_UTF8 + ",".join(header).encode("utf-8") + b"\r\n"
    # Every distinct cell is made once, with the separator after it. Taking the cells of some rows
    # in reading order then leaves their text end to end in one buffer.
    ends = [","] * (len(named) - 1) + ["\r\n"]
    coded = [
        piece for (_, array), end in zip(named, ends, strict=True) for piece in _pieces(array, end)
    ]
    cells = pa.concat_arrays([texts.cast(pa.large_string()) for texts, _ in coded])
    firsts = np.cumsum([0, *(len(texts) for texts, _ in coded[:-1])])
    for start in range(0, len(named[0][1]), ROWS_AT_ONCE):
        rows = np.column_stack([codes[start : start + ROWS_AT_ONCE] for _, codes in coded])
        text = cells.take((rows + firsts).ravel())
        _, offsets, data = text.buffers()
        yield data[: np.frombuffer(offsets, np.int64)[len(text)]].to_pybytes()


def _pieces(array: pa.Array, end: str) -> list[tuple[pa.Array, Ints]]:
    """A long column of counts is written as thousands and units, as each takes few values."""
    if pa.types.is_integer(array.type) and array.null_count < len(array) > _THOUSAND:
        least, most = (bound.as_py() for bound in pc.min_max(array).values())
        if least >= 0 and most < 100 * len(array):
            numbers = array.cast(pa.int64()).fill_null(0).to_numpy()
            high = numbers // _THOUSAND
            low = (numbers - _THOUSAND * np.maximum(high - 1, 0)).astype(np.int16)
            low[array.is_null().to_numpy(zero_copy_only=False)] = 2 * _THOUSAND
            units = [*map(str, range(_THOUSAND)), *(f"{n:03}" for n in range(_THOUSAND)), ""]
            thousands = pa.array(["", *map(str, range(1, most // _THOUSAND + 1))])
            return [(thousands, high.astype(np.int32)), (_joined(pa.array(units), end), low)]
    return [_coded(array, end)]


def _coded(array: pa.Array, end: str) -> tuple[pa.Array, Ints]:
    """The texts of a column's cells, each followed by `end`, and the text of each row."""
    codes: Ints = np.arange(len(array), dtype=np.int32)
    if pa.types.is_dictionary(array.type):
        codes = array.indices.cast(pa.int32()).fill_null(len(array.dictionary)).to_numpy()
        array = array.dictionary
    text = array.cast(pa.string())
    if not (pa.types.is_integer(array.type) or pa.types.is_floating(array.type)):
        text = _escaped(text)
    return _joined(pa.concat_arrays([text, pa.array([""])]), end), codes


def _as_arrow(values: Any) -> pa.Array:
    try:
        array = values if isinstance(values, pa.Array) else pa.array(values, from_pandas=True)
    except (pa.ArrowInvalid, pa.ArrowTypeError):  # numbers and text in one column
        array = pa.array([None if pd.isna(value) else str(value) for value in values])
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array


def _escaped(text: pa.Array) -> pa.Array:
    if not pc.any(pc.match_substring_regex(text, r'^\s*[=+\-@]|[",;\t\r\n]')).as_py():
        return text
    text = pc.replace_substring_regex(text, r"^(\s*[=+\-@])", r"'\1")
    # Where Excel splits at semicolons, a formula could also start in the middle of a cell.
    quoted = _joined('"', pc.replace_substring(text, '"', '""'), '"')
    return pc.if_else(pc.match_substring_regex(text, r'[",;\t\r\n]'), quoted, text)


def _joined(*parts: pa.Array | str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "", null_handling="replace")
