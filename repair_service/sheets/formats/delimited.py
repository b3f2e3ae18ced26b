"""CSV and its kin: text with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re

from engine import InputError
from repair_service.sheets.grid import MAX_ROWS, PLAIN, Book, Sheet
from repair_service.sheets.headings import is_heading

_SEPARATORS = ",;\t|"
_HEAD_CHARACTERS = 20_000


def read_delimited(text: str, max_rows: int = MAX_ROWS) -> Sheet:
    if re.match(r"\s*(<[?!a-zA-Z]|%PDF)", text):
        raise InputError.at("", "is a web page, XML or PDF. Save it as .xlsx or CSV")
    separator = max(_SEPARATORS, key=lambda separator: _fit(text, separator))
    book = Book(max_rows)
    sheet, number = book.add_sheet(None), 0
    file = io.StringIO(_with_ditto_marks_quoted(text, separator))
    # Without `strict`, one unclosed quote swallows every row after it.
    rows = csv.reader(file, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for number, row in enumerate(rows, 1):
            book.add_row(number, ((column, cell, PLAIN) for column, cell in enumerate(row, 1)))
            if sheet.excess:
                break
    except csv.Error:
        message = 'a cell opens with a quote (") and does not end with one, or is far too long'
        raise InputError.at(f"row {number + 1}", message) from None
    return sheet


def _fit(text: str, separator: str) -> tuple[int, int]:
    """Counting separators is misled by titles, notes and decimal commas, so headings come first."""
    lines = text[:_HEAD_CHARACTERS].split("\n")
    headings = max(sum(map(is_heading, line.split(separator))) for line in lines)
    return headings if headings > 1 else 0, sum(separator in line for line in lines)


def _with_ditto_marks_quoted(text: str, separator: str) -> str:
    """Two cells that each hold only a quote would otherwise enclose the rows between them."""
    edge = f"[{re.escape(separator)}\\n]"
    end = f"(?= *(?:{edge}|\\Z))"
    inside = '(?:[^"]|"")*+'
    quoted = f'"(?!{end}){inside}"|"{inside}(?<!{edge})(?<!{edge} )"{end}'
    cells = re.compile(f'(?:\\A|(?<={edge})) *+(?:{quoted}|(?P<ditto>" *+){end})')
    return cells.sub(lambda cell: '""""' if cell["ditto"] else cell[0], text)
