"""The `linkcrc` command."""

from linkcrc.cli.app import main

__all__ = ["main"]
