import pytest

from linkcrc.names import load_rules
from linkcrc.sources import read_records


@pytest.fixture(scope="session")
def rules():
    return load_rules("generic")


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes as a file, and give its path."""

    def save(content, name="list.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture(scope="session")
def rows():
    """The value of every record in a field, with None for a missing one."""

    def values(records, field):
        column = records.columns[field]
        return [column.values[code] if code >= 0 else None for code in column.codes]

    return values


@pytest.fixture(scope="session")
def read(rules):
    """Read one list, with the settings of a study file's source."""

    def read_one(path, fields=None, **settings):
        return read_records({"list": {"path": path, **settings}}, rules, fields=fields)

    return read_one
