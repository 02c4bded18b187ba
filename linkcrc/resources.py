"""Where the rule packs and demo inputs that ship with linkcrc are."""

from pathlib import Path


def shipped(folder: str) -> Path:
    """The folder `rules` or `fixtures`: inside an installed wheel, or at the top of a checkout."""
    package = Path(__file__).parent
    installed = package / "shipped" / folder
    return installed if installed.is_dir() else package.parent / folder
