"""Every column that a sheet may have.

A new field of the day needs one line here. It is then read, offered in the console's mapping and
written in the template. What it means goes in `explanations.toml`, and its other headings, if it
has any, in `vocabulary.toml`.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from engine.model.day import Rules
from repair_service.sheets import kinds
from repair_service.sheets.kinds import Kind


@dataclass(frozen=True, eq=False)
class Column:
    field: str
    """Its name in the day. A dot leads into a part."""
    title: str
    kind: Kind
    required: bool = False
    at: str = ""
    """For a time, the field with the airport where it happens."""
    stored: bool = True
    """False for a column that only guides the reading of its row."""
    is_detail: bool = False
    """Desks keep many other columns like it, so it marks out no fleet, and only a slip of
    spelling is taken for it."""

    @property
    def is_label(self) -> bool:
        """No plan depends on it, so it neither marks out a table nor is missed when misspelt."""
        return self.kind is kinds.LABEL


@dataclass(frozen=True, eq=False)
class Layout:
    part: str
    """The list in the day that its rows fill, or `settings`."""
    title: str
    columns: tuple[Column, ...]


DATE = Column("date", "Date", kinds.DATE, stored=False)
STATUS = Column("status", "Status", kinds.STATUS, stored=False)
CANCELLED = Column("cancelled", "Cancelled", kinds.YES_NO, stored=False)
ZONE = Column("zone", "Time Zone", kinds.ZONE, stored=False)
_GUIDES = (DATE, STATUS, CANCELLED, ZONE)
SEATED = Column("seated", "Seated", kinds.YES_NO, stored=False)
SHIFT_END = Column("shift_end", "Shift End", kinds.TIME, at="base", stored=False)

REQUESTS = Layout("requests", "Requests", (
    Column("id", "ID", kinds.NAME),
    Column("origin", "Origin", kinds.AIRPORT, required=True),
    Column("destination", "Destination", kinds.AIRPORT, required=True),
    Column("pickup_after", "Pickup After", kinds.OPENING, at="origin"),
    Column("dropoff_before", "Dropoff Before", kinds.CLOSING, at="destination"),
    Column("level_of_care", "Level of Care", kinds.CARE),
    Column("stretchers", "Stretchers", kinds.STRETCHERS),
    Column("escorts", "Escorts", kinds.NUMBER),
    Column("solitary", "Solitary", kinds.ISOLATION),
    Column("infectious", "Infectious", kinds.INFECTION),
    Column("max_time_min", "Maximum Time", kinds.length(least=15)),
    Column("max_legs", "Maximum Legs", kinds.NUMBER),
    Column("priority", "Priority", kinds.PRIORITY),
    Column("pickup_before", "Pickup Before", kinds.CLOSING, at="origin"),
    Column("dropoff_after", "Dropoff After", kinds.OPENING, at="destination"),
    Column("weight_kg", "Weight", kinds.WEIGHT),
    Column("pickup_ground_min", "Pickup Ground Time", kinds.length()),
    Column("dropoff_ground_min", "Dropoff Ground Time", kinds.length()),
    Column("return_of", "Return Of", kinds.NAME),
    Column("sending.name", "Sending Hospital Name", kinds.LABEL),
    Column("sending.phone", "Sending Phone", kinds.LABEL),
    Column("receiving.name", "Receiving Hospital Name", kinds.LABEL),
    Column("receiving.phone", "Receiving Phone", kinds.LABEL),
    Column("note", "Note", kinds.NOTE),
    SEATED,
    *_GUIDES,
))  # fmt: skip

WINDOWS = {
    "origin": ("pickup_after", "pickup_before"),
    "destination": ("dropoff_after", "dropoff_before"),
}
"""The two ends of a request's window at each of its airports."""

SEAT_COLUMNS = tuple(
    Column(f"escort_capacity_{count}", f"Escort Capacity {count}", kinds.NUMBER, stored=False)
    for count in range(1, 9)
)
"""Escort capacity spread over a column for each count of stretchers."""

