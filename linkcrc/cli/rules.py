"""linkcrc rules: list the rule packs, copy one out to edit, or check one."""

from pathlib import Path
from typing import Annotated

import typer

rules = typer.Typer(rich_markup_mode=None)


@rules.callback(invoke_without_command=True)
def _list_by_default(context: typer.Context) -> None:
    """List the rule packs, copy one out to edit, or check one."""
    if context.invoked_subcommand is None:
        list_packs()


@rules.command("list")
def list_packs() -> None:
    """List the packs that come with linkcrc."""
    from linkcrc.names.catalogue import shipped_packs
    from linkcrc.names.schema import Pack
    from linkcrc.yamlfile import load_model

    packs = shipped_packs()
    width = max(map(len, packs))
    for name, path in packs.items():
        typer.echo(f"{name:<{width}}  {load_model(path, Pack).description}")
    typer.echo("\nUse one with --rules NAME. To edit one: linkcrc rules copy NAME")


@rules.command()
def copy(
    pack: Annotated[str, typer.Argument(metavar="PACK", help="The name of a pack.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The file to write, or its folder.")
    ] = Path(),
) -> None:
    """Copy a pack to a file of your own, to edit."""
    from linkcrc.errors import InputError
    from linkcrc.files import output_folder
    from linkcrc.names.catalogue import locate

    source = locate(pack)
    if output.is_dir() or not output.suffix:
        output /= f"my-{source.name}"
    if output.exists():
        raise InputError(f"{output} already exists. Name another file with -o, or delete it.")
    with output_folder(output.parent) as out:
        out.write_bytes(output.name, source.read_bytes())
    typer.echo(f'Wrote {output}. After editing it: linkcrc rules check "{output}"')


@rules.command()
def check(
    pack: Annotated[str, typer.Argument(metavar="FILE", help="A rule file, or a pack's name.")],
) -> None:
    """Report every fault in a rule file, and try its examples."""
    from linkcrc.names.checking import check_pack

    typer.echo(check_pack(pack))
