"""The warnings that a run gathers, and the check of a setting that has few choices."""

import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from linkcrc.errors import DataWarning, EstimateWarning, InputError, LinkcrcWarning
from linkcrc.sources.text import did_you_mean

Json = dict[str, Any]


@dataclass(frozen=True)
class Notes:
    warnings: list[dict[str, str]] = field(default_factory=list)

    def data(self, *messages: str) -> None:
        for message in messages:
            if (note := {"kind": "data", "message": message}) not in self.warnings:
                self.warnings.append(note)

    def estimate(self, message: str) -> None:
        self.warnings.append({"kind": "estimate", "message": message})


def as_warnings(notes: Iterable[Mapping[str, str]]) -> tuple[LinkcrcWarning, ...]:
    kinds = {"data": DataWarning, "estimate": EstimateWarning}
    return tuple(kinds[note["kind"]](note["message"]) for note in notes)


def emit(notes: Notes) -> None:
    """Raise the warnings at the caller of the public function that calls this."""
    for warning in as_warnings(notes.warnings):
        warnings.warn(warning, stacklevel=3)


def require_choice(option: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(
            f"{option} cannot be '{value}'.{did_you_mean(value, choices)} "
            f"Choose from: {', '.join(choices)}."
        )
