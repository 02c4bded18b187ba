import json
from itertools import combinations

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linkcrc
from linkcrc import InputError
from linkcrc.cli import main
from linkcrc.resources import shipped
from linkcrc.simulation import evaluate, simulate

pytestmark = pytest.mark.filterwarnings("ignore::linkcrc.LinkcrcWarning")


def labelled(column, **lists):
    rows = [(name, row + 1, who) for name, ids in lists.items() for row, who in enumerate(ids)]
    return pd.DataFrame(rows, columns=["source", "row", column])


TRUTH = labelled("true_id", a="1234", b="1235")
FOUND = labelled("person_id", a="wxyz", b="wxvz")  # misses person 3, and joins 4 with 5


def test_a_worked_example_from_a_folder(tmp_path, capsys):
    FOUND.to_csv(tmp_path / "records.csv", index=False)
    TRUTH.to_csv(tmp_path / "truth.csv", index=False)
    files = {
        "truth.json": '{"total": 8}',
        "links.csv": "left_source,left_row,right_source,right_row,probability\n"
        "a,1,b,1,1\na,2,b,2,0.7\na,4,b,4,0.6\na,3,b,3,0.1\n",
        "results.json": '{"estimate": {"total": 6, "low": 5, "high": 7},'
        ' "provenance": {"settings": {"method": "petersen"}}}',
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(SystemExit, match="0"):
        main(["evaluate", str(tmp_path), str(tmp_path / "truth.csv"), "--json"])
    scores = json.loads(capsys.readouterr().out)
    assert [scores[key] for key in ("precision", "recall", "f1")] == pytest.approx([2 / 3] * 3)
    assert (scores["persons"], scores["true_persons"]) == (5, 5)
    assert (scores["error"], scores["covered"]) == (-0.25, False)
    assert scores["perfect_total"] == pytest.approx(4 * 4 / 3)
    assert [list(band.values()) for band in scores["calibration"]] == [
        [0.05, 0.2, 1, 0.1, 1],
        [0.5, 0.8, 2, pytest.approx(0.65), 0.5],
        [0.99, 1, 1, 1, 1],
    ]
    assert "8, OUTSIDE the interval" in repr(evaluate(tmp_path, tmp_path / "truth.csv"))
    assert evaluate(tmp_path, TRUTH, total=6).covered


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)), min_size=1, max_size=12))
def test_scores_agree_with_counting_every_pair(records):
    found, true = zip(*records, strict=True)
    scores = evaluate(labelled("person_id", a=found), labelled("true_id", a=true)[::-1])
    pairs = [(one[0] == other[0], one[1] == other[1]) for one, other in combinations(records, 2)]
    linked, same = [s for is_linked, s in pairs if is_linked], [k for k, s in pairs if s]
    assert scores.precision == (sum(linked) / len(linked) if linked else None)
    assert scores.recall == (sum(same) / len(same) if same else None)


def test_records_set_aside_are_not_one_person():
    scores = evaluate(labelled("person_id", a=["NA", "NA", ""]), labelled("true_id", a="112"))
    assert (scores.persons, scores.recall, scores.precision) == (3, 0, None)
    assert "nothing was linked" in repr(scores)


def test_a_partial_truth_scores_only_its_records():
    scores = evaluate(FOUND, TRUTH[TRUTH["row"] <= 2])
    assert (scores.records, scores.records_without_truth, scores.f1) == (4, 4, 1)


@pytest.mark.parametrize(
    ("truth", "message"),
    [
        (TRUTH.replace("b", "deaths"), "row 5, column 'source'.*Call them a, b"),
        (TRUTH.assign(row=TRUTH["row"] - 1), "1 is the first row"),
        (TRUTH.assign(row=TRUTH["row"] + 1), "no such record"),
        (pd.concat([TRUTH, TRUTH]), "listed twice"),
        (TRUTH.drop(columns="true_id"), "no column 'true_id'"),
        (TRUTH.assign(true_id=None), "no record a true_id"),
    ],
)
def test_a_truth_that_does_not_fit_is_explained(truth, message):
    with pytest.raises(InputError, match=message):
        evaluate(FOUND, truth)


def test_perfect_links_cost_nothing():
    invented = simulate(600, capture=(0.7, 0.5, 0.4))
    clusters = invented.truth.rename(columns={"true_id": "person_id"})
    scores = evaluate(linkcrc.run(invented.lists, links=clusters), invented)
    assert (scores.f1, scores.true_total) == (1, 600)
    assert scores.linkage_error == pytest.approx(0, abs=1e-6)


def test_the_demo_finds_its_true_total(tmp_path):
    demo = shipped("fixtures") / "demo"
    result = linkcrc.run(demo / "study.yaml")
    result.write(tmp_path)
    scores = evaluate(tmp_path, demo / "truth.csv")
    assert scores.f1 > 0.97
    assert scores.covered
    assert repr(scores) == repr(evaluate(result, demo / "truth.csv"))
