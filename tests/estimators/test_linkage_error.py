from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from linkcrc import InputError, OverlapTable, estimate
from linkcrc.sensitivity import analyse, correct

TWO = OverlapTable(("A", "B"), [0, 1200, 600, 6000])
JOIN = np.array([0, -1, -1, 1, 0, 0, 0, 0])  # one more link between the first two lists


@pytest.mark.parametrize(
    ("method", "model"),
    [
        (None, None),
        ("loglinear", "A*C"),
        ("closed", "Mth Darroch"),
        ("sample-coverage", "one-step"),
        ("bayes", "Mt"),
        ("graph-average", None),
    ],
)
def test_every_estimator_is_centred_on_the_draws_and_widened_by_them(caught, method, model):
    table = caught(6000, [0.3, 0, -0.5])
    links = np.linspace(-10, 10, 21)[:, None, None]
    linked = replace(table, counts=table.counts - 30 * JOIN, draws=table.counts + links * JOIN)
    got, exact = estimate(linked, method, model), estimate(table, method, model)
    assert got.total == approx(exact.total, rel=1e-3)
    assert got.uncorrected.total > got.total + 30
    ends = [estimate(replace(table, counts=linked.draws[end]), method, model) for end in (0, -1)]
    spread = (ends[0].total - ends[1].total) / 20 * links.std(ddof=1)
    assert (got.high - got.low) * got.doubt["linkage"] ** 0.5 / 2 == approx(2.13 * spread, rel=0.2)


def test_the_interval_holds_sampling_and_linkage_together(caught):
    rng = np.random.default_rng(0)
    runs = []
    for _ in range(100):
        truth = caught(10_000, [0, 0])
        # The linkage knows the number of links only to within 60.
        draws = truth.counts + (rng.normal(0, 60) + rng.normal(0, 60, (30, 1, 1))) * JOIN[:4]
        runs.append(estimate(replace(truth, counts=draws.mean(axis=0), draws=draws)))
    assert np.mean([run.low <= 10_000 <= run.high for run in runs]) >= 0.9
    assert np.mean([run.uncorrected.low <= 10_000 <= run.uncorrected.high for run in runs]) < 0.75


def test_two_lists_follow_recall_over_precision():
    got = estimate(correct(TWO, false_links=0.01, missed_links=0.04), "petersen")
    assert got.total == approx(got.uncorrected.total * 0.96 / 0.99)
    got = estimate(correct(TWO, missed_duplicates=0.02), "petersen")
    assert got.total == approx(got.uncorrected.total * 0.98**2)


@pytest.mark.parametrize("lists", [3, 5])
def test_records_that_fail_to_link_are_put_back(lists):
    rng = np.random.default_rng(lists)
    held = rng.random((100_000, lists)) < 0.4
    stray = held & (rng.random(held.shape) < 0.05)
    bits = 1 << np.arange(lists)
    true, seen = (np.bincount(h @ bits) * (np.arange(2**lists) > 0) for h in (held, held & ~stray))
    seen[bits] += stray.sum(axis=0)
    table = correct(OverlapTable(tuple("ABCDE"[:lists]), seen), missed_links=1 - 0.95**2)
    assert table.draws[0, 0] == approx(true, rel=0.06)
    got = estimate(table, "closed", "Mt")
    assert got.uncorrected.total > 108_000
    assert got.total == approx(100_000, rel=0.005)


def test_impossible_rates_are_refused():
    with pytest.raises(InputError, match="cannot hold"):
        correct(TWO, missed_links=0.3)
    with pytest.raises(InputError, match=r"0\.02"):
        correct(TWO, false_links=2)
    errors = analyse(TWO).sensitivity["errors"].set_index(["kind", "rate"])["total"]
    assert np.isnan(errors["missed_links", 0.1])


def test_curves_pass_through_the_headline(breast):
    analysis = analyse(replace(breast, draws=[breast.counts + n * JOIN for n in range(5)]))
    got, tables = analysis.estimate, analysis.sensitivity
    for rows in (
        tables["errors"].query("rate == 0"),
        tables["dependence"].query("odds_ratio == 1"),
    ):
        assert rows["total"].tolist() == approx([got.total] * len(rows))
        assert rows["high"].tolist() == approx([got.high] * len(rows))


def test_thresholds_are_estimated_in_order():
    tables = {
        cut: replace(TWO, counts=TWO.counts + n * JOIN[:4]) for cut, n in [(0.9, -50), (0.1, 80)]
    }
    rows = analyse(TWO, thresholds=tables).sensitivity["thresholds"]
    assert rows["total"].tolist() == approx([estimate(tables[cut]).total for cut in (0.1, 0.9)])


@pytest.mark.parametrize(("target", "kind"), [(0.95, "false_links"), (0.995, "missed_links")])
def test_the_tipping_point_lands_on_the_target(target, kind):
    analysis = analyse(TWO, target=target)
    point = analysis.sensitivity["tipping_points"].iloc[0]
    tipped = estimate(correct(TWO, **{kind: point[kind]}))
    assert tipped.completeness["estimate"].iloc[0] == approx(target, abs=3e-4)
    assert 7800 / (7800 + point["odds_ratio"] * analysis.estimate.missed) == approx(target)


def test_a_hidden_list_is_estimated_near_its_known_size(caught):
    hidden = analyse(caught(5000, [0.5, 0, -0.5])).diagnostics["hidden"]
    assert hidden["total"].tolist() == approx(hidden["known"].tolist(), rel=0.05)


def test_mcnemars_test_agrees_with_statsmodels():
    from statsmodels.stats.contingency_tables import mcnemar

    ours = analyse(OverlapTable(("A", "B"), [0, 31, 18, 200])).diagnostics["tests"].iloc[0]
    assert ours["p"] == approx(mcnemar([[200, 31], [18, 0]], exact=False).pvalue)


def test_a_refusal_keeps_the_layout():
    refused, full = analyse(TWO, refuse="Too weak.").to_dict(), analyse(TWO).to_dict()
    assert (refused["estimate"], refused["no_estimate"]) == (None, "Too weak.")
    assert refused.keys() == full.keys()
    assert refused["overlap"] == full["overlap"]
