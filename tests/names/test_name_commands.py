import re
from pathlib import Path
from textwrap import dedent

import pytest

from linkcrc.cli import main

PACKS = ["arabic", "cyrillic", "generic", "ghojazadeh-2013", "persian"]
MANUAL = Path(__file__).parents[2] / "docs" / "rule-packs.md"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code or 0, "".join(capsys.readouterr())

    return run


def test_packs_are_listed(command):
    status, text = command("rules")
    assert status == 0
    assert all(name in text for name in PACKS)


@pytest.mark.parametrize("name", PACKS)
def test_a_copied_pack_passes_its_check_and_is_never_overwritten(command, name):
    assert command("rules", "copy", name)[0] == 0
    status, text = command("rules", "check", f"my-{name}.yaml")
    assert (status, "no faults" in text) == (0, True)
    status, text = command("rules", "copy", name)
    assert (status, "already exists" in text) == (1, True)


def test_the_check_gives_failed_examples_and_idle_rules_with_their_lines(command, rule_file):
    path = rule_file(
        """extends: persian
titles: [dr prof]
blocking: [surnme]
examples:
  same:
    - [Ali, علی]
    - [Hasan, Hossein]
  different:
    - [Nouri, Noori]
scripts:
  persian:
    readings: {ڤ: {v: 0}}
"""
    )
    status, text = command("rules", "check", path)
    assert status == 1
    assert re.findall(r"line (\d+):", text) == ["2", "3", "7", "9", "12"]


def test_compare_shows_the_rules_that_fired(command):
    status, text = command("compare", "Seyyed Ghasem", "قاسم", "--rules", "persian")
    assert status == 0
    for shown in ("seyyed (titles)", "readings: ق gh", "unwritten: e", "other spelling"):
        assert shown in text


def test_compare_gives_the_manuals_lines(command):
    printed = command("compare", "Qasim", "قاسم", "--rules", "persian")[1].replace("\u200e", "")
    shown = MANUAL.read_text("utf-8").split("    ...\n")[1].split("\n\nThe rule")[0]
    assert dedent(shown) in printed


def test_compare_names_a_better_pack(command):
    assert "`cyrillic` would do better" in command("compare", "Ivan", "Иван")[1]


def test_the_manuals_rule_files_pass_their_check(command, rule_file):
    files = re.findall(r"^```yaml\n(.*?)^```", MANUAL.read_text("utf-8"), re.M | re.S)
    assert files
    for text in files:
        status, printed = command("rules", "check", rule_file(text))
        assert status == 0, printed
