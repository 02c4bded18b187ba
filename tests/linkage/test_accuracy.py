from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import linkcrc

NAMES = ("surname", "given_name", "father_name", "sex")


def test_links_two_scripts_and_knows_how_well(bare):
    case, matches = bare
    precision, recall = case.precision_and_recall(matches)
    assert min(precision, recall) > 0.975
    assert matches.quality.precision == pytest.approx(precision, abs=0.01)
    assert matches.quality.recall == pytest.approx(recall, abs=0.015)


@pytest.mark.parametrize(("low", "high"), [(0, 0.2), (0.2, 0.8), (0.8, 0.99), (0.99, 1)])
def test_probabilities_are_calibrated(bare, low, high):
    case, matches = bare
    pairs = matches.pairs[matches.pairs["probability"].between(low, high)]
    true = case.truth[pairs["left"]] == case.truth[pairs["right"]]
    expected = pairs["probability"].mean()
    allowed = 4 * np.sqrt(expected * (1 - expected) / len(pairs))
    assert len(pairs) > 20
    assert true.mean() == pytest.approx(expected, abs=allowed)


def test_every_link_is_explained_field_by_field(bare):
    _, matches = bare
    links = matches.pairs[matches.pairs["linked"]]
    assert links["surname_agreement"].notna().all()
    assert links.loc[links["father_name_agreement"] == "missing", "father_name_weight"].eq(0).all()
    # Relatives and doubtful readings can only take weight away.
    assert (links["weight"] <= links.filter(like="_weight").sum(axis=1) + 1e-3).all()


def test_sex_adds_little_once_given_names_agree(bare):
    pairs = bare[1].pairs
    agreeing = pairs["given_name_agreement"].eq("other spelling") & pairs["sex_agreement"].eq(
        "same"
    )
    assert abs(pairs.loc[agreeing, "sex_weight"].mean()) < 0.2


def test_higher_thresholds_only_split_persons(bare):
    cuts = [labels for _, labels in sorted(bare[1].doubt.thresholds.items())]
    for loose, strict in pairwise(cuts):
        assert len(set(zip(loose, strict, strict=True))) == len(set(strict)) > len(set(loose))


@pytest.mark.filterwarnings("ignore::linkcrc.LinkcrcWarning")
def test_the_corrected_total_beats_the_uncorrected_one(invent):
    case = invent(
        12_000, capture=(0.6, 0.5), fields=(*NAMES, "age"), scripts=("latin", "persian"), noise=2
    )
    first, second = (set(ids) for ids in np.split(case.truth, [len(case.lists["a"])]))
    perfect = len(first) * len(second) / len(first & second)
    table = linkcrc.link(case.lists, rules="persian").overlap()
    cells = table.to_frame().set_index(["a", "b"])["count"]
    naive = cells.sum() + cells[0, 1] * cells[1, 0] / cells[1, 1]
    estimate = linkcrc.estimate(table)
    assert abs(estimate.total - perfect) < min(naive - perfect, 0.015 * perfect)
    assert estimate.low < 12_000 < estimate.high


@pytest.mark.parametrize(
    "options",
    [
        {"fields": [(*NAMES, "age"), (*NAMES, "birth_date")]},
        {"fields": [(*NAMES, "birth_date"), ("full_name", "father_name", "sex", "birth_date")]},
        {"fields": ("full_name", "birth_date"), "scripts": ("latin", "persian")},
        {"fields": (*NAMES, "age", "national_id"), "errors": {"id_filler": 0.2}},
        {"fields": (*NAMES, "birth_date"), "errors": {"placeholder_date": 0.4}},
        {"errors": {"swapped_names": 0.2}},
        {"errors": {"missing_father": 0.995}},
        {"siblings": 0.4},
        {"capture": (0.9,), "duplicates": 0.6},
        {"capture": (0.6, 0.5, 0.3, 0.2, 0.1)},
        {"people": 40},
    ],
    ids=str,
)
def test_stays_accurate_on_awkward_lists(invent, options):
    case = invent(**options)
    matches = case.match()
    assert min(case.precision_and_recall(matches)) > 0.96
    assert not matches.too_weak


def test_ages_recorded_years_apart_still_agree(invent):
    case = invent(fields=(*NAMES, "age"))
    case.lists["b"] = case.lists["b"].assign(age=lambda b: pd.to_numeric(b["age"]) + 7)
    assert min(case.precision_and_recall(case.match())) > 0.97


def test_an_id_alone_links(invent):
    case = invent(fields=("national_id",), noise=0)
    assert min(case.precision_and_recall(case.match())) > 0.99


@pytest.mark.parametrize("fields", [("given_name", "sex"), ("surname", "sex", "age")])
def test_weak_identifiers_are_called_weak(invent, fields):
    matches = invent(12_000, capture=(0.5, 0.4), fields=fields).match()
    assert matches.too_weak
    assert "too weak" in matches.warnings[0]
