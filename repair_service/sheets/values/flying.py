"""Runways, altitudes, visibilities and chances, as a pilot writes them."""

import datetime as dt
import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import as_typed, folded, key, plain, shown, words
from repair_service.sheets.values import cells, numbers
from repair_service.sheets.values.context import Context

HIGHEST_LEVEL = 500
"""A bare number up to this may be a flight level."""

_FEET = r"(?:\d{1,3}(?:[ ,]\d{3})+|\d+)(?:\.\d+)? ?(?:'|ft|feet|pi|pieds|m)?"
_SURFACE = "|".join(
    vocabulary.pattern("values", "surface", n) for n in ("paved", "gravel", "other")
)
_RUNWAY = re.compile(
    rf"(?P<length>{_FEET})(?: ?[x×] ?{_FEET})?,? ?(?P<surface>{_SURFACE})"
    r"(?:,? (?P<heading>\d{3}(?:\.\d+)?)(?: ?°)?(?: ?(?:t|true|v|vrai))?)?"
)
_NEXT_RUNWAY = re.compile(rf";|, (?={_FEET}(?: ?[x×] ?{_FEET})?,? ?(?:{_SURFACE}))")
_TRUE_HEADING = "A runway's number is magnetic: give its true heading in three digits, or none"


def feet(cell: Cell, context: Context) -> float:
    marked = re.sub(r"(?<=\d) ?['\u2019\u2032]$", " ft", cell) if isinstance(cell, str) else cell
    return numbers.amount(marked, context, "height")


def altitude(cell: Cell, context: Context) -> float:
    if level := re.fullmatch(r"fl? ?(\d{1,3})", folded(cell)):
        return 100 * int(level[1])
    height = numbers.amount(re.sub(r"(?<=\d)'$", " ft", plain(cell)), context, "altitude")
    if 0 < height <= HIGHEST_LEVEL and not context.unit and plain(cell)[-1].isdecimal():
        raise ValueError(f"{height:g} may be a flight level. Write FL{height:03g} or {height:g} ft")
    return height


def altitude_text(height: float) -> str | float:
    return f"{as_typed(height)} ft" if 0 < height <= HIGHEST_LEVEL else height


def visibility(cell: Cell, context: Context) -> float:
    if isinstance(cell, dt.date):
        raise ValueError("the spreadsheet has turned this into a date. Write 1/2 as 0.5")
    # Folded as it stands, 1½ would become 11/2.
    spaced = "".join(f" {c}" if unicodedata.category(c) == "No" else c for c in as_typed(cell))
    if part := re.fullmatch(r"(?:(\d+) )?(\d+)[/\u2044]([1-9]\d?)(?: ?sm)?", folded(spaced)):
        return int(part[1] or 0) + int(part[2]) / int(part[3])
    return numbers.amount(cell, context, "visibility")


def probability(cell: Cell, context: Context) -> float:
    """From 0 to 1. A number above 1 is a percentage."""
    mark = r"%$|^prob"
    value = numbers.number(cell, context, mark)
    if not 0 <= value <= 100:
        raise ValueError(f"{shown(cell)} is not a chance. Write it as 30% or 0.3")
    return round(value / 100, 9) if value > 1 or re.search(mark, folded(cell)) else value


def surfaces(cell: Cell, context: Context) -> list[str] | None:
    if key(cell) in vocabulary.keys("words", "all"):
        return None
    named = (word for word in words(cell) if word not in vocabulary.keys("words", "and"))
    return list(dict.fromkeys(cells.choice(word, context, "surface") for word in named))


def heading(cell: Cell, context: Context) -> float:
    """A spreadsheet drops the zero of 070, so a number up to 36 may be either."""
    if re.fullmatch(r"(0?\d|[12]\d|3[0-6])[lrc]?( ?[-/].*)?", folded(cell)):
        raise ValueError(f"{shown(cell)} may be a runway's number. {_TRUE_HEADING}, as 030°")
    return numbers.degrees(cell, context)


def runways(cell: Cell, context: Context) -> list[dict[str, object]]:
    lines = map(folded, as_typed(cell).splitlines())
    listed = (text.strip() for line in lines for text in _NEXT_RUNWAY.split(line))
    return [_runway(text, context) for text in listed if text]


def runways_text(listed: Sequence[Mapping[str, Any]]) -> str:
    def described(runway: Mapping[str, Any]) -> str:
        text = f"{as_typed(runway['length_ft'])} {runway['surface']}"
        if runway["heading_deg"] is None:
            return text
        whole, point, rest = as_typed(runway["heading_deg"]).partition(".")
        return f"{text} {whole:0>3}{point}{rest}"

    return "; ".join(map(described, listed))


def _runway(text: str, context: Context) -> dict[str, object]:
    if not (parts := _RUNWAY.fullmatch(text)):
        is_numbered = re.search(r"(?<![\d,.])\d\d[lrc]?(/\d\d|$)", text)
        raise ValueError(
            f"{shown(text)} is not a runway. Write its length, its surface (paved, gravel or "
            "other) and perhaps its heading, as 6200 paved 070; 3500 gravel"
            + (f". {_TRUE_HEADING}" if is_numbered else "")
        )
    # The pattern has settled what each mark means.
    plainly = Context(unit=context.unit, decimal_marks=frozenset("."))
    return {
        "length_ft": feet(parts["length"], plainly),
        "surface": cells.choice(parts["surface"], context, "surface"),
        "heading_deg": parts["heading"] and float(parts["heading"]),
    }
