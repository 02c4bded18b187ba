"""What a result says besides its figures: warnings, and plain values for results.json."""

import json
import math
import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from linkcrc.errors import DataWarning, EstimateWarning, InputError
from linkcrc.sources.text import did_you_mean

Json = dict[str, Any]


@dataclass(frozen=True)
class Notes:
    warnings: list[dict[str, str]] = field(default_factory=list)

    def data(self, *messages: str) -> None:
        self.warnings.extend({"kind": "data", "message": message} for message in messages)

    def estimate(self, message: str) -> None:
        self.warnings.append({"kind": "estimate", "message": message})


def emit(notes: Iterable[Mapping[str, str]]) -> None:
    """Raise the warnings at the caller of the public function that calls this."""
    for note in notes:
        category = DataWarning if note["kind"] == "data" else EstimateWarning
        warnings.warn(note["message"], category, stacklevel=3)


def plain(value: Any) -> Any:
    """With Python's own types only, and None for a number that is not finite."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    if isinstance(value, float | np.floating):
        return float(f"{value:.7g}") if math.isfinite(value) else None
    return value.item() if isinstance(value, np.generic) else value


def as_json(results: Json) -> str:
    return json.dumps(results, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def require_choice(option: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(
            f"{option} cannot be '{value}'.{did_you_mean(value, choices)} "
            f"Choose from: {', '.join(choices)}."
        )