FLEET = Layout("aircraft", "Fleet", (
    Column("id", "ID", kinds.NAME),
    Column("base", "Base", kinds.AIRPORT, required=True),
    Column("start", "Start", kinds.TIME, required=True, at="base"),
    Column("level_of_care", "Level of Care", kinds.CARE, required=True),
    Column("stretchers", "Stretchers", kinds.NUMBER, required=True),
    Column("escort_capacity", "Escort Capacity", kinds.SEATS, required=True),
    Column("airspeed_kt", "Airspeed", kinds.SPEED, required=True),
    Column("fuel_cost_per_hour", "Fuel Cost", kinds.MONEY, required=True),
    Column("charter_cost_per_hour", "Charter Cost", kinds.MONEY, required=True),
    Column("advanced_charter_cost_per_hour", "Advanced Charter Cost", kinds.MONEY, required=True),
    Column("detention_cost_per_hour", "Detention Cost", kinds.MONEY, required=True),
    Column("barred_airports", "Barred Airports", kinds.AIRPORTS),
    Column("max_leg_nm", "Maximum Leg", kinds.DISTANCE),
    Column("latest_start", "Latest Start", kinds.TIME, at="base"),
    Column("callout_min", "Callout", kinds.length()),
    Column("duty_extension_min", "Duty Extension", kinds.length()),
    Column("seats", "Seats", kinds.NUMBER),
    Column("payload_kg", "Payload", kinds.WEIGHT),
    Column("max_flight_min", "Maximum Flight Time", kinds.length(least=25)),
    Column("airframe", "Airframe", kinds.NAME),
    Column("crew", "Crew", kinds.NAME),
    Column("max_duty_min", "Shift Length", kinds.length(least=25)),
    Column("start_airport", "Start Airport", kinds.AIRPORT),
    Column("may_end_away", "May End Away", kinds.YES_NO),
    Column("phone", "Crew Phone", kinds.LABEL),
    Column("min_runway_ft", "Minimum Runway", kinds.FEET, is_detail=True),
    Column("surfaces", "Surfaces", kinds.SURFACES, is_detail=True),
    Column("cruise_ft", "Cruise Altitude", kinds.ALTITUDE, is_detail=True),
    Column("min_ceiling_ft", "Minimum Ceiling", kinds.FEET, is_detail=True),
    Column("min_visibility_sm", "Minimum Visibility", kinds.VISIBILITY, is_detail=True),
    Column("max_crosswind_kt", "Maximum Crosswind", kinds.SPEED, is_detail=True),
    Column("cost_per_nm", "Distance Cost", kinds.DISTANCE_RATE, is_detail=True),
    Column("landing_cost", "Landing Cost", kinds.FEE, is_detail=True),
    Column("callout_cost", "Callout Cost", kinds.FEE, is_detail=True),
    Column("minimum_cost", "Minimum Cost", kinds.FEE, is_detail=True),
    Column("note", "Note", kinds.NOTE, stored=False),
    SHIFT_END,
    *_GUIDES,
    *SEAT_COLUMNS,
))  # fmt: skip

SOURCE = Column("source", "Set By Report", kinds.REPORT, is_detail=True)
"""The service's own, since a later report lifts what has one. Only its title heads it."""

_PERIOD = (
    Column("airport", "Airport", kinds.AIRPORT, required=True),
    Column("from", "From", kinds.TIME, required=True, at="airport"),
    Column("until", "Until", kinds.DEADLINE, required=True, at="airport"),
)
_SCOPE = (Column("aircraft", "Aircraft", kinds.NAMES, is_detail=True), SOURCE, DATE, ZONE)
CLOSURES = Layout("closures", "Closures", (*_PERIOD, *_SCOPE))
_PROBABILITY = Column("probability", "Probability", kinds.PROBABILITY, required=True)
RISKS = Layout("risks", "Risks", (*_PERIOD, _PROBABILITY, *_SCOPE))

