"""Extending packs, rule files saved in other ways, and faulty or hostile ones."""

import re

import pytest

from linkcrc import InputError, load_rules

OWN = "# mine\nextends: persian\ntitles: [استاد, سرکار, Ostad]\nlevels:\n  one_typo: 1.5\n"
GREEK = """
scripts:
  greek:
    readings: {α: {a: 0}, ι: {i: 0}, κ: {k: 0}, ν: {n: 0}, ο: {o: 0}, σ: {s: 0}, μπ: {b: 0},
               μ: {m: 0}, π: {p: 0}}
"""


def faults(path):
    with pytest.raises(InputError) as error:
        load_rules(path)
    return str(error.value)


def test_a_short_file_adds_to_the_pack_it_extends(rule_file, level):
    rules = load_rules(rule_file(OWN))
    assert not level("persian", "Ostad Karim", "Karim").same_name
    assert level(rules, "Ostad Karim", "حاجی کریم").same_name
    assert rules.name == "own"
    assert "نام پدر" in rules.headers["father_name"]


def test_words_can_be_removed_and_costs_changed(rule_file, level):
    rules = load_rules(rule_file("extends: persian\nremove: [Mir]\nalike: {e i: 0.1}"))
    assert level(rules, "Mir Karim", "Karim").name == "part dropped"
    assert level(rules, "Ghasem", "Qasim").same_name


def test_blocking_is_replaced_whole(rule_file):
    rules = load_rules(rule_file("blocking:\n- [surname, age]\n- national_id"))
    assert rules.blocking == (("surname", "age"), ("national_id",))


def test_a_file_can_add_a_script(rule_file, level):
    rules = load_rules(rule_file(GREEK))
    assert level(rules, "Νίκος", "Nikos").name == "other spelling"
    assert level(rules, "Μπάκας", "Bakas").name == "other spelling"
    assert rules.advice(["Νίκος"]) is None


def test_two_scripts_meet_through_their_readings(rule_file, level):
    rules = load_rules(rule_file("extends: [cyrillic, persian]"))
    assert level(rules, "Карим", "کریم").same_name
    assert not level(rules, "Карим", "رحیم").same_name


def test_a_file_extends_its_neighbour(rule_file, level):
    rule_file(OWN, "base.yaml")
    assert level(load_rules(rule_file("extends: base.yaml")), "استاد کریم", "Karim").same_name


@pytest.mark.parametrize(
    "saved",
    [
        OWN.encode("utf-8-sig"),
        OWN.encode("utf-16"),
        OWN.encode("utf-16-be"),
        OWN.encode("cp1256"),
        OWN.replace("\n", "\r\n"),
        OWN.replace("\n", "\r"),
        OWN.replace("  one", "\tone"),
        OWN.replace("  one", "\xa0\xa0one"),
        OWN.replace("extends: persian", "Extends: “Persian”").replace("one_typo", "One typo"),
        OWN.replace("[استاد, سرکار, Ostad]", "استاد، Ostad"),
        OWN.replace("1.5", "۱٫۵"),
        OWN.replace("1.5", "1,5"),
        f"---\nformat: 1\n{OWN}suffixes:\n...\n",
    ],
)
def test_files_saved_in_other_ways_mean_the_same(rule_file, level, saved):
    rules = load_rules(rule_file(saved))
    assert level(rules, "استاد کریم", "Karim").same_name
    assert "`one_typo`, 1.5)" in rules.explain("Rostami", "Rostabi")


@pytest.mark.parametrize(("title", "page"), [("Señor", "cp1252"), ("товарищ", "cp1251")])
def test_other_code_pages(rule_file, level, title, page):
    rules = load_rules(rule_file(f"titles: [{title}]".encode(page)))
    assert level(rules, f"{title} Lopez", "Lopez").same_name


def test_words_that_yaml_would_take_for_booleans_stay_words(rule_file):
    rules = load_rules(rule_file("unknown: [no, on, y, null, 007]"))
    assert rules.unknown[-5:] == ("no", "on", "y", "null", "007")


def test_all_faults_come_at_once_with_their_lines(rule_file):
    text = """extends: persain
titels: [dr]
alike:
  a e: 7
  (a+)+$: 0.1
headers: {surnme: [family]}
matching:
  method: determinstic
  rules:
    - {fields: [surname, age], agree: 3}
titels: [mr]
"""
    message = faults(rule_file(text))
    assert re.findall(r"line (\d+):", message) == ["1", "2", "4", "5", "6", "8", "10", "11"]
    for meant in ("persian", "titles", "surname", "deterministic"):
        assert f"Did you mean `{meant}`?" in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("titles: [dr\nsuffixes: [a]", "line 1: this is not valid YAML"),
        ('extends: "C:\\Users\\me.yaml"', "single quotes"),
        ("titles: !!python/object/apply:os.getcwd []", "tags"),
        ("titles: " + "[" * 100_000, "nested at most 20 deep"),
        ("titles: &a [*a]", "line 1"),
        ("titles: [a]\n---\ntitles: [b]", "second document"),
        ("format: 2", "Upgrade"),
        ("just some words", "key: value"),
        ("#" * 2_000_001, "at most 2,000,000 bytes"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00\xff\xfe\x91", "UTF-8"),
        ("matching:\n  method: both", "line 2: matching.method: this method needs `rules`"),
        ("fold: {a: bb, b: aa}", "itself folded"),
        ("titles: [استاد]".encode("cp1256"), "Save it as UTF-8"),  # reads as Cyrillic too
        ("# nothing yet", "is empty"),
        ("\ufeff#\ntitles: [a".encode() + b"\xff]", "line 2"),
        ("extends: common", "no `skeleton`"),
        ("skeleton:" + "".join(f"\n {c}: {c}" for c in "abcdefghijklmnop"), "at most 15 classes"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_faulty_files_are_refused_with_the_cause(rule_file, content, cause):
    assert cause in faults(rule_file(content))


def test_aliases_cannot_blow_up(rule_file):
    lines = ["k0: &k0 [a, a, a, a, a, a, a, a, a, a]"]
    lines += [f"k{n}: &k{n} [{', '.join([f'*k{n - 1}'] * 10)}]" for n in range(1, 12)]
    assert "at most 200,000 values" in faults(rule_file("\n".join(lines)))


def test_a_circle_of_extends_is_refused(rule_file):
    rule_file("extends: own.yaml", "other.yaml")
    assert "own.yaml -> other.yaml -> own.yaml" in faults(rule_file("extends: other.yaml"))


def test_a_missing_pack_is_named(tmp_path):
    assert "Did you mean `persian`?" in faults("persan")
    assert "no rule file" in faults(tmp_path / "absent.yaml")
