"""CSV that Excel opens correctly: UTF-8 with a mark, and no cell that it would run as a formula."""

import codecs
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

ROWS_AT_ONCE = 65_536


def csv_chunks(columns: pd.DataFrame | Mapping[str, Any]) -> Iterator[bytes]:
    """The bytes of a CSV file, piece by piece."""
    named = [(str(name), _as_arrow(values)) for name, values in columns.items()]
    header = _escaped(pa.array([name for name, _ in named], pa.string())).to_pylist()
    yield codecs.BOM_UTF8 + ",".join(header).encode("utf-8") + b"\r\n"
    arrays = [_with_escaped_labels(array) for _, array in named]
    for start in range(0, len(arrays[0]), ROWS_AT_ONCE):
        cells = [_as_text(array.slice(start, ROWS_AT_ONCE)) for array in arrays]
        cells[-1] = _joined(cells[-1], "\r\n", separator="")
        lines = _joined(*cells, separator=",")
        _, offsets, data = lines.buffers()
        yield data[: np.frombuffer(offsets, np.int32)[len(lines)]].to_pybytes()


def _as_arrow(values: Any) -> pa.Array:
    try:
        array = values if isinstance(values, pa.Array) else pa.array(values, from_pandas=True)
    except (pa.ArrowInvalid, pa.ArrowTypeError):  # numbers and text in one column
        array = pa.array([None if pd.isna(value) else str(value) for value in values])
    return array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array


def _with_escaped_labels(array: pa.Array) -> pa.Array:
    if not pa.types.is_dictionary(array.type):
        return array
    return pa.DictionaryArray.from_arrays(array.indices, _as_text(array.dictionary), safe=False)


def _as_text(array: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(array.type):
        return array.dictionary.take(array.indices)
    text = array.cast(pa.string())
    is_number = pa.types.is_integer(array.type) or pa.types.is_floating(array.type)
    return text if is_number else _escaped(text)


def _escaped(text: pa.Array) -> pa.Array:
    if not pc.any(pc.match_substring_regex(text, r'^\s*[=+\-@]|[",;\t\r\n]')).as_py():
        return text
    text = pc.replace_substring_regex(text, r"^(\s*[=+\-@])", r"'\1")
    # Where Excel splits at semicolons, a formula could also start in the middle of a cell.
    quoted = _joined('"', pc.replace_substring(text, '"', '""'), '"', separator="")
    return pc.if_else(pc.match_substring_regex(text, r'[",;\t\r\n]'), quoted, text)


def _joined(*parts: pa.Array | str, separator: str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, separator, null_handling="replace")
