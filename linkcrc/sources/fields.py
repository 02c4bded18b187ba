"""Reading one field of one table, by its kind."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from linkcrc.sources.ages import read_ages
from linkcrc.sources.cells import Cells
from linkcrc.sources.dates import read_dates
from linkcrc.sources.labels import among, relabelled
from linkcrc.sources.parsed import Parsed
from linkcrc.sources.records import Kind
from linkcrc.sources.settings import Source
from linkcrc.sources.sex import read_sex
from linkcrc.sources.table import Table
from linkcrc.sources.text import is_among, matches, plain
from linkcrc.sources.vocabulary import SOFTWARE_BLANKS, Vocabulary

_ROUNDED_BY_EXCEL = r"^\d[.,]\d+E\+\d+$"
_FILLER_ID = "^(0+|" + "|".join(f"{digit}{{6,}}" for digit in "123456789X") + "|0?1234567890?)$"


def read_field(
    table: Table,
    name: str,
    headers: Sequence[str],
    kind: Kind,
    *,
    source: Source,
    labels: Mapping[str, Sequence[str]],
    words: Vocabulary,
) -> Parsed:
    header = headers[0]
    columns = {part: _without_declared(table.columns[part], source, words) for part in headers}
    if name == "site":
        columns[header] = _icd_codes(columns[header], canreg=words.word_key(header) == "top")
    if labels:
        columns[header] = relabelled(columns[header], labels, words, name)
    table = replace(table, columns={**table.columns, **columns})
    if kind == "date":
        return read_dates(
            table,
            headers,
            words.rules,
            order=source.date_order,
            calendar=source.calendar,
            latest_year=source.latest_year,
            birth=name == "birth_date",
        )
    if kind == "age":
        return read_ages(table, header, words.rules)
    if kind == "sex":
        return read_sex(table, header, words.rules)
    if kind == "name":
        return _read_names(table, header, words)
    cells = columns[header] if name == "record_id" else words.without_unknown(columns[header])
    if kind in ("id", "code"):
        return _read_codes(cells, kind)
    return Parsed(cells.codes, cells.values, np.zeros(len(cells), bool))


def _without_declared(cells: Cells, source: Source, words: Vocabulary) -> Cells:
    if not source.missing:
        return cells
    return cells.without(among(cells.values.to_pylist(), source.missing, words))


def _icd_codes(cells: Cells, *, canreg: bool) -> Cells:
    """C161, as NAACCR writes it, and CanReg5's 161 become C16.1."""
    codes = cells.values
    if canreg:
        digits = pc.utf8_lpad(codes, 3, "0")
        codes = pc.if_else(
            matches(codes, r"^\d{1,3}$"), pc.binary_join_element_wise("C", digits, ""), codes
        )
    return cells.relabel(pc.replace_substring_regex(codes, r"^([CDcd]\d\d)[ ,]?(\d)$", r"\1.\2"))


def _read_names(table: Table, header: str, words: Vocabulary) -> Parsed:
    cells = words.without_unknown(table.columns[header], names=True)
    for value in cells.values.filter(matches(cells.values, SOFTWARE_BLANKS)).to_pylist():
        if _marks_missing(value, cells, table):
            cells = cells.without(matches(cells.values, f"^{value}$"))
    has_letter = matches(cells.values, r"\pL")
    unreadable = ~has_letter & matches(cells.values, r"[?\x{FFFD}]|[1-8]")
    return Parsed.of(cells, cells.values, known=has_letter, unreadable=unreadable)


def _marks_missing(value: str, names: Cells, table: Table) -> bool:
    """Whether "NA" is R's mark or Mrs Na: a program writes it in place of every empty cell."""
    if any((cells.codes < 0).any() for cells in table.columns.values()):
        return False
    holders = [
        cells for cells in table.columns.values() if matches(cells.values, f"^{value}$").any()
    ]
    beside_numbers = any(matches(cells.values, r"^\d").mean() > 0.3 for cells in holders)
    rows = names.counts()[is_among(names.values, [value])].sum()
    like_it = pc.utf8_is_upper(names.values) if value.isupper() else pc.utf8_is_lower(names.values)
    stands_out = pc.mean(like_it).as_py() < 0.5
    return bool((stands_out and beside_numbers) or rows >= max(5, 0.02 * len(names)))


def _read_codes(cells: Cells, kind: Kind) -> Parsed:
    text = pc.utf8_upper(plain(cells.values))
    unreadable = matches(text, _ROUNDED_BY_EXCEL)
    text = pc.replace_substring_regex(text, r"^(\d+)\.0$", r"\1")
    text = pc.replace_substring_regex(text, r"[ ./-]" if kind == "id" else r"[ -]", "")
    filler = matches(text, _FILLER_ID if kind == "id" else "^$") | (
        pc.utf8_length(text).to_numpy() == 0
    )
    return Parsed.of(cells, text, known=~unreadable & ~filler, unreadable=unreadable)
