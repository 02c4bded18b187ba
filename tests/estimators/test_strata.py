from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from linkcrc import EstimateWarning, NoEstimateError, OverlapTable, estimate
from linkcrc.sensitivity import analyse

STRATA = tuple(product(("young", "middle", "old"), ("east", "west")))
SEXES = (("male",), ("female",), ("unknown",))


@pytest.fixture
def by_age(caught):
    """Both lists miss the old, so that ignoring age understates the total. Place is idle."""
    logits = np.repeat([[1.5, 1.0], [0.5, 0.3], [-1.0, -1.2]], 2, axis=0)
    return lambda size: caught([size] * 6, logits, ("age", "place"), STRATA)


@pytest.mark.parametrize(
    ("method", "model"),
    [(None, None), ("chapman", None), ("loglinear", "A*age + B*age"), ("bayes", "Mt")],
)
def test_covariates_recover_the_total_that_pooling_misses(by_age, method, model):
    tables = [by_age(500) for _ in range(20)]
    runs = [estimate(table, method, model) for table in tables[: 8 if method == "bayes" else 20]]
    assert np.mean([estimate(table.collapse()).total for table in tables]) < 2700
    assert np.mean([run.total for run in runs]) == approx(3000, rel=0.025)
    assert np.mean([run.low <= 3000 <= run.high for run in runs]) >= 0.85
    levels = runs[0].strata.groupby("column")["total"].sum()
    assert levels.tolist() == approx([runs[0].total] * 2, rel=0.005)


def test_schoutens_selection_finds_the_terms_that_matter(by_age):
    table = by_age(3000)
    got = estimate(table, "loglinear")
    assert set(got.steps["term"][1:3]) == {"A*age", "B*age"}
    assert got.steps["p_fit"].iloc[0] < 0.001 < 0.05 < got.steps["p_fit"].iloc[-1]
    separate = estimate(table.collapse(["age"]), "petersen")
    assert (got.total, got.se) == approx((separate.total, separate.se), rel=0.01)


def test_capture_is_tested_against_each_column(by_age):
    table = by_age(500)
    tests = analyse(table.collapse(), characteristics=[table]).diagnostics["tests"]
    holds = tests.set_index("assumption")["holds"]
    assert not holds["Capture by A does not depend on age"]
    assert holds["Capture by A does not depend on place"]


def test_strata_are_not_mistaken_for_dependence(caught):
    table = caught([5000, 5000], [[1, 1, 1], [-1, -1, -1]], ("sex",), SEXES[:2])
    assert estimate(table.collapse()).model != "A + B + C"
    assert estimate(table).model == "A + B + C"


def test_unknown_levels_are_shared_out_not_estimated():
    # One record in five lacks sex, so a person on both lists seldom does.
    counts = [[0, 200, 200, 240], [0, 200, 200, 240], [0, 100, 100, 20]]
    with pytest.warns(EstimateWarning, match="unknown"):
        got = estimate(OverlapTable(("A", "B"), counts, ("sex",), SEXES), "petersen")
    assert got.strata["total"].tolist() == approx([1000, 1000])


def test_a_column_that_one_list_lacks_follows_the_overlap():
    counts = [[0, 100, 0, 300], [0, 100, 0, 100], [0, 0, 400, 0]]
    got = estimate(OverlapTable(("A", "B"), counts, ("sex",), SEXES), "petersen")
    assert got.strata.set_index("level")["observed"].to_dict() == {"male": 700, "female": 300}


def test_a_stratum_with_no_overlap_is_pooled_or_leans_on_the_rest():
    counts = [[0, 200, 200, 200], [0, 50, 50, 50], [0, 3, 2, 0]]
    table = OverlapTable(("A", "B"), counts, ("age",), (("15-64",), ("65+",), ("5-14",)))
    summed = estimate(table, "petersen")
    assert summed.missed == approx(200 + 53 * 52 / 50)
    assert "2 were pooled" in summed.strata_note
    small = estimate(table).strata.iloc[0]
    assert (small["level"], small["sparse"]) == ("5-14", True)
    assert small["low"] < small["total"] < small["high"] < 100
    with pytest.raises(NoEstimateError, match="every stratum"):
        estimate(table, "loglinear", "A*age + B*age")


@pytest.mark.parametrize("method", [None, "chapman", "loglinear", "bayes"])
def test_linkage_doubt_reaches_each_stratum(by_age, method):
    table = by_age(2000)
    moved = np.random.default_rng(0).normal(0, 15, (30, 6, 1)) * [0, -1, -1, 1]
    plain = estimate(table, method).strata
    wide = estimate(replace(table, draws=table.counts + moved), method).strata
    assert np.all(wide["high"] - wide["low"] > 1.1 * (plain["high"] - plain["low"]))
