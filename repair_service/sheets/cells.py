"""Cells as people fill them, read as the values of a day. Each reader raises `ValueError`."""

import datetime as dt
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from engine.model.wording import quoted
from repair_service.sheets.grid import Cell

_YES = {"yes", "y", "true", "t", "x", "1", "oui", "vrai", "✓", "✔"}
_NO = {"no", "n", "false", "f", "0", "non", "faux"}
_NOTHING = {"", "-", "–", "\u2014", "none", "n/a"}
_SYNONYMS = {"routine": "non_urgent", "nonurgent": "non_urgent", "emergency": "emergent"}

_CURRENCY = r"(?:ca|us|c)?\$|€|£|cad|usd|eur|gbp|(?:/|per)(?:hour|hr|h)$"
_PLAIN_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,3})?")
_ONE_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL_MARK = re.compile(r"\d([.,])(\d\d?|\d{4,})(?![\d.,])")


@dataclass(frozen=True)
class Context:
    """What settles a cell that could be read in two ways."""

    date: dt.date | None
    decimal_marks: frozenset[str] = frozenset()
    """Those that other numbers in the sheet plainly use."""


def decimal_marks(numbers: Iterable[Cell]) -> frozenset[str]:
    found = (_DECIMAL_MARK.search(number) for number in numbers if isinstance(number, str))
    return frozenset(mark[1] for mark in found if mark)


def shown(cell: Cell) -> str:
    return quoted(_as_typed(cell).strip())


def plain(cell: Cell) -> str:
    """The cell as text, with no stray spaces, invisible characters or full-width forms."""
    letters = unicodedata.normalize("NFKC", _as_typed(cell))
    return " ".join("".join(c for c in letters if unicodedata.category(c) != "Cf").split())


def says_nothing(cell: Cell) -> bool:
    return plain(cell).lower() in _NOTHING


def _as_typed(cell: Cell) -> str:
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def name(cell: Cell, _: Context) -> str:
    if not isinstance(cell, str | int | float) or re.fullmatch(r"=.*|#[A-Z/0]+[!?]?", plain(cell)):
        raise ValueError(f"{shown(cell)} is not a name. Format the column as text, and retype it")
    return plain(cell)


def note(cell: Cell, _: Context) -> str:
    return unicodedata.normalize("NFC", _as_typed(cell)).replace("\xa0", " ").strip()


def airport(cell: Cell, _: Context) -> str:
    return plain(cell).removesuffix(".")


def airports(cell: Cell, _: Context) -> list[str]:
    return re.findall(r"[^\s,;/]+", plain(cell))


def choice(cell: Cell, _: Context) -> str:
    word = re.sub(r"[ -]", "_", plain(cell).lower().removesuffix(".").removesuffix(" care"))
    return _SYNONYMS.get(word, word)


def flag(cell: Cell, _: Context) -> bool:
    word = plain(cell).lower().removesuffix(".0").removesuffix(".")
    if word not in _YES | _NO:
        raise ValueError(f"should be yes, no or blank, not {shown(cell)}")
    return word in _YES


def isolation(cell: Cell, context: Context) -> bool | str:
    """The paper's Solitary column also marks infection."""
    if re.fullmatch(r"((yes|solitary)\W+)?infectious\W*", plain(cell).lower()):
        return "infectious"
    try:
        return flag(cell, context)
    except ValueError:
        raise ValueError(f"should be yes, no, infectious or blank, not {shown(cell)}") from None


def seats(cell: Cell, _: Context) -> list[int]:
    example = "Write the seats with 1, 2, … stretchers in use as 2; 1"
    if isinstance(cell, dt.date):
        raise ValueError(f"the spreadsheet has turned this into a date. {example}")
    if not re.fullmatch(r"[\[(]? ?\d{1,4}( ?[,;/|. ] ?\d{1,4})* ?[\])]?", plain(cell)):
        raise ValueError(f"{shown(cell)} is not a list of numbers. {example}")
    return [int(count) for count in re.findall(r"\d+", plain(cell))]


def number(cell: Cell, context: Context, unit: str = "") -> float:
    """`unit` is a pattern for what may be typed beside the number."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return cell
    text = re.sub(r"(?<=\d)[ '\u2019](?=\d{3}(\D|$))|(?<!\d) | (?!\d)", "", plain(cell).lower())
    text = re.sub(unit, "", text).replace("−", "-")
    if group := _ONE_GROUP.fullmatch(text):
        text = _settled(cell, text, group[1], context.decimal_marks)
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"[-+]?([1-9]\d{0,2}(\.\d{3})+(,\d*)?|\d*,\d+(e[-+]?\d+)?)", text):
        text = text.replace(".", "").replace(",", ".")
    if not _PLAIN_NUMBER.fullmatch(text):
        raise ValueError(f"should be a number, not {shown(cell)}")
    return int(value) if (value := float(text)).is_integer() else value


def _settled(cell: Cell, text: str, mark: str, marks: frozenset[str]) -> str:
    """One mark before three digits may stand for thousands or for decimals."""
    if (mark == "," and "," not in marks) or (mark == "." and marks == {","}):
        return text.replace(mark, "")
    if mark == "." and marks == {"."}:
        return text
    raise ValueError(
        f"{shown(cell)} is ambiguous: its mark may be for thousands or for decimals. "
        f"Write {text.replace(mark, '')} or {text}0"
    )


def money(cell: Cell, context: Context) -> float:
    return number(cell, context, _CURRENCY)


def knots(cell: Cell, context: Context) -> float:
    return number(cell, context, r"(knots|kts?|kn)$")


def miles(cell: Cell, context: Context) -> float:
    return number(cell, context, r"nm$")


def degrees(cell: Cell, _: Context) -> float:
    """No angle runs to thousands, so any mark is a decimal one."""
    text = cell.replace(",", ".") if isinstance(cell, str) else cell
    return number(text, Context(None, frozenset(".")), r"(°|deg)$")
