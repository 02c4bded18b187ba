import pandas as pd
import pytest

import linkcrc

pytestmark = pytest.mark.filterwarnings("ignore::linkcrc.LinkcrcWarning")

COLUMNS = ["surname", "given_name", "father_name", "age"]


def persons(rows, rules, columns=COLUMNS):
    linkage = linkcrc.link({"a": pd.DataFrame(rows, columns=columns)}, rules=rules)
    return pd.factorize(linkage.matches.person)[0].tolist()


def pack(folder, matching):
    path = folder / "protocol.yaml"
    path.write_text(f"extends: persian\nmatching: {matching}\n", encoding="utf-8")
    return path


def test_three_of_four_must_agree(tmp_path):
    rule = f"{{fields: [{', '.join(COLUMNS)}], agree: 3, agree_if_missing: 2, age_within: 1}}"
    rows = [
        ("Sohrabi", "Nader", "Jalal", "50"),
        ("سهرابی", "نادر", "کاظم", "51"),
        ("Sohrabi", "Babak", "Yunes", "50"),
        ("Tavakoli", "Shirin", "", ""),
        ("Tavakkoli", "Shirin", "Majid", "33"),
        ("Rostami", "Pari", "", "20"),
        ("Rostami", "Pari", "Akbar", "70"),
    ]
    rules = pack(tmp_path, f"{{method: deterministic, rules: [{rule}]}}")
    assert persons(rows, rules) == [0, 0, 1, 2, 2, 3, 4]


def test_first_letters_may_stand_for_a_name(tmp_path):
    rule = "{fields: [surname, given_name], first_letters: {surname: 4}}"
    rows = [
        ("Sohrabi", "Nader", "", ""),
        ("Sohrevardi", "Nader", "", ""),
        ("Soltani", "Nader", "", ""),
    ]
    assert persons(rows, pack(tmp_path, f"{{method: deterministic, rules: [{rule}]}}")) == [0, 0, 1]


def test_rules_go_ahead_of_the_model_and_a_reviewer_ahead_of_both(invent, tmp_path):
    fields = ("surname", "given_name", "father_name", "age", "national_id")
    case = invent(500, fields=fields).adding(
        ("a", 1, dict(zip(fields, ("Sohrabi", "Nader", "Jalal", "50", "4410027716"), strict=True))),
        ("b", 1, dict(zip(fields, ("Rostami", "Pari", "Akbar", "20", "4410027716"), strict=True))),
    )
    rules = pack(tmp_path, "{method: both, rules: [{fields: [national_id]}]}")
    matches = case.match(rules)
    assert len(case.persons_of(matches, 1)[0]) == 1
    assert min(case.precision_and_recall(matches)) > 0.97
    overruled = case.match(rules, decided=[(*(case.truth == -1).nonzero()[0], 0)])
    assert len(case.persons_of(overruled, 1)[0]) == 2


def test_rules_that_need_absent_fields_are_refused(tmp_path):
    rules = pack(tmp_path, "{method: deterministic, rules: [{fields: [national_id]}]}")
    with pytest.raises(linkcrc.InputError, match="national_id"):
        persons([("Sohrabi", "Nader", "Jalal", "50")] * 2, rules)
