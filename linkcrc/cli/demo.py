"""linkcrc demo: write out the demo study, and run it."""

from pathlib import Path
from typing import Annotated

import typer

from linkcrc.cli.run import run


def demo(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FOLDER", help="Folder to write into.")
    ] = Path("demo"),
) -> None:
    """Write out three lists of invented people, and run the study on them."""
    from linkcrc.study.demo import write_demo

    total = write_demo(output)
    typer.echo(f'> linkcrc run "{output / "study.yaml"}" -o "{output / "results"}"\n')
    run([output / "study.yaml"], output / "results")
    typer.echo(f"These people are invented, so the true total is known: {total:,}.")
