"""Telling a table's records from the notes and section headings among them."""

import datetime as dt
import re
from dataclasses import dataclass, field, replace

from repair_service.area import Area
from repair_service.sheets import vocabulary
from repair_service.sheets.columns import DATE, FLEET, REQUESTS
from repair_service.sheets.findings import Findings
from repair_service.sheets.grid import Cell, Row
from repair_service.sheets.tables import Table
from repair_service.sheets.text import LONGEST_VALUE, as_line, folded, is_text, key, plain, words
from repair_service.sheets.values import cells, dates
from repair_service.sheets.values.airports import is_airport

_DITTO_MARKS = ('"', "''", "\u201d", "\u2033", "\u3003", "\u2032\u2032")
_SECTION_KINDS = ("status", "priority", "level_of_care")


@dataclass(frozen=True)
class Section:
    """What a line says of the records under it."""

    number: int = 0
    date: Cell | None = None
    says: dict[str, str] = field(default_factory=dict)
    """A status, a priority or a level of care."""

    @property
    def place(self) -> str:
        return f"row {self.number}" if self.number else "the name of its tab"


@dataclass
class Lines:
    records: dict[int, Row] = field(default_factory=dict)
    """With each ditto mark replaced by the cell above."""
    sections: dict[int, Section] = field(default_factory=dict)
    """Of each record."""
    notes: dict[int, str] = field(default_factory=dict)


def split(table: Table, near: dt.date | None, area: Area, findings: Findings) -> Lines:
    if table.sideways or table.is_guess:
        return Lines(dict(table.rows), dict.fromkeys(table.rows, Section()))
    lines, section, above = Lines(), _first_section(table), Row()
    for number, row in table.rows.items():
        if not _is_note(table, row, near, area):
            above = {at: above.get(at, c) if _is_ditto(c) else c for at, c in row.items()}
            lines.records[number], lines.sections[number] = above, section
            continue
        text = lines.notes[number] = as_line(row)
        at, first = next(iter(row.items()))
        # A word that stands alone in a later column may be about the row above.
        says = _says(text) if at <= min(table.header) else {}
        if day := _day_in(first if len(row) == 1 else text, near):
            section = Section(number, day, says)
        elif says or not _is_footnote(first):
            section = replace(section, number=number, says=says)
        if not day and not (says and _has_records_under(table, number)):
            _doubt(table, number, near, findings)
    return lines


def _first_section(table: Table) -> Section:
    """A title or a tab's name may be the heading of the first section."""
    labels = [(0, table.sheet.name or ""), *table.titles.items()]
    said = [Section(number, says=says) for number, text in labels if (says := _says(text))]
    return said[-1] if said and table.layout in (REQUESTS, FLEET) else Section()


def _is_ditto(cell: Cell) -> bool:
    return plain(cell) in _DITTO_MARKS or key(cell) in vocabulary.keys("words", "ditto")


def _is_footnote(cell: Cell) -> bool:
    return bool(re.match(rf"[*†]|{vocabulary.pattern('words', 'footnote')}", folded(cell)))


def _is_sentence(row: Row) -> bool:
    """In a text file, the commas of a note cut it into cells."""
    first, *rest = map(plain, row.values())
    is_cut = all(piece[:1].islower() and " " in piece for piece in rest)
    return is_cut and first[:1].isupper() and first.count(" ") > 1


def _is_note(table: Table, row: Row, near: dt.date | None, area: Area) -> bool:
    """A row that could be the start of a record is kept as one, to be refused as incomplete."""
    at, first = next(iter(row.items()))
    column = table.columns.get(at)
    places = [a for a in row if a in table.columns and table.columns[a].kind.name == "airport"]
    is_labelled = _is_footnote(first) or plain(first).endswith(":")
    if len(row) > 1 and not is_labelled and not _is_sentence(row):
        return False
    if any(is_airport(table.mapping.value("airport", row[a]), area) for a in places):
        return False
    if len(row) > 1:
        return _is_sentence(row) or ":" in plain(first) or not set(places) - {at}
    if _day_in(first, near) and (at == min(table.header) or column is DATE):
        return True
    is_id = column is not None and column.field == "id" and re.fullmatch(r"\S*\d\S*", plain(first))
    is_free_text = column is None or column.kind.is_text or at == min(table.header)
    return is_text(first) and not is_id and (is_free_text or " " in plain(first))


def _says(text: str) -> dict[str, str]:
    """For a line that says no more than a status, a priority or a level of care."""
    fillers = vocabulary.keys("words", "section")
    rest = " ".join(word for word in words(dates.without_dates(text)) if word not in fillers)
    says = {kind: found for kind in _SECTION_KINDS if (found := cells.meaning(rest, kind))}
    # "Scheduled" is a status as much as a priority, and then says nothing new.
    return {"status": "planned"} if says.get("status") == "planned" else says


def _day_in(cell: Cell, near: dt.date | None) -> Cell | None:
    """The date of a line that holds little else."""
    if isinstance(cell, dt.date):
        return cell
    text = plain(cell)[:LONGEST_VALUE]
    rest = set(words(dates.without_dates(text))) - vocabulary.keys("words", "section")
    if rest and not _says(text) and not rest <= vocabulary.keys("inference", "time"):
        return None
    return dates.first_mention(text) or next(iter(dates.mentioned_weekday(text, near)), None)


def _has_records_under(table: Table, number: int) -> bool:
    return any(later > number and len(row) > 1 for later, row in table.rows.items())


def _doubt(table: Table, number: int, near: dt.date | None, findings: Findings) -> None:
    """A line that is not understood may still say something of the rows around it."""
    text, is_indented = as_line(table.rows[number]), min(table.rows[number]) > min(table.header)
    telling = "|".join(vocabulary.pattern("words", name) for name in ("withdrawn", "pressing"))
    word, days = re.search(telling, folded(text)), dates.mentioned(text, near)
    said = word[0] if word else min(days) if days and near not in days else None
    if said and not _is_footnote(text) and (is_indented or _has_records_under(table, number)):
        message = f'says "{said}", perhaps of the rows around it. Say so in a column instead'
        findings.refuse(table.place(number), message)
    else:
        findings.warn(table.place(number), "is a note or a heading, so it is ignored")
