"""Names: a rule pack turns them into cleaned names, blocking keys and levels of agreement."""

from linkcrc.names.levels import Level
from linkcrc.names.rules import Rules, load_rules
from linkcrc.names.schema import Matching, MatchRule, Pack
from linkcrc.names.table import NameTable

__all__ = ["Level", "MatchRule", "Matching", "NameTable", "Pack", "Rules", "load_rules"]
