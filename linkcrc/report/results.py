"""results.json, in a form that any program can read."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

FORMAT = 1


def results_of(*parts: Mapping[str, Any]) -> dict[str, Any]:
    """The parts as one dict of plain values, marked with its format."""
    joined = {key: _plain(value) for part in parts for key, value in part.items()}
    return {"format": FORMAT, **joined}


def as_json(results: Mapping[str, Any]) -> str:
    return json.dumps(results, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, np.generic):
        return _plain(value.item())
    return None if isinstance(value, float) and not math.isfinite(value) else value
