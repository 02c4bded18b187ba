"""linkcrc schema: the JSON Schema of a study file or a rule file."""

import json
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from linkcrc.errors import InputError


class Kind(StrEnum):
    STUDY = "study"
    RULES = "rules"


def schema(
    kind: Annotated[Kind, typer.Argument(case_sensitive=False, help="The kind of file.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="File to write, instead of printing."),
    ] = None,
) -> None:
    """Give the JSON Schema with which an editor completes study or rule files."""
    from linkcrc.study.schemas import json_schema

    text = json.dumps(json_schema(kind), indent=2)
    if output is None:
        typer.echo(text)
        return
    if output.suffix.lower() != ".json":  # above all, not over the study file itself
        raise InputError(f"{output}: a schema is a .json file. Try -o {kind}.schema.json.")
    output.write_text(text + "\n", encoding="utf-8")
    typer.echo(f"Wrote {output}. To use it, begin the YAML file beside it with this line:")
    typer.echo(f"# yaml-language-server: $schema={output.name}")
