"""Time zones as desks name them: Z, UTC, local, CST, Eastern."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from engine.model.atlas import zone as zone_rules
from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.text import folded, key, plain, shown

UTC, LOCAL = "UTC", "local"
YEAR = dt.timedelta(weeks=52)

_TIME = r"(?:times?|time ?zone|heures?|horaires?)"
_LINK = r"(?:\W+(?:are|is|in|shown|given|listed|all|sont|en|a|l'heure|heure))*\W+"
_ABBREVIATION_LETTERS = 3


class Zone(NamedTuple):
    name: str
    """An IANA name, or `LOCAL` for that of the airport."""
    season: str = "any"
    """Or `standard` or `daylight`, where the name that was typed holds for one only."""
    label: str = ""
    """As a heading would give it."""

    def place(self, wall: dt.datetime) -> dt.datetime:
        """The moment at which clocks in this zone show `wall`."""
        first, second = (wall.replace(tzinfo=zone_rules(self.name), fold=fold) for fold in (0, 1))
        fitting = [m for m in (first, second) if self.season in ("any", _season(m))]
        if not fitting:
            raise ValueError(
                f"is given in {self.season} time, and on that date {self.name} is on "
                f"{first.tzname()}. Give it in {first.tzname()} or in UTC"
            )
        if len({moment.utcoffset() for moment in fitting}) > 1:
            raise ValueError(f"falls as the clocks change in {self.name}. Give it in UTC")
        return fitting[0]


@cache
def by_key() -> Mapping[str, Zone]:
    return {
        key(word): Zone(name, season, word.upper() if len(word) <= _ABBREVIATION_LETTERS else word)
        for name, seasons in vocabulary.entry("zones").items()
        for season in seasons
        for word in vocabulary.phrases("zones", name, season)
    }


@cache
def pattern() -> str:
    seasons = ((name, s) for name, listed in vocabulary.entry("zones").items() for s in listed)
    return vocabulary.any_of(*(p for path in seasons for p in vocabulary.phrases("zones", *path)))


def named(cell: Cell) -> Zone | None:
    """The zone that is all that a cell says."""
    if "/" in plain(cell):
        with suppress(ValueError):
            return Zone(zone_rules(plain(cell)).key)
    return by_key().get(key(cell).removeprefix("heure").removesuffix("time"))


def required(cell: Cell) -> Zone:
    if (zone := named(cell)) is None:
        raise ValueError(f"{shown(cell)} is not a time zone. Write UTC, local, ET or CT")
    return zone


def in_label(label: str) -> Zone | None:
    """In the words of a number format, as in `hh"h"mm "UTC"`."""
    found = re.search(pattern(), re.sub(r"^h(?=z$)", "", folded(label)))
    return by_key()[key(found[0])] if found else None


def mentioned(text: str, in_title: bool) -> Iterator[Zone]:
    """The zones that a line gives for its table. "Central Dispatch" and "CT scan" give none."""
    line = folded(text)
    for found in re.finditer(f"{pattern()}(?![-+]\\d)", line):
        before, after, word = line[: found.start()], line[found.end() :], found[0]
        if re.search(r"\d:?\d\d ?(?:[ap]m ?)?\(?$", before) and not re.search(
            r"20\d\d \(?$", before
        ):
            continue
        is_short = len(word) <= _ABBREVIATION_LETTERS
        if is_short and word not in ("utc", "z") and word.upper() not in text:
            continue
        is_code = len(word) == _ABBREVIATION_LETTERS
        if (
            word in ("utc", "zulu")
            or re.search(f"{_TIME}{_LINK}$", before)
            or ((is_code or not is_short) and re.match(r" (standard |daylight )?times?\b", after))
            or (in_title and (is_code or (before.endswith("(") and after.startswith(")"))))
        ):
            yield by_key()[key(word)]


def offset_in(text: str) -> str | None:
    """A zone given as an offset, such as UTC-6, which is not converted."""
    found = re.search(r"\b(UTC|GMT) ?[-+−] ?\d{1,2}\b", text, re.IGNORECASE)
    return found[0] if found else None


def hours_ahead(name: str, other: str, date: dt.date) -> float:
    """Of one zone's clocks over another's, at noon."""
    return (_noon(other, date).timestamp() - _noon(name, date).timestamp()) / 3600


def has_just_changed(name: str, date: dt.date) -> bool:
    """New rules give the zone another time than a year before.

    The list of airports may then be out of date, for those that lie in another province.
    """
    now, then = _noon(name, date), _noon(name, date - YEAR)
    shift = (now.utcoffset() or dt.timedelta()) - (then.utcoffset() or dt.timedelta())
    return bool(shift) and now.dst() == then.dst()


def _noon(name: str, date: dt.date) -> dt.datetime:
    return dt.datetime.combine(date, dt.time(12), zone_rules(name))


def _season(moment: dt.datetime) -> str:
    return "daylight" if moment.dst() else "standard"
