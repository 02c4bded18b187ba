"""Study and rule files: YAML read as plain data and checked against a model."""

from linkcrc.yamlfile.models import load_model, suggestion, validate
from linkcrc.yamlfile.text import read_text

__all__ = ["load_model", "read_text", "suggestion", "validate"]
