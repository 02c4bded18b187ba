"""The sample coverage estimators of Chao and Tsay (1998)."""

import numpy as np

from linkcrc.arrays import Floats
from linkcrc.errors import NoEstimateError
from linkcrc.estimators.fit import Choice, Fit, Missed
from linkcrc.estimators.intervals import limits_from_se
from linkcrc.overlap import OverlapTable, histories

MODELS = ("one-step", "independent", "dependent")
_RESAMPLES = 1000
_ENOUGH_COVERAGE = 0.55  # Chao et al. (2001)
_MEANINGS = {
    "independent": "The lists are taken to be independent.",
    "dependent": "Dependence between each pair of lists is estimated from their overlap.",
    "one-step": "Dependence between pairs is allowed for in part: a lower bound if it is positive.",
}


def fit_coverage(table: OverlapTable, choice: Choice) -> Fit:
    counts, form = table.counts[0], str(choice.model)
    lists = len(table.sources)
    cells = np.flatnonzero(counts)
    flags = histories(lists)[cells]
    seen = float(counts.sum())
    totals, coverage = _totals(counts[None, cells], flags, form)
    total = float(totals[0])
    if not total >= seen * (1 - 1e-12):
        raise NoEstimateError(
            f"The {form} sample coverage formula gives no total above the number seen: the lists "
            "overlap too little for it. Try a log-linear model."
        )
    missed = max(total - seen, 0.0)
    shares = np.append(counts[cells], missed) / (seen + missed)
    resamples = np.random.default_rng(choice.seed).multinomial(round(total), shares, _RESAMPLES)
    resampled = resamples[:, :-1].astype(float)
    se = float(np.nanstd(np.maximum(_totals(resampled, flags, form)[0], resampled.sum(axis=1))))

    def refit(tables: Floats) -> Floats:
        used = np.flatnonzero(tables.any(axis=(0, 1)))
        totals = _totals(tables[:, 0, used], histories(lists)[used], form)[0]
        return np.asarray(np.maximum(totals[:, None] - tables.sum(axis=2), 0))

    unstable = form == "dependent" and (coverage[0] < _ENOUGH_COVERAGE or se > total / 3)
    return Fit(
        label=f"Sample coverage, {form}",
        model=form,
        interval=choice.interval,
        missed=Missed.whole(missed, se, limits_from_se(choice.interval, missed, se)),
        refit=refit,
        why=f"The sample coverage is {coverage[0]:.0%}. {_MEANINGS[form]}",
        warnings=(
            "The lists overlap too little for the dependent form, which is unstable here. Prefer "
            "the one-step form, as a lower bound.",
        )
        if unstable
        else (),
    )


def _totals(counts: Floats, flags: Floats, form: str) -> tuple[Floats, Floats]:
    """The total and the coverage for each row of `counts`, whose histories are `flags`."""
    lists = flags.shape[1]
    first, second = np.triu_indices(lists, 1)
    times = flags.sum(axis=1, keepdims=True)
    in_pair = flags[:, first] * flags[:, second]
    sizes, alone = counts @ flags, counts @ (flags * (times == 1))
    # An empty list adds nothing to a sum, and is not counted in a mean.
    filled = np.maximum(np.count_nonzero(sizes, axis=1), 1)
    present = (sizes[:, first] > 0) & (sizes[:, second] > 0)
    sizes = np.where(sizes > 0, sizes, np.inf)
    coverage = 1 - (alone / sizes).sum(axis=1) / filled
    overlapping = counts.sum(axis=1) - alone.sum(axis=1) / filled
    weight = present * (alone[:, first] + alone[:, second] + 2 * counts @ (in_pair * (times == 2)))
    plain = weight.sum(axis=1)
    scaled = (weight * (counts @ in_pair) / (sizes[:, first] * sizes[:, second])).sum(axis=1)
    coverage = np.where(coverage > 1e-12, coverage, np.nan)
    total = overlapping / coverage
    if form == "dependent":
        divisor = filled * coverage - scaled
        total = (filled * overlapping - plain) / np.where(abs(divisor) > 1e-12, divisor, np.nan)
    elif form == "one-step":
        for _ in range(2):
            total = overlapping / coverage + (total * scaled - plain) / (filled * coverage)
    return total, coverage
