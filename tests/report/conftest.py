import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest

import linkcrc
from linkcrc.simulation import simulate

MARKUP = "</script><img src=x onerror=alert(1)>"
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="session")
def markup() -> str:
    return MARKUP


@pytest.fixture(scope="session")
def first_run(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A study with poor identifiers, and markup wherever a user can put it, run into `out`."""
    folder = tmp_path_factory.mktemp("study")
    lists = simulate(700, capture=(0.7, 0.6), scripts=["latin", "persian"], noise=2.5, seed=3).lists
    for name, frame in lists.items():
        frame["province"] = frame["province"].where(frame.index % 2 == 0, f"$x$ {MARKUP}")
        frame[f"note {MARKUP}"] = "=1+1"
        frame["nickname"] = MARKUP if name == "a" else ""
        frame.to_csv(folder / f"{name}.csv", index=False, encoding="utf-8")
    study = (
        f"title: '{MARKUP}'\nrules: persian\nby: [province]\nfields: {{nickname: name}}\n"
        "sources: {'<i>north</i>': a.csv, ثبت ملی: b.csv}\n"
    )
    (folder / "study.yaml").write_text(study, encoding="utf-8")
    linkcrc.run(folder / "study.yaml").write(folder / "out")
    return folder


@pytest.fixture
def study(first_run: Path, tmp_path: Path) -> Path:
    """A copy of `first_run` that a test may change."""
    return Path(shutil.copytree(first_run, tmp_path / "study"))


@pytest.fixture(scope="session")
def chromium() -> Iterator[object]:
    if not (program := shutil.which("chromium")):
        pytest.skip("needs Chromium on PATH (Debian's package `chromium`)")
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET_CHROMIUM)


@pytest.fixture
def browser(chromium) -> Iterator[object]:
    """A fresh profile. The test fails on any script error, alert or request beyond the disk."""
    context, trouble = chromium.new_context(), []
    context.on("weberror", lambda error: trouble.append(error.error))
    context.on("console", lambda message: trouble.append(message.text))
    context.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    context.on("request", lambda sent: sent.url.startswith("http") and trouble.append(sent.url))
    yield context
    context.close()
    assert not trouble
