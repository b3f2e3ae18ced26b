"""CSV and its kin: text with commas, semicolons, tabs or bars between the cells."""

import csv
import io
import re

from engine import InputError
from repair_service.sheets.columns import is_heading
from repair_service.sheets.grid import Book, Sheet

_SEPARATORS = ",;\t|"
_HEAD_CHARACTERS = 20_000


def read_delimited(text: str) -> Sheet:
    if re.match(r"\s*(<[?!a-zA-Z]|%PDF)", text):
        raise InputError.at("", "is a web page, XML or PDF. Save it as .xlsx or CSV")
    separator = max(_SEPARATORS, key=lambda separator: _most_headings(text, separator))
    book = Book()
    sheet, number = book.add_sheet(None), 0
    # Without `strict`, one unclosed quote swallows every row after it.
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for number, row in enumerate(rows, 1):
            book.add_row(number, enumerate(row, 1))
    except csv.Error:
        message = 'a cell opens with a quote (") and does not end with one, or is far too long'
        raise InputError.at(f"row {number + 1}", message) from None
    return sheet


def _most_headings(text: str, separator: str) -> int:
    """Counting separators would be misled by titles, notes and decimal commas."""
    lines = text[:_HEAD_CHARACTERS].split("\n")
    return max(sum(map(is_heading, line.split(separator))) for line in lines)
