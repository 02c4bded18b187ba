"""linkcrc init: write a commented study file from what the lists hold."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    lists: Annotated[list[Path], typer.Argument(metavar="LIST...", help="A file for each list.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The study file to write, or its folder.")
    ] = Path("study.yaml"),
    rules: Annotated[
        str | None, typer.Option(help="A rule pack; by default, one for the names' script.")
    ] = None,
) -> None:
    """Write a commented study file from what the lists hold."""
    from linkcrc.errors import InputError
    from linkcrc.files import output_folder
    from linkcrc.study.init import draft_study

    if output.is_dir() or not output.suffix:
        output /= "study.yaml"
    if output.exists():
        raise InputError(f"{output} already exists. Name another file with -o, or delete it.")
    draft = draft_study(lists, output.parent, rules)
    with output_folder(output.parent) as out:
        out.write_text(output.name, draft.text)
    typer.echo(f"Wrote {output}. Open it, and check which column was taken for what.")
    for warning in draft.warnings:
        typer.echo(f"Warning: {warning}", err=True)
    for question in draft.questions:
        typer.echo(f"To settle first: {question}")
    typer.echo(f'Next: linkcrc run "{output}" -o results')
