"""Copies the shipped demo study to where a user can open and change it."""

import json
from pathlib import Path

from linkcrc.errors import InputError
from linkcrc.files import output_folder
from linkcrc.resources import shipped


def write_demo(folder: Path) -> int:
    """Write the demo's files into `folder`, and return its true total."""
    origin = shipped("fixtures") / "demo"
    files = {path.name: path.read_bytes() for path in sorted(origin.iterdir()) if path.is_file()}
    for name, content in files.items():
        if (folder / name).is_file() and (folder / name).read_bytes() != content:
            raise InputError(
                f"{folder / name} is not the demo's own file, and would be overwritten. "
                "Choose another folder with -o, or use `linkcrc run` on the study as it stands."
            )
    with output_folder(folder) as output:
        for name, content in files.items():
            output.write_bytes(name, content)
    return int(json.loads(files["truth.json"])["total"])
