"""What is missing from a header, repeated in it, or unknown and too important to ignore."""

from collections.abc import Mapping

from repair_service.sheets import headings, inference
from repair_service.sheets.columns import Column, fields_given
from repair_service.sheets.findings import ColumnRead, Findings, Source
from repair_service.sheets.grid import Cell, Row
from repair_service.sheets.headers import is_named_for
from repair_service.sheets.headings import Strength
from repair_service.sheets.tables import Table
from repair_service.sheets.text import plain

NO_HEADER = "no header row found. Requests need Origin and Destination, and a fleet Base"

_CELLS_IN_A_TITLE = 2
_EXAMPLES, _LONGEST_EXAMPLE = 3, 40


def check_columns(
    table: Table, rows: Mapping[int, Row], timezone: str | None, findings: Findings
) -> None:
    """`rows` are the table's records, without its notes."""
    for at in sorted(table.header.keys() | {at for row in rows.values() for at in row}):
        cells = [row[at] for row in rows.values() if at in row]
        if cells or at in table.columns or at in table.misspelt or not table.sideways:
            read_as, source = _judge(table, at, cells, timezone, findings)
            examples = list(dict.fromkeys(plain(cell)[:_LONGEST_EXAMPLE] for cell in cells))
            column = ColumnRead(
                part=table.layout.part,
                sheet=table.sheet.name,
                heading=table.heading(at),
                examples=tuple(examples[:_EXAMPLES]),
                read_as=read_as,
                source=source,
            )
            findings.columns.append(column)
    _check_required(table, findings)
    for number, row in rows.items():
        if table.sheet.name is None and max(row) > max(table.header) and not table.is_guess:
            message = "has more cells than the header. Put quotes around any with a separator"
            findings.refuse(table.place(number), message)
    for number in table.titles:
        if len(table.sheet.rows[number]) > _CELLS_IN_A_TITLE:
            findings.warn(table.place(number), "is above the header, so is ignored")


def _judge(
    table: Table, at: int, cells: list[Cell], timezone: str | None, findings: Findings
) -> tuple[str | None, Source]:
    place, heading = table.place_of_heading(at), table.heading(at)
    if meaning := table.meanings.get(at):
        if any(other < at and column is meaning.column for other, column in table.columns.items()):
            findings.refuse(place, f"{meaning.column.title} is given twice")
            return None, "refused"
        return str(meaning), "mapped" if meaning.strength == Strength.MAPPED else "known"
    if table.is_dismissed(at):
        return None, "mapped"
    if at in table.unit_columns.values():
        return "Unit", "known"
    if column := table.misspelt.get(at):
        findings.refuse(place, headings.about_resemblance(heading, column, timezone))
        return None, "refused"
    fault = "is not a known heading" if at in table.header else "has no heading"
    fault = headings.doubt_about(heading, table.layout) or fault
    if rival := _rival(table, at):
        fault = f"may be {rival.title}, which another column gives"
    # A second column for a time, a priority or a level of care may disagree with the first.
    if constraint := inference.constraint_in(heading, cells):
        message = f"{fault}, and holds {constraint}. Rename the column, or map or dismiss it"
        findings.refuse(place, message)
        return None, "refused"
    if rival and cells and rival.kind.name not in ("airport", "name", "label", "note"):
        findings.refuse(place, f"{fault}. Delete, map or dismiss one of them")
        return None, "refused"
    findings.warn(place, f"{fault}, so it is ignored")
    return None, "ignored"


def _rival(table: Table, at: int) -> Column | None:
    return next((meaning.column for claimed, meaning in table.claims if claimed == at), None)


def _check_required(table: Table, findings: Findings) -> None:
    given = fields_given([*table.columns.values(), *table.misspelt.values()])
    missing = [c.title for c in table.layout.columns if c.required and c.field not in given]
    if table.is_guess and is_named_for(table.sheet, table.layout):
        message = f"has no {' and '.join(missing[:2])}. Rename its columns, or map them"
        findings.refuse(table.place(), message)
    elif table.is_guess:
        findings.refuse(table.place(), NO_HEADER)
    else:
        for title in missing:
            findings.refuse(table.place_of_heading(), f"no column {title}, which is required")
