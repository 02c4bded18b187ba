"""Every row is accounted for, and what looks wrong is said without quoting it."""

import hashlib

import numpy as np
import pandas as pd
import pytest

from linkcrc.sources import read_records


def invented(count, seed, **columns):
    letters = np.random.default_rng(seed).choice(list("abdeiklmnorstz"), (count, 7))
    return pd.DataFrame({"surname": ["".join(name) for name in letters], **columns})


@pytest.fixture
def warnings_of(rules):
    return lambda **lists: "\n".join(read_records(lists, rules).warnings)


def test_every_row_is_a_record_or_counted(saved, read, rows):
    path = saved(
        "surname,sex,dob\nDarvar,F,1963-04-25\n\n,,\nsurname,sex,dob\n"
        'unknown,M,\n"Tal\nvand",?,someday\nTotal,,3\n'
    )
    records = read(path)
    assert records.row.tolist() == [1, 2, 3, 4]
    assert records.line.tolist() == [2, 4, 6, 7]
    assert records.set_aside.codes.tolist() == [-1, 0, 1, -1]
    assert rows(records, "surname") == ["Darvar", None, None, "Tal vand"]
    (file,) = records.inputs
    assert file.skipped == {"repeated header": 1, "total or note under the table": 1}
    assert file.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()
    born = next(row for row in records.profile if row.field == "birth_date")
    assert (born.column, born.rows, born.missing, born.unreadable) == ("dob", 4, 2, 1)
    assert "someday" not in repr((records.warnings, records.profile, records.inputs))


def test_lists_linked_elsewhere_need_nothing_to_compare(rules):
    lists = {
        "a": pd.DataFrame({"key": [1, 2], "surname": ["A", ""]}),
        "b": pd.DataFrame({"key": [2]}),
    }
    records = read_records(lists, rules, linked_elsewhere=True)
    assert records.set_aside.codes.tolist() == [-1, -1, -1]


def test_compared_fields(read):
    frame = invented(2, 0, id=[1, 2], gender="F", InciD="2008", ward="A", Postcode="51 33")
    records = read(frame, fields={"postcode": "code", "gender": "ignore"})
    assert records.compared == ("surname", "postcode")
    assert set(records.columns) == {"record_id", "surname", "sex", "event_date", "ward", "postcode"}


def test_codes_do_not_depend_on_the_order_of_rows_or_lists(rules):
    one, other = invented(20, 0, province=["X", "x"] * 10), invented(20, 1, province="Y")
    forward = read_records({"a": one, "b": other}, rules)
    backward = read_records({"b": other[::-1], "a": one[::-1]}, rules)
    for name, column in forward.columns.items():
        assert column.values.tolist() == backward.columns[name].values.tolist()
        assert column.codes.tolist() == backward.columns[name].codes[::-1].tolist()


def test_a_row_with_surplus_cells_is_kept_and_named(saved, read):
    records = read(saved("surname,age\nDarvar,45\nTalvand, Jr,61\n"))
    assert len(records) == 2
    assert "row 3: there are more cells" in records.warnings[0]


def test_like_lists_give_no_warning(warnings_of):
    shared = {"province": ["X", "Y"] * 50, "InciD": np.repeat([2008, 2009], 50)}
    assert not warnings_of(a=invented(100, 0, **shared), b=invented(100, 1, **shared))


def test_different_periods(warnings_of):
    longer = invented(100, 1, InciD=np.repeat([2008, 2009], 50))
    assert "different periods" in warnings_of(a=invented(100, 0, InciD=2008), b=longer)


def test_different_places(warnings_of):
    one = invented(100, 0, province="X")
    assert "different places" in warnings_of(a=one, b=invented(100, 1, province=["X", "Y"] * 50))
    assert "share no value" in warnings_of(a=one, b=invented(100, 1, province="Y"))


def test_a_copy_is_noticed_when_sorted_or_cut(warnings_of):
    original = invented(100, 0, age=np.arange(100) % 80)
    assert "copy" in warnings_of(a=original, b=original.sort_values("surname")[:60])
    assert "copy" in warnings_of(a=[original, original])
    assert "copy" not in warnings_of(a=original[:70], b=original[30:])


def test_suspiciously_common_values(read):
    frame = invented(400, 0, dob=pd.date_range("1950-01-02", periods=400, freq="29D"))
    frame.loc[:39, "surname"] = "Patient"
    frame.loc[:29, "dob"] = pd.to_datetime([f"{1930 + year}-01-01" for year in range(30)])
    records = read(frame)
    assert [row.suspicious for row in records.profile] == [40, pytest.approx(30, abs=2)]
    assert len(records.warnings) == 1
    assert "Patient" not in records.warnings[0]


@pytest.mark.parametrize("name", ["????", "محمدی".encode().decode("cp1252")])
def test_names_lost_to_an_encoding(warnings_of, name):
    assert "CSV UTF-8" in warnings_of(a=pd.DataFrame({"surname": [name, "Darvar"]}))
