import os

import numpy as np
import pandas as pd
import pytest

from linkcrc.linkage import grouping

FIELDS = ("surname", "given_name", "father_name", "sex", "birth_date")


def person(surname, given, father, sex, born):
    return dict(zip(FIELDS, (surname, given, father, sex, born), strict=True))


@pytest.fixture(scope="module")
def crowd(invent):
    return invent(3_000, fields=FIELDS)


def test_a_thin_record_does_not_chain_two_strangers(crowd):
    case = crowd.adding(
        ("a", 1, person("Golestaneh", "Parviz", "Yadollah", "M", "1941-03-17")),
        ("a", 2, person("Golestaneh", "Parviz", "Bahram", "M", "1978-11-02")),
        ("b", 3, person("Golestaneh", "Parviz", "", "M", "")),
    )
    one, other = case.persons_of(case.match(), 1, 2)
    assert one != other


def test_siblings_stay_apart_and_each_finds_their_own_record(crowd):
    sisters = [
        person("Kouhpayeh", "Soraya", "Nosratollah", "F", "1950-05-14"),
        person("Kouhpayeh", "Mahin", "Nosratollah", "F", "1952-09-03"),
    ]
    case = crowd.adding(*((name, n + 1, s) for n, s in enumerate(sisters) for name in "ab"))
    one, other = case.persons_of(case.match(), 1, 2)
    assert len(one) == len(other) == 1
    assert one != other


def test_a_unique_list_holds_nobody_twice(crowd):
    matches = crowd.match(unique=["a"])
    on_a = np.arange(len(matches.person)) < len(crowd.lists["a"])
    assert pd.Series(matches.person[on_a]).is_unique
    for labels in matches.doubt.draws:
        assert pd.Series(labels[on_a[matches.doubt.records]]).is_unique


def test_the_order_of_rows_and_lists_changes_nobody(bare):
    case, matches = bare
    rng = np.random.default_rng(1)
    frames = case.lists
    orders = {name: rng.permutation(len(frame)) for name, frame in frames.items()}
    came_from = np.concatenate([orders["b"] + len(frames["a"]), orders["a"]])
    shuffled = type(case)({n: frames[n].iloc[orders[n]] for n in "ba"}, case.truth[came_from])
    again = shuffled.match()

    def people(lists, person):
        rows = pd.concat(lists, names=["list"]).reset_index(level=0).astype(object).fillna("")
        text = rows.astype(str).agg("|".join, axis=1).to_numpy()
        return sorted(zip(person.tolist(), text, strict=True))

    assert people(shuffled.lists, again.person) == people(frames, matches.person)
    assert again.quality == matches.quality


def test_the_number_of_workers_and_size_of_chunks_change_nothing(bare, monkeypatch):
    case, matches = bare
    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    monkeypatch.setattr(grouping, "CHUNK", 20_000)
    again = case.match()
    assert np.array_equal(again.person, matches.person)
    assert np.array_equal(again.doubt.draws, matches.doubt.draws)


def test_one_surname_for_all_keeps_the_pairs_bounded(invent):
    case = invent(15_000, fields=FIELDS)
    case.lists = {name: frame.assign(surname="Tabrizi") for name, frame in case.lists.items()}
    matches = case.match()
    assert matches.quality.pairs_compared < 150 * len(case.truth)
    assert min(case.precision_and_recall(matches)) > 0.9


def test_thousands_of_identical_rows_keep_the_pairs_bounded(crowd):
    copies = pd.DataFrame([person("Golestaneh", "Parviz", "Yadollah", "M", "1941-03-17")] * 5_000)
    matches = type(crowd)({"a": copies}, np.zeros(5_000, int)).match()
    assert matches.quality.pairs_compared < 10 * len(copies)
    assert matches.too_weak


def test_a_row_pasted_thousands_of_times_is_one_person(crowd):
    pasted = pd.concat([crowd.lists["a"], crowd.lists["a"].iloc[[0] * 3_000]])
    matches = type(crowd)({"a": pasted}, None).match()
    assert set(matches.person[-3_000:]) == {matches.person[0]}


def test_fields_that_tell_nothing_are_learnt_to_be_so(crowd):
    rng = np.random.default_rng(0)
    junk = dict.fromkeys(["ward", "desk", "batch"], "category")
    lists = {
        name: frame.assign(**{column: rng.integers(50, size=len(frame)) for column in junk})
        for name, frame in crowd.lists.items()
    }
    case = type(crowd)(lists, crowd.truth)
    assert min(case.precision_and_recall(case.match(fields=junk))) > 0.98


@pytest.mark.parametrize("rows", [1, 2, 3])
def test_a_list_of_next_to_nobody(crowd, rows):
    case = type(crowd)({"a": crowd.lists["a"].head(rows)}, np.arange(rows))
    assert sorted(case.match().person) == list(range(rows))
