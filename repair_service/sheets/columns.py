"""Every column that a sheet may have, and the headings by which it is known."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import get_args

from engine.model.day import CARE_LEVELS, Priority, Rules
from repair_service.sheets import cells, times
from repair_service.sheets.grid import Cell

Reader = Callable[[Cell, cells.Context], object]

_SHORT_NAME = 4
_TIME_UNITS = ("hhmm", "local", "time")
_UNITS: Mapping[Reader, tuple[str, ...]] = {
    cells.money: ("perhour", "hour", "hr", "h", "cad", "usd", "cadh"),
    cells.knots: ("kt", "kts", "knots"),
    cells.miles: ("nm",),
    cells.degrees: ("deg", "degrees"),
    cells.flag: ("yn", "yesno"),
    cells.isolation: ("yn", "yesno"),
    cells.airport: ("airport", "icao", "iata", "code"),
    times.minutes: ("min", "mins", "minutes", "hmm", "hhmm"),
    times.moment: _TIME_UNITS,
    times.deadline: _TIME_UNITS,
}
"""What a heading may end in. Any other unit would change the meaning, so it is not passed over."""


def key(heading: Cell) -> str:
    """A heading without its case, spacing and punctuation."""
    return re.sub(r"[\W_]", "", cells.plain(heading).casefold())


@dataclass(frozen=True)
class Column:
    field: str
    """Its name in the day. A dot leads into a part."""
    title: str
    read: Reader
    aliases: tuple[str, ...] = ()
    required: bool = False
    choices: tuple[str, ...] = ()

    @cached_property
    def proper_keys(self) -> frozenset[str]:
        return self._keys(self.field, self.title)

    @cached_property
    def keys(self) -> frozenset[str]:
        return self.proper_keys | self._keys(*self.aliases)

    def _keys(self, *names: str) -> frozenset[str]:
        units = ("", *_UNITS.get(self.read, ()))
        return frozenset(key(name) + unit for name in names for unit in units)


@dataclass(frozen=True)
class Layout:
    part: str
    """The list in the day that its rows fill."""
    title: str
    columns: tuple[Column, ...]

    @cached_property
    def by_key(self) -> Mapping[str, Column]:
        return {name: column for column in self.columns for name in column.keys}

    def misspelt(self, heading: Cell) -> Column | None:
        """The column that a heading is a slip for. Short names are too easily resembled."""
        names = {
            key(name): column
            for column in self.columns
            for name in (column.field, column.title, *column.aliases)
            if len(column.title) > _SHORT_NAME and len(name) > _SHORT_NAME
        }
        close = get_close_matches(key(heading), names, n=1, cutoff=0.8)
        return names[close[0]] if close else None

    def qualified(self, heading: Cell) -> Column | None:
        """The column whose title a heading holds, as in Airspeed (km/h) or Is Infectious."""
        titled = (column for column in self.columns if len(column.title) > _SHORT_NAME)
        return next((c for c in titled if key(c.title) in key(heading)), None)


_YES_NO = ("yes", "no")
_CARE = ("care", "care level", "loc")

REQUESTS = Layout("requests", "Requests", (
    Column("id", "ID", cells.name, ("request", "request id")),
    Column("origin", "Origin", cells.airport, ("from",), required=True),
    Column("destination", "Destination", cells.airport, ("to", "dest"), required=True),
    Column("pickup_after", "Pickup After", times.moment, ("pickup", "earliest pickup")),
    Column("dropoff_before", "Dropoff Before", times.deadline,
           ("dropoff", "dropoff by", "latest dropoff", "deadline")),
    Column("level_of_care", "Level of Care", cells.choice, _CARE, choices=CARE_LEVELS),
    Column("stretchers", "Stretchers", cells.number, ("stretcher", "number of stretchers")),
    Column("escorts", "Escorts", cells.number, ("escort", "number of escorts")),
    Column("solitary", "Solitary", cells.isolation, choices=(*_YES_NO, "infectious")),
    Column("infectious", "Infectious", cells.flag, choices=_YES_NO),
    Column("max_time_min", "Maximum Time", times.minutes, ("max time",)),
    Column("max_legs", "Maximum Legs", cells.number),
    Column("priority", "Priority", cells.choice, choices=get_args(Priority)),
    Column("pickup_before", "Pickup Before", times.deadline),
    Column("dropoff_after", "Dropoff After", times.moment),
    Column("note", "Note", cells.note, ("notes",)),
    Column("date", "Date", times.date),
))  # fmt: skip

SEAT_COLUMNS = tuple(
    Column(
        f"escort_capacity_{count}",
        f"Escort Capacity {count}",
        cells.number,
        tuple(
            f"escort capacity {link} {count} {load}"
            for link in ("", "with")
            for load in ("stretcher", "stretchers", "patient", "patients")
        ),
    )
    for count in range(1, 9)
)
"""Escort capacity spread over a column for each count of stretchers."""

FLEET = Layout("aircraft", "Fleet", (
    Column("id", "ID", cells.name, ("aircraft", "aircraft id", "tail", "registration")),
    Column("base", "Base", cells.airport, required=True),
    Column("start", "Start", times.moment, ("duty start",), required=True),
    Column("level_of_care", "Level of Care", cells.choice, _CARE, True, CARE_LEVELS),
    Column("stretchers", "Stretchers", cells.number, required=True),
    Column("escort_capacity", "Escort Capacity", cells.seats, required=True),
    Column("airspeed_kt", "Airspeed", cells.knots, ("speed",), required=True),
    Column("fuel_cost_per_hour", "Fuel Cost", cells.money, required=True),
    Column("charter_cost_per_hour", "Charter Cost", cells.money, required=True),
    Column("advanced_charter_cost_per_hour", "Advanced Charter Cost", cells.money, required=True),
    Column("detention_cost_per_hour", "Detention Cost", cells.money, required=True),
    Column("barred_airports", "Barred Airports", cells.airports),
    Column("max_leg_nm", "Maximum Leg", cells.miles),
    Column("latest_start", "Latest Start", times.moment),
    Column("callout_min", "Callout", times.minutes),
    Column("duty_extension_min", "Duty Extension", times.minutes),
    *SEAT_COLUMNS,
))  # fmt: skip

CLOSURES = Layout("closures", "Closures", (
    Column("airport", "Airport", cells.airport, required=True),
    Column("from", "From", times.moment, required=True),
    Column("until", "Until", times.deadline, ("to",), required=True),
))  # fmt: skip

AIRPORTS = Layout("airports", "Airports", (
    Column("code", "Code", cells.name, required=True),
    Column("lat", "Latitude", cells.degrees, required=True),
    Column("lon", "Longitude", cells.degrees, required=True),
))  # fmt: skip

FLIGHT_TIMES = Layout("flight_times", "Flight Times", (
    Column("from", "From", cells.airport, required=True),
    Column("to", "To", cells.airport, required=True),
    Column("minutes", "Minutes", times.minutes, required=True),
    Column("aircraft", "Aircraft", cells.name),
))  # fmt: skip

LAYOUTS = (REQUESTS, FLEET, CLOSURES, AIRPORTS, FLIGHT_TIMES)


def _rule_columns() -> Iterator[Column]:
    for name, default in Rules().model_dump().items():
        read = times.minutes if name.endswith("_min") else cells.money
        names = [f"{name}.{part}" for part in default] if isinstance(default, dict) else [name]
        yield from (Column(f"rules.{n}", n, read, (n.removesuffix("_min"),)) for n in names)


DAY = Layout("", "Day", (
    Column("date", "Date", times.date),
    Column("timezone", "Time Zone", cells.name),
    Column("wind.from_deg", "Wind From", cells.degrees, ("wind direction", "from_deg")),
    Column("wind.speed_kt", "Wind Speed", cells.knots, ("speed_kt",)),
    *_rule_columns(),
))  # fmt: skip
"""Settings, each with one value."""


def is_heading(text: str) -> bool:
    typed = key(text)
    return any(typed in layout.by_key for layout in (*LAYOUTS, DAY))
