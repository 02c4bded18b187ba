from functools import cache

import pytest

from linkcrc import load_rules

shipped_rules = cache(load_rules)


@pytest.fixture(scope="session")
def pack():
    """A shipped pack by name, loaded once."""
    return shipped_rules


@pytest.fixture(scope="session")
def level():
    """The level at which two names agree, under a shipped pack's name or loaded rules."""

    def level(rules, one, other):
        rules = shipped_rules(rules)
        names = rules.prepare([one, other])
        forth, back = names.level(names.clean, names.clean[::-1])
        assert forth == back
        return rules.levels[forth]

    return level


@pytest.fixture
def rule_file(tmp_path):
    """Writes a rule file, from text or from bytes."""

    def write(content, name="own.yaml"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))
        return path

    return write
