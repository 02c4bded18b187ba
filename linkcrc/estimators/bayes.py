"""Bayesian Mt, Mh and Mth, and their average (King and Brooks 2008; Bailly et al. 2015)."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from linkcrc.arrays import Floats
from linkcrc.errors import InputError, NoEstimateError
from linkcrc.estimators.fit import Choice, Fit, Missed, Row
from linkcrc.estimators.logit_normal import Points, posterior
from linkcrc.estimators.regression import frequencies
from linkcrc.estimators.strata import in_common, parts_of
from linkcrc.estimators.summary import Summary, summarise
from linkcrc.estimators.two_lists import NO_OVERLAP
from linkcrc.overlap import OverlapTable, histories

MODELS = ("average", "Mt", "Mh", "Mth")
_MOST_STRATA = 100
_VALUES_PER_POINT = 16


@dataclass(frozen=True)
class Prior:
    """Standard deviations on the logit scale."""

    mean: float = 2.0  # of the capture common to all lists
    lists: float = 1.0  # of each list about it
    persons: float = 1.0  # the scale of the half-normal prior of sigma


_OTHER_PRIORS = {
    "Persons differ less (half the scale)": Prior(persons=0.5),
    "Persons differ more (twice the scale)": Prior(persons=2.0),
    "Capture nearer one half (half the spread)": Prior(mean=1.0, lists=0.5),
    "Capture less certain (twice the spread)": Prior(mean=4.0, lists=2.0),
}


def fit_bayes(table: OverlapTable, choice: Choice) -> Fit:
    if not in_common(table.counts).any():
        raise NoEstimateError(NO_OVERLAP)
    if len(table.strata) > _MOST_STRATA:
        raise InputError(
            f"The Bayesian models take up to {_MOST_STRATA} strata, not {len(table.strata):,}. "
            "Use fewer stratum columns, or wider groups."
        )
    names = MODELS[1:] if choice.model == "average" else (str(choice.model),)
    caution: tuple[str, ...] = ()
    if len(table.sources) == 2 and names != ("Mt",):
        names, outcome = (names, "rests on the prior") if len(names) == 1 else (("Mt",), "is Mt's")
        caution = (f"Two lists cannot show how much persons differ, so the total {outcome}.",)
    each = [_posterior(table, name, Prior()) for name in names]
    points = _joined(each)
    parts = parts_of(table)
    summaries = [_summary(points, table, part) for part in parts]
    limits = [s.hpd if choice.interval == "hpd" else s.equal_tailed for s in summaries]
    missed = Missed(*np.array([[s.median, s.sd] for s in summaries]).T, *np.array(limits).T)
    fit = Fit(
        label="Bayesian average of Mt, Mh and Mth" if len(each) > 1 else f"Bayesian {names[0]}",
        model=choice.model,
        interval=choice.interval,
        missed=missed,
        refit=lambda tables: missed.value * _response(points, table, tables),
        why="The total is the posterior median, with a prior of 1/N on it.",
        warnings=caution,
        strata_note="Each level of each stratum column shifts the logit of capture."
        if table.by
        else "",
    )
    return fit if choice.brief else _with_details(fit, table, dict(zip(names, each, strict=True)))


def _with_details(fit: Fit, table: OverlapTable, each: dict[str, Points]) -> Fit:
    seen, whole = float(table.counts.sum()), np.ones(len(table.strata))
    marginals = np.array([scipy.special.logsumexp(points.log_weights) for points in each.values()])
    chances = np.exp(marginals - scipy.special.logsumexp(marginals))
    shown = {**each, "average": _joined(list(each.values()))} if len(each) > 1 else each
    models: list[Row] = []
    for (name, points), chance in zip(shown.items(), [*chances.tolist(), 1.0], strict=False):
        summary = _summary(points, table, whole)
        hpd = {"hpd_low": seen + summary.hpd[0], "hpd_high": seen + summary.hpd[1]}
        models.append({"model": name, "probability": chance, **summary.totals(seen), **hpd})
    priors: list[Row] = [{"prior": "As used", **summary.totals(seen)}]
    for words, prior in _OTHER_PRIORS.items():
        points = _joined([_posterior(table, name, prior) for name in each])
        priors.append({"prior": words, **_summary(points, table, whole).totals(seen)})
    least, most = min(row["total"] for row in priors), max(row["total"] for row in priors)
    leader = f" {list(each)[chances.argmax()]} has {chances.max():.0%} of the probability."
    swing = f"The total depends on the prior: reasonable ones give {least:,.0f} to {most:,.0f}."
    return replace(
        fit,
        why=fit.why + (leader if len(each) > 1 else ""),
        details={"posterior": models, "priors": priors},
        warnings=(*fit.warnings, swing) if most > 1.1 * least else fit.warnings,
    )


def _posterior(table: OverlapTable, model: str, prior: Prior) -> Points:
    lists = len(table.sources)
    levels = parts_of(table).T
    # Half the prior variance of a level's effect is common to the lists, and half each list's own.
    common = levels * np.where(np.arange(levels.shape[1]) == 0, prior.mean, np.sqrt(0.5))
    own = levels * np.where(np.arange(levels.shape[1]) == 0, prior.lists, np.sqrt(0.5))
    design = np.repeat(common[:, None], lists, axis=1)
    if "t" in model:
        by_list = np.einsum("sp,lm->slmp", own, np.eye(lists)).reshape(len(levels), lists, -1)
        design = np.concatenate([design, by_list], axis=2)
    # Directions that move no logit would only blunt the lattice.
    _, strength, axes = np.linalg.svd(design.reshape(-1, design.shape[2]), full_matrices=False)
    design = design @ axes[strength > 1e-9].T
    sizes = table.counts @ histories(lists)
    return posterior(design, sizes, frequencies(table.counts), prior.persons * ("h" in model))


def _joined(each: list[Points]) -> Points:
    """The average of models that are equally likely beforehand."""
    return Points(*(np.concatenate(part) for part in zip(*each, strict=True)))


def _weights(points: Points) -> Floats:
    return np.asarray(np.exp(points.log_weights - scipy.special.logsumexp(points.log_weights)))


def _summary(points: Points, table: OverlapTable, part: Floats) -> Summary:
    """A sum of negative binomials at each point, placed by its first three cumulants."""
    weights = _weights(points)
    kept = np.flatnonzero(weights > 1e-9)
    odds, seen = points.odds_missed[kept], table.counts.sum(axis=1) * part
    mean, variance = odds @ seen, (odds * (1 + odds)) @ seen
    skew = (odds * (1 + odds) * (1 + 2 * odds)) @ seen / np.maximum(variance, 1e-300)
    shift = (kept + 0.5) * (np.sqrt(5) - 1) / 2 % 1
    z = scipy.special.ndtri((np.arange(_VALUES_PER_POINT)[:, None] + shift) / _VALUES_PER_POINT)
    values = np.maximum(mean + np.sqrt(variance) * z + skew * (z**2 - 1) / 6, 0).round()
    distinct, index = np.unique(values.ravel(), return_inverse=True)
    mass = np.bincount(index, np.tile(weights[kept], _VALUES_PER_POINT))
    return summarise(distinct, mass.astype(float))


def _response(points: Points, table: OverlapTable, tables: Floats) -> Floats:
    """The factor by which other counts move the number missed in each part, to first order.

    A posterior mean moves by its posterior covariance with the change in the log-likelihood.
    """
    weights, parts = _weights(points), parts_of(table)
    seen = table.counts.sum(axis=1)
    logs = np.log((points.odds_missed * seen) @ parts.T + 1e-300)
    centred = weights[:, None] * (logs - weights @ logs)
    change = tables - table.counts
    by_list = np.tensordot(points.logits, centred, (0, 0))
    by_frequency = np.tensordot(points.log_frequency, centred, (0, 0))
    shift = np.tensordot(change @ histories(len(table.sources)), by_list, 2)
    shift += np.tensordot(frequencies(change), by_frequency, 2)
    odds = weights @ points.odds_missed
    growth = (tables.sum(axis=2) * odds) @ parts.T / (parts @ (seen * odds))
    return np.asarray(growth * np.exp(shift))
