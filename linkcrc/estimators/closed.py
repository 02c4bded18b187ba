"""The closed-population models of ecology, in log-linear form (Rivest and Baillargeon 2007).

`t` lets the lists differ in size, and `h` lets persons differ in how easily they are caught.
"""

import numpy as np

from linkcrc.arrays import Floats
from linkcrc.estimators.fit import Choice, Fit
from linkcrc.estimators.poisson import fit_poisson
from linkcrc.estimators.regression import fit_regression, frequencies, times_listed
from linkcrc.overlap import OverlapTable, histories

_SHAPES = {
    "Darroch": lambda times: times**2 / 2,
    "Poisson2": lambda times: 2**times - 1,
    "Gamma3.5": lambda times: np.log1p(times / 3.5),
}
MODELS = (
    *(f"{family} {shape}" for family in ("Mth", "Mh") for shape in ("Chao", *_SHAPES)),
    "Mt",
    "M0",
)
_MEANINGS = {
    "M0": "Every list is taken to catch every person with the same chance.",
    "Mt": "The lists are taken to be independent, and all persons equally easy to catch.",
    "Mh": "The lists are taken to be alike, and persons to differ in how easily they are caught.",
    "Mth": "The lists may differ in size, and persons in how easily they are caught.",
}


def fit_closed(table: OverlapTable, choice: Choice) -> Fit:
    model = str(choice.model)
    family, _, shape = model.partition(" ")
    counts, lists = table.counts[0], len(table.sources)
    by_frequency = "t" not in family
    times = np.arange(lists + 1.0) if by_frequency else times_listed(2**lists).astype(float)
    design = np.column_stack([np.ones_like(times), times if by_frequency else histories(lists)])
    if shape == "Chao":
        design = _with_chao_terms(design, times, counts, by_frequency=by_frequency)
    elif shape:
        design = np.column_stack([design, _SHAPES[shape](times)])
    bound = " Chao's form gives a lower bound." if shape == "Chao" else ""
    return fit_regression(
        counts,
        design,
        interval=choice.interval,
        model=model,
        label=f"Model {model}" + (" (lower bound)" if bound else ""),
        why=_MEANINGS[family] + bound,
        by_frequency=by_frequency,
    )


def _with_chao_terms(base: Floats, times: Floats, counts: Floats, *, by_frequency: bool) -> Floats:
    """Add a term for 3, 4 ... lists, dropping the first negative one until none is negative."""
    lists = int(times[-1])
    alike = np.bincount(times_listed(len(counts))).astype(float)
    # A trace in every cell keeps each coefficient finite, so that it has a sign.
    if by_frequency:
        cells, offset = frequencies(counts) + 1e-7, np.log(alike)[1:]
    else:
        cells, offset = counts + 1e-7 / alike[times.astype(int)], None
    kept = list(range(3, lists + 1))
    while True:
        design = np.column_stack([base, *(np.maximum(times - j + 1, 0) for j in kept)])
        coefficients = fit_poisson(design[1:], cells[1:], offset=offset).coefficients[0]
        negative = np.flatnonzero(coefficients[base.shape[1] :] < 0)
        if not len(negative):
            return design
        del kept[negative[0]]
