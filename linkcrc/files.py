"""Writing results: all of them or none, never over an input, and private where they must be."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from linkcrc.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Output:
    """Files on their way into `folder`. A name may hold a subfolder, as in "figures/flow.svg"."""

    folder: Path
    staging: Path

    def write_bytes(self, name: str, data: bytes, *, private: bool = False) -> None:
        with self._create(name, private) as file:
            file.write(data)

    def write_text(self, name: str, text: str, *, private: bool = False) -> None:
        self.write_bytes(name, text.encode("utf-8"), private=private)

    def write_csv(
        self, name: str, columns: "pd.DataFrame | Mapping[str, Any]", *, private: bool = False
    ) -> None:
        """Write a table for Excel. Categorical columns are the fastest."""
        from linkcrc.csvfile import csv_chunks

        with self._create(name, private) as file:
            file.writelines(csv_chunks(columns))

    @contextmanager
    def _create(self, name: str, private: bool) -> Iterator[BinaryIO]:
        path = self.staging / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600 if private else 0o666)
        if private:
            _restrict_on_windows(path)
        with path.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())  # a full disk may show only now


def _restrict_on_windows(path: Path) -> None:
    """Windows ignores file modes, so leave the owner (S-1-3-4) alone on the access list."""
    if sys.platform == "win32":
        icacls = Path(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "icacls.exe")
        with suppress(OSError):  # memory sticks have no access lists
            command = [str(icacls), str(path), "/inheritance:r", "/grant:r", "*S-1-3-4:F"]
            subprocess.run(command, capture_output=True, check=False)


@contextmanager
def output_folder(
    folder: str | os.PathLike[str],
    *,
    protect: Iterable[str | os.PathLike[str]] = (),
    replaces: Iterable[str] = (),
) -> Iterator[Output]:
    """Collect files, and put them into `folder` together when the block ends without an error.

    No file in `protect` is overwritten or removed. Files that match a pattern in `replaces` are
    the results of an earlier run, and go even if this one does not write them again.
    """
    folder = Path(folder)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Name a folder for the results.")
    created = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not mkdtemp: on Windows its files would all inherit owner-only access.
        work = folder / f".unfinished-{os.urandom(4).hex()}"
        staging = work / "new"
        try:
            staging.mkdir(parents=True)
            yield Output(folder, staging)
            _publish(work, folder, [Path(path) for path in protect], replaces)
            shutil.rmtree(work / "old", ignore_errors=True)
        finally:
            shutil.rmtree(staging, ignore_errors=True)
            _remove_if_empty([*sorted(work.rglob("*"), reverse=True), work, *created])
    except OSError as error:
        raise InputError(
            f"The results could not be written to {folder}: {error.strerror or error}. "
            "Close any of them that is open in Excel, check that the disk has room, "
            "or choose another folder. Earlier results are unchanged."
        ) from error


def _remove_if_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


def _publish(work: Path, folder: Path, protect: list[Path], replaces: Iterable[str]) -> None:
    """Move the old files out and the new ones in; undo every move if one of them fails."""
    staging = work / "new"
    new = sorted(path.relative_to(staging) for path in staging.rglob("*") if path.is_file())
    for name in new:
        if _is_among(folder / name, protect):
            raise InputError(
                f"{folder / name} is an input, and a result of that name would overwrite it. "
                "Choose another output folder, or rename the file."
            )
        if (folder / name).is_dir():
            raise InputError(f"{folder / name} is a folder. Choose another output folder.")
    stale = (path for pattern in replaces for path in folder.glob(pattern))
    old = {path.relative_to(folder) for path in stale if not _is_among(path, protect)}
    leaving = [name for name in sorted(old.union(new)) if (folder / name).is_file()]
    moves = [(folder / name, work / "old" / name) for name in leaving]
    moves += [(staging / name, folder / name) for name in new]
    begun = []
    try:
        for origin, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            begun.append((origin, target))
            origin.replace(target)
    except BaseException:
        for origin, target in reversed(begun):
            if not origin.exists():
                target.replace(origin)
        raise


def _is_among(path: Path, others: list[Path]) -> bool:
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)
