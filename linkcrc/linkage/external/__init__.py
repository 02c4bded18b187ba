"""A linkage made elsewhere, as Matches: pairs, clusters or a shared ID."""

from linkcrc.linkage.external.adopting import Links, adopt

__all__ = ["Links", "adopt"]
