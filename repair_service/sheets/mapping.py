"""A planner's word on the headings and values that the vocabulary lacks."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Annotated

from pydantic import Field, StringConstraints

from engine import InputError, Problem
from engine.model.errors import did_you_mean
from engine.model.fields import Document
from engine.model.parsing import parse
from repair_service.sheets import headings, kinds
from repair_service.sheets.columns import BY_PART, Layout
from repair_service.sheets.grid import Cell
from repair_service.sheets.headings import Meaning, Strength
from repair_service.sheets.text import folded, shown
from repair_service.sheets.values.context import Context

MAPPABLE = {
    kind.name: kind
    for kind in (
        kinds.AIRPORT,
        kinds.CARE,
        kinds.PRIORITY,
        kinds.STATUS,
        kinds.YES_NO,
        kinds.NUMBER,
        kinds.OPENING,
    )
}
MAX_PHRASE = 200

Phrase = Annotated[str, StringConstraints(max_length=MAX_PHRASE)]
Phrases = Annotated[dict[Phrase, Phrase | None], Field(max_length=5000)]


class SheetMapping(Document):
    """Case, accents and stray spaces do not count in what is mapped."""

    columns: dict[str, Phrases] = Field(default_factory=dict)
    """By the part of the day, such as `requests`: the known heading that each heading stands for,
    or null to dismiss its column."""
    values: dict[str, Phrases] = Field(default_factory=dict)
    """By the kind of cell, such as `airport`: what each value stands for, or null for a blank."""

    def dismisses(self, heading: str, layout: Layout) -> bool:
        return self._headings.get((layout.part, folded(heading)), "") is None

    def meaning(self, heading: str, layout: Layout) -> Meaning | None:
        target = self._headings.get((layout.part, folded(heading)))
        if not target or not (known := headings.meanings(target, layout)):
            return None
        meant = min(known, key=lambda each: (each.strength, each.order))
        return headings.with_details_in(heading, replace(meant, strength=Strength.MAPPED))

    def has_value(self, kind: str, cell: Cell) -> bool:
        return (kind, folded(cell)) in self._values

    def value(self, kind: str, cell: Cell) -> Cell:
        return self._values.get((kind, folded(cell)), cell)

    @cached_property
    def _headings(self) -> dict[tuple[str, str], str | None]:
        return {
            (part, folded(heading)): target
            for part, listed in self.columns.items()
            for heading, target in listed.items()
        }

    @cached_property
    def _values(self) -> dict[tuple[str, str], str]:
        return {
            (kind, folded(typed)): target or ""
            for kind, listed in self.values.items()
            for typed, target in listed.items()
        }


NO_MAPPING = SheetMapping()


def parse_mapping(document: object) -> SheetMapping:
    """A mapping whose every target can be read, or `InputError`."""
    mapping = parse(SheetMapping, document, None)
    if problems := [*_column_problems(mapping), *_value_problems(mapping)]:
        raise InputError(problems)
    return mapping


def _column_problems(mapping: SheetMapping) -> Iterator[Problem]:
    for part, listed in mapping.columns.items():
        if (layout := BY_PART.get(part)) is None:
            yield Problem(field=f"columns.{part}", message=f"should be one of {', '.join(BY_PART)}")
            continue
        for heading, target in listed.items():
            if target is not None and not headings.meanings(target, layout):
                hint = did_you_mean(target, (column.title for column in layout.columns))
                message = f"{layout.title} has no column {shown(target)}.{hint}"
                yield Problem(field=f"columns.{part}.{heading}", message=message)


def _value_problems(mapping: SheetMapping) -> Iterator[Problem]:
    for name, listed in mapping.values.items():
        if (kind := MAPPABLE.get(name)) is None:
            yield Problem(field=f"values.{name}", message=f"should be one of {', '.join(MAPPABLE)}")
            continue
        # Only a day knows its own airports, so these are checked where they are used.
        for typed, target in () if kind is kinds.AIRPORT else listed.items():
            try:
                if target:
                    kind.read(target, Context())
            except ValueError as error:
                yield Problem(field=f"values.{name}.{typed}", message=str(error))
