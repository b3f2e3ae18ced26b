"""What a column holds, judged by its cells alone."""

import datetime as dt
import re
from collections.abc import Callable, Mapping, Sequence

from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import folded, key, says_nothing
from repair_service.sheets.values import cells, dates, times, units, zones
from repair_service.sheets.values.context import Context

_SAMPLE = 200
_LONGEST_TIME = 60
_SHORTEST_TELLING = 3
_ANY_DAY = Context(dt.date(2000, 1, 1))


def _is_time(cell: Cell) -> bool:
    if len(folded(cell)) > _LONGEST_TIME:
        return False
    if key(cell) in vocabulary.keys("inference", "time"):
        return True
    if re.fullmatch(r"\d+([.,]\d+)?|\d+ ?[ap]", folded(cell)):
        # A weight, a room or a telephone extension is seldom so round.
        return bool(re.fullmatch(r"([01]\d|2[0-4]|[6-9])[0-5][05]|0\d[0-5]\d", folded(cell)))
    try:
        return times.opening(cell, _ANY_DAY) != times.Window()
    except ValueError:
        return bool(re.search(r"(?<![\d:])([01]?\d|2[0-4])[:h][0-5]\d(?!\d)", folded(cell)[:20]))


def _is_date(cell: Cell) -> bool:
    if isinstance(cell, dt.date):
        return True
    if key(cell).isdecimal() and key(cell) == folded(cell):
        return False
    return bool(dates.readings(cell, _ANY_DAY.date) or dates.weekday(cell, _ANY_DAY.date))


def _is_priority(cell: Cell) -> bool:
    return bool(
        cells.meaning(cell, "priority")
        or key(cell) in vocabulary.keys("inference", "priority")
        or re.fullmatch(r"(code|ctas|priority|priorite)\d", key(cell))
    )


def _is_status(cell: Cell) -> bool:
    is_yes_or_no = folded(cell) in vocabulary.meanings("values", "yes_no")
    return (
        not is_yes_or_no
        and len(key(cell)) >= _SHORTEST_TELLING
        and bool(cells.meaning(cell, "status"))
    )


def _is_zone(cell: Cell) -> bool:
    word = key(cell)
    return bool(zones.named(cell)) and (
        word == "z" or len(word) == _SHORTEST_TELLING or "/" in folded(cell)
    )


_TESTS: Mapping[str, tuple[str, Callable[[Cell], bool]]] = {
    "time": ("times", _is_time),
    "date": ("dates", _is_date),
    "priority": ("priorities", _is_priority),
    "level_of_care": ("levels of care", lambda cell: bool(cells.meaning(cell, "level_of_care"))),
    "status": ("statuses", _is_status),
    "zone": ("time zones", _is_zone),
    "unit": ("units", lambda cell: len(key(cell)) > 1 and units.is_unit(cell)),
}
"""By the name of a kind: its plural, and whether a cell looks like one."""


def mostly(kind: str, column: Sequence[Cell]) -> bool:
    filled = [cell for cell in column[:_SAMPLE] if not _is_open(cell)]
    return 2 * sum(map(_TESTS[kind][1], filled)) >= len(filled) > 0


def agree(kind: str, column: Sequence[Cell]) -> bool:
    """With a heading that could mean this kind. For that, less is enough."""
    if kind == "status":
        return any(cells.meaning(cell, kind) for cell in column[:_SAMPLE])
    if kind == "zone":
        return all(map(zones.named, column)) and mostly(kind, column)
    if kind == "time":
        bound = f"{vocabulary.pattern('words', 'from')}|{vocabulary.pattern('words', 'by')}"
        telling = (_is_time(cell) or re.match(bound, folded(cell)) for cell in column)
        return all(map(_is_open, column)) or any(telling)
    return mostly(kind, column)


def constraint_in(heading: str, column: Sequence[Cell]) -> str | None:
    """What an unknown column seems to hold, if a plan that ignored it could be wrong."""
    if key(heading) in vocabulary.keys("words", "harmless"):
        return None
    for kind, (plural, looks_like) in _TESTS.items():
        # A column headed STAT is ticked for the rows that are.
        ticked = kind in ("priority", "level_of_care", "status") and looks_like(heading.strip("?"))
        if mostly(kind, column) or (ticked and any(map(is_flag, column))):
            return plural
    if any(key(cell) in vocabulary.keys("words", "pressing") for cell in column):
        return "priorities"
    if any(_is_status(cell) and cells.meaning(cell, "status") == "left_out" for cell in column):
        return "statuses"
    return None


def _is_open(cell: Cell) -> bool:
    return says_nothing(cell) or key(cell) in vocabulary.keys("inference", "undecided")


def has_a_length(cell: Cell) -> bool:
    return bool(re.search(r"\d{3}", folded(cell)))


def is_flag(cell: Cell) -> bool:
    try:
        cells.flag(cell, _ANY_DAY)
    except ValueError:
        return False
    return True
