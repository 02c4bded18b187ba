import pytest

from linkcrc.cli import main
from linkcrc.simulation import simulate


@pytest.fixture(scope="session")
def invented():
    return simulate(400, capture=(0.8, 0.6), seed=3)


@pytest.fixture
def folder(invented, tmp_path, monkeypatch):
    """The working folder, which holds a.csv, b.csv and study.yaml."""
    invented.write(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command(capsys):
    """Runs linkcrc, and gives its exit status, its output and its errors."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, *capsys.readouterr()

    return run
