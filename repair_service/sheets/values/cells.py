"""Names, notes, choices and lists."""

import datetime as dt
import re
import unicodedata
from collections.abc import Sequence

from engine.model.errors import did_you_mean
from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import as_typed, folded, key, plain, shown, words
from repair_service.sheets.values.context import Context

_TICKS = ("✓", "✔", "☑")


def name(cell: Cell, _: Context) -> str:
    if not isinstance(cell, str | int | float) or re.fullmatch(r"=.*|#[A-Z/0]+[!?]?", plain(cell)):
        raise ValueError(f"{shown(cell)} is not a name. Format the column as text, and retype it")
    return plain(cell)


def names(cell: Cell, context: Context) -> list[str] | None:
    """None for all. Commas part them only where no semicolon does, as a name may hold one."""
    if key(cell) in vocabulary.keys("words", "all"):
        return None
    text = name(cell, context)
    return [each.strip() for each in text.split(";" if ";" in text else ",") if each.strip()]


def names_text(listed: Sequence[str]) -> str:
    text = "; ".join(listed)
    return f"{text};" if "," in text else text


def label(cell: Cell, _: Context) -> str:
    """Only people read it, so whatever was typed will do."""
    return plain(cell)


def note(cell: Cell, _: Context) -> str:
    return unicodedata.normalize("NFC", as_typed(cell)).replace("\xa0", " ").strip()


def meaning(cell: Cell, kind: str) -> str | None:
    """What the vocabulary's values of this kind make of a cell. A question mark leaves it open."""
    known = vocabulary.meanings("values", kind)
    kept = [word for word in words(cell) if word not in vocabulary.keys("words", "care")]
    if "?" in folded(cell):
        return None
    # "ACP (advanced)" says one thing twice.
    each = {known.get(word) for word in kept}
    return known.get("".join(kept)) or (each.pop() if len(each) == 1 else None)


def choice(cell: Cell, _: Context, kind: str) -> str:
    if found := meaning(cell, kind):
        return found
    *others, last = options = list(vocabulary.entry("values", kind))
    hint = did_you_mean(folded(cell), options)
    raise ValueError(f"should be {', '.join(others)} or {last}, not {shown(cell)}.{hint}")


def status(cell: Cell, _: Context) -> str:
    """Words may follow one that withdraws a row, as in "Cancelled by the ward"."""
    if found := meaning(cell, "status"):
        return found
    if re.match(f"{vocabulary.pattern('words', 'withdrawn')}[^?]*$", folded(cell)):
        return "left_out"
    raise ValueError(
        f"{shown(cell)} does not say whether to plan this row. "
        "Write confirmed or cancelled, or map the word"
    )


def flag(cell: Cell, _: Context) -> bool:
    word = "yes" if plain(cell)[:1] in _TICKS else folded(cell).removesuffix(".0").removesuffix(".")
    if word not in vocabulary.meanings("values", "yes_no"):
        raise ValueError(f"should be yes, no or blank, not {shown(cell)}")
    return word in vocabulary.keys("values", "yes_no", "yes")


def infection(cell: Cell, context: Context) -> bool:
    return key(cell) in vocabulary.keys("words", "infection") or flag(cell, context)


def isolation(cell: Cell, context: Context) -> bool | str:
    """The paper's Solitary column also marks infection."""
    if re.sub(r"^(yes|solitary)", "", key(cell)) in vocabulary.keys("words", "infection"):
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
