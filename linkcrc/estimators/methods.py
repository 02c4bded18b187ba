"""The methods by name: what each takes, and which family fits it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from linkcrc.errors import InputError, NoEstimateError
from linkcrc.estimators import bayes, closed, coverage, graphs
from linkcrc.estimators.covariates import fit_covariates
from linkcrc.estimators.default import fit_default
from linkcrc.estimators.fit import Choice, Fit
from linkcrc.estimators.formula import parse
from linkcrc.estimators.loglinear import CRITERIA, fit_loglinear
from linkcrc.estimators.strata import fit_each_stratum
from linkcrc.estimators.two_lists import fit_two_lists
from linkcrc.overlap import MAX_LISTS, OverlapTable

ONE_LIST = "One list alone cannot show how many it missed: an estimate needs at least two."


@dataclass(frozen=True)
class _Method:
    fit: Callable[[OverlapTable, Choice], Fit]
    intervals: tuple[str, ...]  # the first is the default, as with `models`
    models: tuple[str, ...] = ()
    most_lists: int = MAX_LISTS
    models_strata: bool = False  # otherwise they are estimated one by one and summed


_METHODS = {
    "default": _Method(fit_default, ("model-averaged",), models_strata=True),
    "petersen": _Method(fit_two_lists, ("profile", "log", "wald"), most_lists=2),
    "chapman": _Method(fit_two_lists, ("log", "profile", "wald"), most_lists=2),
    "loglinear": _Method(fit_loglinear, ("profile", "log", "wald")),
    "closed": _Method(closed.fit_closed, ("profile", "log", "wald"), closed.MODELS),
    "sample-coverage": _Method(coverage.fit_coverage, ("log", "wald"), coverage.MODELS),
    "bayes": _Method(bayes.fit_bayes, ("equal-tailed", "hpd"), bayes.MODELS, models_strata=True),
    "graph-average": _Method(
        graphs.fit_graphs, ("equal-tailed", "hpd"), most_lists=graphs.MOST_LISTS
    ),
}
_OTHER_SPELLINGS = {
    "likelihood": "profile",
    "mh": "mhchao",
    "mth": "mthchao",
    "mhgamma": "mhgamma35",
    "mthgamma": "mthgamma35",
}


def check_choice(
    sources: Sequence[str],
    by: Sequence[str] = (),
    *,
    method: str | None = None,
    model: str | None = None,
    interval: str | None = None,
) -> Choice:
    """Raise InputError unless the method, model and interval suit these lists and strata."""
    name = _one_of(method or ("loglinear" if model else "default"), tuple(_METHODS), "The method")
    known = _METHODS[name]
    if len(sources) > known.most_lists:
        raise InputError(
            f"The method {name} takes up to {known.most_lists} lists, not {len(sources)}. Choose "
            "another method, or select or pool lists (--lists, --pool)."
        )
    if known.models:
        model = _one_of(model or known.models[0], known.models, f"For {name}, the model")
    elif model and name != "loglinear":
        raise InputError(f"The method {name} takes no model. A formula goes with loglinear.")
    elif model and model.strip().lower() in CRITERIA:
        model = model.strip().lower()
    elif model:
        parse(model, sources, by)
    interval = _one_of(interval or known.intervals[0], known.intervals, f"For {name}, the interval")
    return Choice(method=name, model=model or None, interval=interval)


def _one_of(given: str, known: tuple[str, ...], what: str) -> str:
    def bare(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    names = {bare(name): name for name in known}
    found = names.get(bare(given)) or names.get(_OTHER_SPELLINGS.get(bare(given), ""))
    if found is None:
        raise InputError(f"{what} cannot be {given[:60]!r}. Choose from: {', '.join(known)}.")
    return found


def fit_table(table: OverlapTable, choice: Choice) -> Fit:
    """Fit a table that has no draws, and no unknown or empty strata."""
    if len(table.sources) < 2:
        raise NoEstimateError(ONE_LIST)
    if not table.counts.any():
        raise NoEstimateError("The lists hold nobody.")
    method = _METHODS[choice.method]
    if not table.by or method.models_strata:
        return method.fit(table, choice)
    if choice.method == "loglinear" and _has_covariates(table, choice.model):
        return fit_covariates(table, choice)
    return fit_each_stratum(table, choice, method.fit)


def _has_covariates(table: OverlapTable, model: str | None) -> bool:
    if model is None or model in CRITERIA:
        return model is None
    return max(parse(model, table.sources, table.by)) >= 1 << len(table.sources)
