"""The kinds of cell that a column may hold."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from repair_service.sheets import vocabulary
from repair_service.sheets.grid import Cell
from repair_service.sheets.values import airports, cells, dates, flying, numbers, times, zones
from repair_service.sheets.values.context import Context

Reader = Callable[[Cell, Context], object]


@dataclass(frozen=True)
class Kind:
    name: str
    """Its name in the vocabulary, which lists its units and fillers, and in a mapping."""
    read: Reader
    hint: str = ""
    """How to write it, for the template and for refusals."""
    choices: tuple[str, ...] = ()
    is_text: bool = False
    """A spreadsheet should be told not to interpret it."""
    is_number: bool = False
    write: Callable[[Any], object] | None = None
    """For a value that would not read back as it stands."""


def _choice(name: str, read: Reader | None = None) -> Kind:
    choices = tuple(vocabulary.entry("values", name))
    return Kind(name, read or partial(cells.choice, kind=name), choices=choices)


def _amount(quantity: str, hint: str) -> Kind:
    return Kind(quantity, partial(numbers.amount, quantity=quantity), hint, is_number=True)


def length(least: int = 5) -> Kind:
    """Of time. Any under `least` minutes, other than 0, is refused as meant in hours."""
    return Kind("length", partial(numbers.length, least=least), "In minutes, or as h:mm")


_NEXT_DAY = "For the next day, give the date too"

NAME = Kind("name", cells.name, is_text=True)
NAMES = Kind(
    "names", cells.names, "Ids, such as YQT-1; YQT-2", is_text=True, write=cells.names_text
)
LABEL = Kind("label", cells.label, is_text=True)
NOTE = Kind("note", cells.note, is_text=True)
AIRPORT = Kind("airport", airports.airport, "An ICAO or IATA code, such as CYQT", is_text=True)
AIRPORTS = Kind("airports", airports.airports, is_text=True)
SEATS = Kind(
    "seats", cells.seats, "Seats with 1, 2, … stretchers in use, such as 2; 1", is_text=True
)

CARE = _choice("level_of_care")
PRIORITY = _choice("priority")
DEPARTURES = _choice("departures")
SURFACE = _choice("surface")
REPORT = _choice("report")
STATUS = _choice("status", cells.status)
YES_NO = _choice("yes_no", cells.flag)
INFECTION = replace(YES_NO, read=cells.infection)
ISOLATION = replace(YES_NO, read=cells.isolation, choices=(*YES_NO.choices, "infectious"))

NUMBER = Kind("number", numbers.number, is_number=True)
STRETCHERS = replace(NUMBER, read=numbers.stretchers, hint="0 for a seated patient")
MONEY = Kind("money", numbers.money, "For each hour", is_number=True)
FEE = Kind("fee", numbers.fee, is_number=True)
DISTANCE_RATE = Kind(
    "distance_rate", numbers.distance_rate, "Or write the unit, as in 2.50/km", is_number=True
)
ANGLE = Kind("angle", numbers.degrees)
SPEED = _amount("speed", "In knots")
DISTANCE = _amount("distance", "In nautical miles")
WEIGHT = _amount("weight", "In kilograms, or write the unit, as in 180 lb")
LENGTH_OR_NEVER = Kind("length", numbers.length_or_never, "In minutes, or the word never")

FEET = Kind("height", flying.feet, "In feet, or write the unit, as in 1100 m", is_number=True)
ALTITUDE = Kind(
    "altitude",
    flying.altitude,
    "Such as 18000 or FL180",
    is_number=True,
    write=flying.altitude_text,
)
VISIBILITY = Kind(
    "visibility", flying.visibility, "Or write the unit, as in 800 m", is_text=True, is_number=True
)
PROBABILITY = Kind("probability", flying.probability, "Such as 30% or 0.3", is_number=True)
HEADING = replace(ANGLE, read=flying.heading)
SURFACES = Kind("surfaces", flying.surfaces, "Such as paved; gravel", is_text=True)
RUNWAYS = Kind("height", flying.runways, is_text=True, write=flying.runways_text)

DATE = Kind("date", dates.date)
ZONE = Kind("zone", lambda cell, _: zones.required(cell))
TIME = Kind("time", times.moment, f"Such as 14:30. {_NEXT_DAY}")
DEADLINE = Kind("time", times.deadline, f"Such as 14:30 or 24:00. {_NEXT_DAY}")
OPENING = replace(TIME, read=times.opening)
CLOSING = replace(DEADLINE, read=times.closing)
"""These two may also hold a whole window, or the other end of it."""
