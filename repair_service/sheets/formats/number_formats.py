"""What a stored number means under its cell's number format."""

import datetime as dt
import re
from dataclasses import dataclass
from functools import lru_cache

from repair_service.sheets.grid import Cell

EPOCH_1900, EPOCH_1904 = dt.datetime(1899, 12, 30), dt.datetime(1904, 1, 1)

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_UNSEEN = re.compile(r"[_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm|a/p|e[-+]", re.IGNORECASE)
_FIRST_DATE, _LAST_DATE = 20_000, 2_900_000
_LONGEST_DAYS = 7


class ClockFace(dt.timedelta):
    """A time in a format that drops whole days, so that 1 shows as 0:00."""


@dataclass(frozen=True)
class NumberFormat:
    label: str = ""
    """The words that it adds."""
    is_time: bool = False
    """It shows a date or a time."""
    is_elapsed: bool = False
    """Its hours run past 24."""
    adds_colon: bool = False
    """It shows 230 as 02:30."""

    def value(self, number: float, epoch: dt.datetime = EPOCH_1900) -> Cell:
        if self.adds_colon and number == int(number):
            return f"{int(number) // 100:02}:{int(number) % 100:02}"
        if self.is_time and _FIRST_DATE <= number <= _LAST_DATE:
            return epoch + dt.timedelta(days=number)
        if self.is_time and self.is_elapsed and 0 <= number <= _LONGEST_DAYS:
            return dt.timedelta(days=number)
        if self.is_time and 0 <= number < 2:
            return ClockFace(days=number)
        # 800 typed into a time cell is stored as 800 days, and was meant as it was typed.
        return number


@lru_cache(maxsize=1024)
def excel_format(code: str) -> NumberFormat:
    """Only the first section counts: the others are for negatives, zero and text."""
    section = re.match(r'(?:"[^"]*"|\\.|[^;])*', code)
    shown = section[0] if section else ""
    symbols = _UNSEEN.sub("", _LITERAL.sub("", shown)).lower()
    words = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(shown))
    return NumberFormat(
        label=(words + "Z" * ("z" in symbols)).strip(" :-"),
        is_time=bool(re.search("[dmyhs]", symbols)),
        is_elapsed="[" in symbols,
        adds_colon=bool(re.match(r'[0#]+["\\]?[:h]"?00', shown)),
    )