RUNWAY_COLUMNS = (
    Column("runway_length", "Runway Length", kinds.FEET, stored=False),
    Column("runway_surface", "Runway Surface", kinds.SURFACE, stored=False),
    Column("runway_heading", "Runway Heading", kinds.HEADING, stored=False),
)

AIRPORTS = Layout("airports", "Airports", (
    Column("code", "Code", kinds.NAME, required=True),
    Column("lat", "Latitude", kinds.ANGLE),
    Column("lon", "Longitude", kinds.ANGLE),
    Column("turnaround_min", "Turnaround", kinds.length(least=3)),
    Column("name", "Name", kinds.LABEL),
    Column("runways", "Runways", kinds.RUNWAYS, is_detail=True),
    Column("fuel", "Fuel", kinds.YES_NO),
    Column("landing_cost", "Landing Cost", kinds.FEE, is_detail=True),
    *RUNWAY_COLUMNS,
))  # fmt: skip

WIND_AIRPORT = Column("airport", "Airport", kinds.AIRPORT, stored=False)
WINDS = Layout("winds", "Winds", (
    Column("lat", "Latitude", kinds.ANGLE, required=True),
    Column("lon", "Longitude", kinds.ANGLE, required=True),
    Column("altitude_ft", "Altitude", kinds.ALTITUDE),
    Column("from_deg", "Wind From", kinds.ANGLE, required=True),
    Column("speed_kt", "Wind Speed", kinds.SPEED, required=True),
    WIND_AIRPORT,
))  # fmt: skip

FEEDERS = (SEATED, SHIFT_END, *SEAT_COLUMNS, *RUNWAY_COLUMNS, WIND_AIRPORT)
"""These are not stored themselves, but give another column's field."""


def fields_given(columns: Collection[Column]) -> set[str]:
    """With the required fields that another column stands in for."""
    stand_ins = {SEAT_COLUMNS[0]: ("escort_capacity",), WIND_AIRPORT: ("lat", "lon")}
    return {name for column in columns for name in (column.field, *stand_ins.get(column, ()))}


FLIGHT_TIMES = Layout("flight_times", "Flight Times", (
    Column("from", "From", kinds.AIRPORT, required=True),
    Column("to", "To", kinds.AIRPORT, required=True),
    Column("minutes", "Minutes", kinds.length(), required=True),
    Column("aircraft", "Aircraft", kinds.NAME),
))  # fmt: skip

LAYOUTS = (AIRPORTS, FLEET, REQUESTS, CLOSURES, FLIGHT_TIMES, RISKS, WINDS)
"""In the order of reading: each may name what those before it have listed."""

_LEAST_MINUTES = {
    "max_duty_min": 25,
    "min_rest_min": 25,
    "turnaround_min": 3,
    "disinfection_min": 3,
}


def _rule_columns() -> Iterator[Column]:
    for name, default in Rules().model_dump().items():
        if name == "untold_alarm_min":
            kind = kinds.LENGTH_OR_NEVER
        elif name.endswith("_min"):
            kind = kinds.length(_LEAST_MINUTES.get(name, 0))
        else:
            kind = kinds.DEPARTURES if name == "departures" else kinds.MONEY
        names = [f"{name}.{part}" for part in default] if isinstance(default, dict) else [name]
        yield from (Column(f"rules.{each}", each, kind) for each in names)


DAY = Layout("settings", "Day", (
    Column("date", "Date", kinds.DATE),
    Column("timezone", "Time Zone", kinds.NAME),
    Column("currency", "Currency", kinds.NAME),
    Column("wind.from_deg", "Wind From", kinds.ANGLE),
    Column("wind.speed_kt", "Wind Speed", kinds.SPEED),
    *_rule_columns(),
))  # fmt: skip
"""Settings, each with one value."""

BY_PART = {layout.part: layout for layout in (*LAYOUTS, DAY)}
