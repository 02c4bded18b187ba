"""linkcrc compare: show step by step how two names are compared."""

from typing import Annotated

import typer


def compare(
    left: Annotated[str, typer.Argument(metavar="NAME", help="A name; quote it if it has spaces.")],
    right: Annotated[str, typer.Argument(metavar="NAME", help="The other name.")],
    rules: Annotated[str, typer.Option(help="A rule pack, or a rule file.")] = "generic",
) -> None:
    """Show step by step how two names are compared, and which rules fired."""
    from linkcrc.names import load_rules

    pack = load_rules(rules)
    typer.echo(pack.explain(left, right))
    if advice := pack.advice([left, right]):
        typer.echo(f"Warning: {advice}", err=True)
