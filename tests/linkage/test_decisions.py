import numpy as np
import pytest


def test_decisions_hold_in_the_result_and_in_every_draw(bare):
    case, before = bare
    link = before.pairs[before.pairs["probability"] > 0.99].iloc[0]
    strangers = (5, len(case.truth) - 5)
    after = case.match(decided=[(link["left"], link["right"], 0), (*strangers, 1)])
    for labels in [after.person[after.doubt.records], *after.doubt.draws]:
        person = after.person.copy()
        person[after.doubt.records] = -1 - labels
        assert person[link["left"]] != person[link["right"]]
        assert person[strangers[0]] == person[strangers[1]]
    assert (after.pairs[["left", "right"]] == list(strangers)).all(axis=1).any()


def test_contradictory_decisions_are_reported_and_not_applied(invent):
    case = invent(300)
    matches = case.match(decided=[(0, 1, 1), (1, 2, 1), (0, 2, 0), (10, 11, 1)])
    assert "3 review decisions contradict" in matches.warnings[0]
    assert "a row 1, a row 2, a row 3" in matches.warnings[0]
    assert len(set(matches.person[:3])) == 3
    assert matches.person[10] == matches.person[11]


def answers(matches, same):
    sample = matches.pairs[matches.pairs["audit"]]
    return np.column_stack([sample["left"], sample["right"], same(sample)])


def test_a_truthful_audit_gives_the_true_error_rates(bare):
    case, before = bare
    truthful = answers(before, lambda p: case.truth[p["left"]] == case.truth[p["right"]])
    after = case.match(decided=truthful, audit=True)
    precision, recall = case.precision_and_recall(after)
    assert after.quality.audited == len(truthful)
    assert after.quality.precision == pytest.approx(precision, abs=0.03)
    assert after.quality.recall == pytest.approx(recall, abs=0.015)
    assert np.array_equal(answers(after, lambda p: p["linked"])[:, :2], truthful[:, :2])


def test_audit_answers_replace_the_models_error_rates(bare):
    case, before = bare
    one_in_four_false = answers(before, lambda p: p["linked"] & (np.arange(len(p)) % 4 > 0))
    after = case.match(decided=one_in_four_false, audit=True)
    assert after.quality.precision == pytest.approx(0.75, abs=0.12)
    assert after.doubt.unseen_links[:, 0, 1].mean() < -0.1 * before.pairs["linked"].sum()
    assert case.match(decided=one_in_four_false).quality.precision > 0.97
