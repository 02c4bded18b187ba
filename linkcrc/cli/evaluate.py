"""linkcrc evaluate: score a run against the truth."""

import json
from pathlib import Path
from typing import Annotated

import typer


def evaluate(
    results: Annotated[
        Path, typer.Argument(help="A run's output folder, or a table with source, row, person_id.")
    ],
    truth: Annotated[Path, typer.Argument(help="A table with source, row and true_id.")],
    total: Annotated[
        int | None,
        typer.Option(help="The true total; by default, that in a .json file named as the truth."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the scores as JSON.")] = False,
) -> None:
    """Score a linkage and its total against the truth."""
    from linkcrc import simulation

    scores = simulation.evaluate(results, truth, total=total)
    typer.echo(json.dumps(scores.to_dict(), indent=2) if as_json else repr(scores))
