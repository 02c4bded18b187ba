"""From Records to a Linkage: blocking, comparing, the model, clustering and decisions."""

from linkcrc.linkage.linkage import Linkage

__all__ = ["Linkage"]
