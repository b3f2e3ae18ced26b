"""All that there is to say about a file: its faults, and how its columns and values were read."""

from dataclasses import dataclass, field
from typing import Literal

from engine import Problem
from engine.model.plan import Output

Source = Literal["known", "mapped", "ignored", "refused"]
"""By the vocabulary, by the mapping, passed over with a warning, or awaiting a planner."""


class ColumnRead(Output):
    part: str
    """Its key under `columns` in a mapping."""
    sheet: str | None
    heading: str
    examples: tuple[str, ...]
    read_as: str | None
    """Null for a column that is not read."""
    source: Source


class ValueRead(Output):
    kind: str
    """Its key under `values` in a mapping."""
    typed: str
    place: str
    """Where it first stands."""
    read_as: str | None
    source: Source
    mappable: bool


@dataclass
class Findings:
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    columns: list[ColumnRead] = field(default_factory=list)
    values: dict[tuple[str, str, str | None], ValueRead] = field(default_factory=dict)
    """Only the odd ones."""
    withdrawn: set[str] = field(default_factory=set)
    """The ids of the requests that were left out as not being work."""

    def refuse(self, place: str, message: str) -> None:
        self.errors.append(Problem(field=place, message=message))

    def warn(self, place: str, message: str) -> None:
        self.warnings.append(Problem(field=place, message=message))

    def note(self, value: ValueRead) -> None:
        self.values.setdefault((value.kind, value.typed.casefold(), value.read_as), value)
