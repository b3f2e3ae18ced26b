"""Units of time, speed, distance, weight and the like. A `quantity` is a table under `units`."""

import re
from collections.abc import Mapping
from functools import cache

from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import folded, key, shown

_SHORTEST_IN_PROSE = 2


def names(quantity: str) -> list[str]:
    """The day's own unit comes first."""
    return list(vocabulary.entry("units", quantity))


@cache
def by_key(quantity: str) -> Mapping[str, str]:
    return {
        word: name
        for name in names(quantity)
        for word in vocabulary.keys("units", quantity, name, "words")
    }


def is_unit(cell: Cell) -> bool:
    if key(cell) in vocabulary.keys("words", "seldom_units"):
        return False
    return any(key(cell) in by_key(quantity) for quantity in vocabulary.entry("units"))


def size(unit: str, quantity: str) -> float:
    """In the day's own unit, which is meant when none is given."""
    if not key(unit):
        return 1
    if (name := by_key(quantity).get(key(unit))) is None:
        raise ValueError(f"{shown(unit)} is not a known unit. Give this in {names(quantity)[0]}")
    factor: float = vocabulary.entry("units", quantity, name, "size")
    return factor


def mentioned(text: str, quantity: str, after: str = "") -> str:
    """The first unit in some prose that follows the pattern `after`, or nothing."""
    spellings = (
        phrase
        for name in names(quantity)
        for phrase in vocabulary.phrases("units", quantity, name, "words")
        if after or len(phrase) >= _SHORTEST_IN_PROSE
    )
    if names(quantity):
        found = re.search(f"{after}({vocabulary.any_of(*spellings)})(?!/)", folded(text))
        return by_key(quantity)[key(found[1])] if found else ""
    return ""
