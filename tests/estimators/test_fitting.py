"""The batched fitter and the quadrature, against slower ways to the same numbers."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats
from scipy.linalg import null_space
from scipy.optimize import linprog
from scipy.special import expit

from linkcrc import EstimateWarning, InputError, OverlapTable, estimate
from linkcrc.estimators.formula import all_models, design_of, parse
from linkcrc.estimators.ranking import rank_models


def test_the_number_of_hierarchical_models():
    assert [len(all_models(lists, lists - 1)[1]) for lists in (2, 3, 4, 5)] == [1, 8, 113, 6893]


def test_fits_agree_with_statsmodels():
    counts = np.append(0, np.random.default_rng(0).integers(1, 400, 15)).astype(float)
    ranking = rank_models(counts, order=3)
    for index in range(0, 112, 7):
        design = design_of(ranking.terms_of(index), 4)[1:]
        theirs = sm.GLM(counts[1:], design, family=sm.families.Poisson()).fit()
        assert ranking.fits.missed[index] == approx(np.exp(theirs.params[0]))
        assert ranking.fits.variance[index] == approx(theirs.bse[0] ** 2, rel=1e-4)
        assert ranking.fits.deviance[index] == approx(theirs.deviance)


def facial_set(design, counts):
    """The cells that some table with the same sufficient statistics, scaled, can fill."""
    size = len(counts)
    eye, column = np.eye(size), np.zeros((size, 1))
    solution = linprog(
        np.concatenate([np.zeros(size + 1), -np.ones(size)]),
        A_ub=np.hstack([-eye, column, eye]),
        b_ub=np.zeros(size),
        A_eq=np.hstack([design.T, -(design.T @ (counts > 0))[:, None], 0 * design.T]),
        b_eq=np.zeros(design.shape[1]),
        bounds=[(0, None)] * (size + 1) + [(0, 1)] * size,
    )
    return solution.x[size + 1 :] > 0.5


@pytest.mark.parametrize(("lists", "largest"), [(3, 10), (4, 10), (4, 1e6), (5, 100), (5, 1e6)])
def test_existence_agrees_with_a_linear_programme(lists, largest):
    rng = np.random.default_rng(lists)
    verdicts = set()
    for _ in range(6 if lists < 5 else 1):
        counts = np.ceil(largest ** rng.random(2**lists)) * (rng.random(2**lists) < 0.55)
        counts[0], counts[1] = 0, 5
        ranking = rank_models(counts, order=lists - 1)
        for index in rng.permutation(len(ranking.held))[: 15 if lists < 5 else 80]:
            design = design_of(ranking.terms_of(index), lists)[1:]
            face = facial_set(design, counts[1:])
            exists = np.allclose(null_space(design[face])[0], 0)
            assert (ranking.fits.fitted[index] > 0).tolist() == face.tolist()
            assert ranking.exists[index] == exists
            verdicts.add(exists)
    assert verdicts == {True, False}


def test_bayesian_mh_agrees_with_a_plain_grid(hepatitis):
    mean, sigma = (a.ravel() for a in np.meshgrid(np.linspace(-7, 1, 160), np.linspace(0, 4, 80)))
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    capture = expit(mean[:, None] + sigma[:, None] * nodes)
    chance = np.array([capture**c * (1 - capture) ** (3 - c) @ weights for c in range(4)])
    chance /= weights.sum()
    log_mass = [187, 56, 28] @ np.log(chance[1:] / (1 - chance[0])) - mean**2 / 8 - sigma**2 / 2
    mass = np.exp(log_mass - log_mass.max())
    got = estimate(hepatitis, "bayes", "Mh")
    below = [stats.nbinom.cdf(n - 271, 271, 1 - chance[0]) for n in (got.low, got.total, got.high)]
    assert below @ mass / mass.sum() == approx([0.025, 0.5, 0.975], abs=0.003)


def test_the_bayesian_average_shows_its_models_and_priors(hepatitis):
    with pytest.warns(EstimateWarning, match="depends on the prior"):
        got = estimate(hepatitis, "bayes", interval="hpd")
    models = got.models.set_index("model")
    assert models["probability"].tolist() == approx([0, 0.979, 0.021, 1], abs=0.002)
    assert got.high - got.low < models["high"]["average"] - models["low"]["average"]
    assert got.priors["total"].min() == approx(656, rel=0.02)


def test_stepwise_search_finds_the_dependent_pair(caught):
    counts = caught(20_000, [-0.5] * 7).counts[0].copy()
    counts[np.arange(128) & 3 == 3] *= 3
    got = estimate(OverlapTable(tuple("ABCDEFG"), counts), "loglinear", "bic")
    assert got.model == "A*B + C + D + E + F + G"


def test_names_may_hold_spaces_and_operators():
    names = ["ICD+O", "death register", "a"]
    assert parse("icd+o : Death Register", names) == {1, 2, 3, 4}


@pytest.mark.parametrize("formula", ["A*D", "A**B", "A +", "__import__('os').getcwd()", "(A+B)^2"])
def test_a_formula_holds_only_the_tables_names(sparse, formula):
    with pytest.raises(InputError, match=r"A\*B \+ C"):
        estimate(sparse, "loglinear", formula)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "chapmann"}, "Choose from"),
        ({"method": "chapman"}, "up to 2 lists"),
        ({"method": "closed", "model": "Mb"}, "Mth Chao"),
        ({"method": "graph-average", "model": "A*B"}, "takes no model"),
        ({"method": "bayes", "interval": "wald"}, "hpd"),
    ],
)
def test_a_wrong_choice_names_the_right_ones(sparse, options, message):
    with pytest.raises(InputError, match=message):
        estimate(sparse, **options)
