"""The columns by which a table from elsewhere names lists and persons."""

from collections.abc import Sequence

import numpy as np

from linkcrc.arrays import Ints
from linkcrc.sources import Table
from linkcrc.sources.text import BLANKS, BLANKS_OR_NAMES, header_key, is_among

_NO_PERSON = (*BLANKS, *BLANKS_OR_NAMES, "-1")  # as R, pandas and scikit-learn write it


def list_numbers(table: Table, header: str, sources: Sequence[str]) -> Ints:
    """The position in `sources` of the list that each row names."""
    cells = table.columns[header]
    numbers = {header_key(name): number for number, name in enumerate(sources)}
    of_value = [numbers.get(header_key(name), -1) for name in cells.values.to_pylist()]
    source: Ints = cells.spread(np.array(of_value, int), -1)
    if (source < 0).any():
        problem = f"this is not one of the lists. Call them {', '.join(sources)}."
        raise table.fault(int(source.argmin()), header, problem)
    return source


def person_labels(table: Table, header: str) -> Ints:
    """Equal numbers for the rows of one person, and -1 for a row that names none."""
    cells = table.columns[header]
    return cells.without(is_among(cells.values, _NO_PERSON)).codes
