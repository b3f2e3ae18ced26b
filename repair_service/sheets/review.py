"""How a file was read, for a planner to check, and what it could be mapped to."""

from collections.abc import Mapping
from typing import Any

from engine import InputError, Problem
from engine.model.plan import Output
from repair_service.files import named
from repair_service.sheets.columns import BY_PART, Column
from repair_service.sheets.findings import ColumnRead, Findings, ValueRead
from repair_service.sheets.mapping import MAPPABLE
from repair_service.sheets.reader import SourceFile
from repair_service.sheets.values import units

_ZONES = ("UTC", "local", "ET", "CT")


class ColumnChoice(Output):
    title: str
    details: tuple[str, ...]
    """The units or zones that may follow the title in brackets."""


class SheetReview(Output):
    errors: tuple[Problem, ...]
    """Empty if the file can be used."""
    warnings: tuple[Problem, ...]
    columns: tuple[ColumnRead, ...]
    values: tuple[ValueRead, ...]
    """Those that were converted, mapped or not understood."""
    column_choices: dict[str, tuple[ColumnChoice, ...]]
    """By part."""
    value_choices: dict[str, tuple[str, ...]]
    """By kind. Where there are none, any value that a cell may hold will do."""


def review(file: SourceFile, base: Mapping[str, Any]) -> SheetReview:
    findings = Findings()
    try:
        errors, warnings = tuple[Problem, ...](), file.read(base, findings=findings).warnings
    except InputError as refusal:
        errors, warnings = refusal.problems, tuple(named(file.name, findings.warnings))
    return SheetReview(
        errors=errors,
        warnings=warnings,
        columns=tuple(findings.columns),
        values=tuple(findings.values.values()),
        column_choices={
            part: tuple(map(_choice, layout.columns)) for part, layout in BY_PART.items()
        },
        value_choices={name: kind.choices for name, kind in MAPPABLE.items()},
    )


def _choice(column: Column) -> ColumnChoice:
    details = _ZONES if column.kind.name == "time" else units.names(column.kind.name)
    return ColumnChoice(title=column.title, details=tuple(details))
