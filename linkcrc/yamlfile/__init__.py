"""Study and rule files: YAML read as plain data and checked against a model."""

from linkcrc.yamlfile.models import load_model, refuse, suggestion, validate
from linkcrc.yamlfile.tree import Place

__all__ = ["Place", "load_model", "refuse", "suggestion", "validate"]
