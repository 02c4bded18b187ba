import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from linkcrc import EstimateWarning, NoEstimateError, OverlapTable, estimate
from linkcrc.sensitivity import analyse


def test_independent_lists_give_the_independence_total(caught):
    for _ in range(20):
        table = caught(6000, [1.1, 0.2, -0.85])
        assert estimate(table).total == approx(estimate(table, "closed", "Mt").total)


@pytest.mark.parametrize("lists", [2, 3, 4])
def test_the_interval_covers_when_lists_are_independent(caught, lists):
    runs = [estimate(caught(800, np.linspace(0.3, -0.6, lists))) for _ in range(60)]
    assert np.mean([run.low <= 800 <= run.high for run in runs]) >= 0.88


@pytest.mark.parametrize("lists", [3, 4])
def test_the_interval_covers_when_persons_differ(caught, lists):
    rng = np.random.default_rng(1)
    groups = tuple((str(n),) for n in range(500))
    covered = []
    for _ in range(40):
        logits = np.linspace(0.3, -0.6, lists) + rng.normal(0, 0.6, (500, 1))
        got = estimate(caught([4] * 500, logits, ("group",), groups).collapse())
        covered.append(got.low <= 2000 <= got.high)
    assert np.mean(covered) >= 0.88


def test_clear_dependence_is_modelled_and_named(breast):
    got = estimate(breast)
    assert (round(got.total), got.model) == (791, "HR*MTM + MTM*CSP")
    assert "HR with MTM" in got.why


def test_equal_fits_that_disagree_are_warned_of(hepatitis):
    with pytest.warns(EstimateWarning, match="disagree"):
        got = estimate(hepatitis)
    assert got.low < 545 < got.high
    assert got.doubt["model"] > 0.5


def test_two_lists_state_what_they_cannot_show():
    text = " ".join(repr(estimate(OverlapTable(("A", "B"), [0, 120, 30, 350]))).split())
    assert "cannot test independence" in text
    assert "no list could have caught" in text


def test_no_overlap_gives_no_estimate_unless_chapman_is_named():
    table = OverlapTable(("A", "B"), [0, 40, 30, 0])
    for method in (None, "petersen", "loglinear", "bayes", "graph-average", "sample-coverage"):
        with pytest.raises(NoEstimateError):
            estimate(table, method)
    with pytest.warns(EstimateWarning, match="nobody in common"):
        assert estimate(table, "chapman").total == 41 * 31 - 1


def test_a_list_that_holds_everybody_is_pointed_out():
    with pytest.warns(EstimateWarning, match="holds every person"):
        got = estimate(OverlapTable(("A", "B"), [0, 400, 0, 100]))
    assert got.total == 500 < got.high


def test_the_order_of_lists_does_not_matter(breast):
    first, second = estimate(breast), estimate(breast.select(["CSP", "HR", "MTM"]))
    assert (first.total, first.low, first.high) == approx((second.total, second.low, second.high))


def test_a_result_prints_pickles_and_escapes_names(breast):
    got = pickle.loads(pickle.dumps(estimate(replace(breast, sources=("<b>x", "MTM", "CSP")))))
    assert repr(got).startswith("Total 791 (95% interval")
    assert "<b>x" not in got._repr_html_()
    assert got.completeness["estimate"]["all lists"] == approx(787 / got.total)
    assert got.cells["fitted"].sum() == approx(787)


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(st.sampled_from([1, 3, 3, 7]).flatmap(lambda n: st.tuples(*[st.integers(0, 3)] * n)))
def test_any_small_table_gives_an_ordered_answer_or_a_reason(cells):
    names = tuple("ABC"[: len(cells).bit_length()])
    results = analyse(OverlapTable(names, [0, *(count**3 for count in cells)])).to_dict()
    json.dumps(results, allow_nan=False)
    if got := results["estimate"]:
        assert results["observed"] <= got["low"] <= got["total"] <= (got["high"] or np.inf)
    else:
        assert results["no_estimate"]
