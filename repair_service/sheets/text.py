"""A cell as text: to show, to keep, or to compare with the words that are known."""

import datetime as dt
import re
import unicodedata
from functools import lru_cache

from engine.model.wording import quoted
from repair_service.sheets.grid import Cell, Row

_NOTHING = {"", "-", "–", "\u2014", "none", "n/a", "s/o", "aucun"}

LONGEST_VALUE = 1000
"""No more of a cell is searched for a meaning, since some patterns are slow on long text."""


def as_typed(cell: Cell) -> str:
    if isinstance(cell, dt.timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def shown(cell: Cell) -> str:
    return quoted(as_typed(cell).strip())


def plain(cell: Cell) -> str:
    """With no stray spaces, invisible characters or full-width forms."""
    if not (text := as_typed(cell)).isascii():
        letters = unicodedata.normalize("NFKC", text)
        text = "".join(c for c in letters if unicodedata.category(c) != "Cf")
    return " ".join(text.split())


@lru_cache(maxsize=4096, typed=True)
def folded(cell: Cell) -> str:
    """Plain, in lower case and without accents."""
    if (text := plain(cell).casefold()).isascii():
        return text
    letters = unicodedata.normalize("NFKD", text.replace("\u2019", "'"))
    return "".join(c for c in letters if not unicodedata.combining(c))


def words(cell: Cell) -> list[str]:
    return re.findall(r"[^\W_]+", folded(cell))


def key(cell: Cell) -> str:
    """Folded, and without spacing or punctuation."""
    return "".join(words(cell))


def as_line(row: Row) -> str:
    """The start of a title or a note."""
    return " ".join(map(plain, row.values()))[:LONGEST_VALUE]


def says_nothing(cell: Cell) -> bool:
    return folded(cell) in _NOTHING


def is_text(cell: Cell) -> bool:
    """It has letters, and is not a formula."""
    return isinstance(cell, str) and cell[:1] != "=" and any(map(str.isalpha, cell))
