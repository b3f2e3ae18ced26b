"""Rows that are not work. Each is left out by name, or refused where a person must decide."""

import re
from collections.abc import Sequence

from repair_service.sheets import kinds, vocabulary
from repair_service.sheets.cell_reader import CellReader
from repair_service.sheets.columns import CANCELLED, FLEET, REQUESTS, STATUS
from repair_service.sheets.findings import Findings, ValueRead
from repair_service.sheets.grid import Row
from repair_service.sheets.lines import Lines, Section
from repair_service.sheets.tables import Table
from repair_service.sheets.text import folded, is_text, plain, shown
from repair_service.sheets.values import cells
from repair_service.sheets.values.context import Context

STRUCK, HIDDEN = "struck through", "hidden"
"""A mapping may give either a status, as if the row said so."""


def work_among(
    reader: CellReader, lines: Lines, numbers: Sequence[int], findings: Findings
) -> list[int]:
    errors, warnings = len(findings.errors), len(findings.warnings)
    work = [n for n in numbers if _is_work(reader, n, lines.sections[n], findings)]
    if reader.table.layout is FLEET and not work and len(findings.errors) == errors:
        for reason in findings.warnings[warnings:]:
            findings.refuse(reason.field, f"{reason.message}, and no aircraft remains")
    return work


def _is_work(reader: CellReader, number: int, section: Section, findings: Findings) -> bool:
    table, row = reader.table, reader.rows[number]
    try:
        reason = _said(reader, number, section) or _shown_by_looks(table, number, row, findings)
        if reason is None and table.layout in (REQUESTS, FLEET):
            _check_free_text(table, number, row, findings)
    except _Unsettled as doubt:
        findings.refuse(table.place(number, doubt.at), str(doubt))
        return False
    if reason:
        leave_out(table, number, row, reason, findings)
    return reason is None


def leave_out(table: Table, number: int, row: Row, reason: str, findings: Findings) -> None:
    id = plain(row.get(table.positions.get("id") or table.positions.get("airframe", 0), ""))
    findings.warn(table.place(number), f"{id or 'the row'} is left out: {reason}")
    if id and table.layout is REQUESTS:
        findings.withdrawn.add(id)


class _Unsettled(Exception):
    def __init__(self, message: str, at: int | None = None) -> None:
        super().__init__(message)
        self.at = at


def _said(reader: CellReader, number: int, section: Section) -> str | None:
    table, row = reader.table, reader.rows[number]
    for column, withdrawing in ((STATUS, "left_out"), (CANCELLED, True)):
        if (at := table.positions.get(column.field)) in row and at is not None:
            try:
                if reader.value(number, at) == withdrawing:
                    return f"{table.heading(at)} is {shown(row[at])}"
            except ValueError as error:
                raise _Unsettled(str(error), at) from None
    if section.says.get("status") == "left_out":
        return f"{section.place} says that it is not to be planned"
    return None


def _shown_by_looks(table: Table, number: int, row: Row, findings: Findings) -> str | None:
    struck = [
        at
        for at in row
        if table.look(number, at).struck and table.positions.get("note") != at
        if not table.is_dismissed(at)
    ]
    needed = {at for at, column in table.columns.items() if column.required and at in row}
    # One struck cell may be a correction, so no mapping drops its row.
    if struck and (table.sideways or not needed <= set(struck)):
        raise _Unsettled("is struck through. Delete it or its row, or clear the strike", struck[0])
    if struck:
        return _by_mapping(table, number, STRUCK, "Delete it, or clear the strike", findings)
    if number in table.sheet.hidden_rows and table.layout in (REQUESTS, FLEET):
        return _by_mapping(
            table, number, HIDDEN, "Show it to have it planned, or delete it", findings
        )
    if number in table.sheet.hidden_rows:
        findings.warn(table.place(number), "is hidden, and is read")
    return None


def _by_mapping(
    table: Table, number: int, look: str, remedy: str, findings: Findings
) -> str | None:
    kind = kinds.STATUS.name
    mapped = table.mapping.value(kind, look) if table.mapping.has_value(kind, look) else None
    status = None if mapped is None else cells.status(mapped or "planned", Context())
    findings.note(
        ValueRead(
            kind=kind,
            typed=look,
            place=table.place(number),
            read_as=status and status.replace("_", " "),
            source="mapped" if status else "refused",
            mappable=True,
        )
    )
    if status is None:
        raise _Unsettled(f"is {look}. {remedy}")
    if status == "planned":
        findings.warn(table.place(number), f"is {look}, and is planned")
    return f"it is {look}" if status == "left_out" else None


def _check_free_text(table: Table, number: int, row: Row, findings: Findings) -> None:
    """A note such as "Cancelled: went by land" withdraws its row, unlike "Cancelled twice"."""
    withdrawn = vocabulary.pattern("words", "withdrawn")
    for at, cell in row.items():
        column = table.columns.get(at)
        is_free = column is None or column.kind in (kinds.NAME, kinds.LABEL, kinds.NOTE)
        if not (is_free and is_text(cell)) or table.is_dismissed(at):
            continue
        if found := re.search(
            rf"(?:^\W*|\()({withdrawn})(?: ?[^\w ]|$| (?:by|par|per)\b)", folded(cell)
        ):
            message = f'says "{found[1]}". Delete the row, or reword this if it is to be planned'
            raise _Unsettled(message, at)
        if found := re.search(withdrawn, folded(cell)):
            findings.warn(table.place(number, at), f'mentions "{found[0]}", and the row is planned')
