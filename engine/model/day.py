"""A day: the fleet, the requests, the weather and the rules."""

import datetime as dt
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field

from engine.model.atlas import zone
from engine.model.calendar import FIRST_YEAR, LAST_YEAR, Calendar
from engine.model.fields import (
    AirportCode,
    Count,
    Document,
    Minutes,
    Moment,
    Money,
    Name,
    Note,
    Numeric,
    PositiveCount,
    PositiveMinutes,
    Rate,
)

MAX_REQUESTS = 500
MAX_AIRCRAFT = 200

Care = Literal["primary", "advanced", "critical"]
CARE_LEVELS: tuple[Care, ...] = get_args(Care)
Priority = Literal["non_urgent", "urgent", "emergent"]


class Wind(Document):
    from_deg: Annotated[float, Field(ge=0, le=360), Numeric]
    """Degrees true."""
    speed_kt: Annotated[float, Field(ge=0, le=1000), Numeric]


class Airport(Document):
    code: Name
    lat: Annotated[float, Field(ge=-90, le=90), Numeric]
    lon: Annotated[float, Field(ge=-180, le=180), Numeric]


class Closure(Document):
    """No takeoff or landing in `from <= t < until`."""

    airport: AirportCode
    from_: Moment = Field(alias="from")
    until: Moment


class FlightTime(Document):
    """A known time for one direction. It replaces the great circle, the wind and the overhead."""

    from_: AirportCode = Field(alias="from")
    to: AirportCode
    minutes: PositiveMinutes
    aircraft: Name | None = None
    """Left out, the time holds for every aircraft that has none of its own."""


class Aircraft(Document):
    id: Name
    base: AirportCode
    start: Moment
    level_of_care: Care
    stretchers: PositiveCount
    escort_capacity: tuple[Count, ...]
    """Seats with 1, 2, … stretchers in use."""
    airspeed_kt: Annotated[float, Field(ge=1, le=2000), Numeric]
    fuel_cost_per_hour: Rate
    charter_cost_per_hour: Rate
    advanced_charter_cost_per_hour: Rate
    detention_cost_per_hour: Rate
    barred_airports: tuple[AirportCode, ...] = ()
    """Airports at which it cannot land."""
    max_leg_nm: Annotated[float, Field(gt=0), Numeric] | None = None
    latest_start: Moment | None = None
    """Duty starts at the first takeoff or at this time, whichever is earlier."""
    callout_min: Minutes = 0
    """The warning that the crew needs while it has flown nothing and has nothing planned."""
    duty_extension_min: Minutes = 0
    """Granted by the captain. The optimiser never takes one by itself."""


class Request(Document):
    id: Name
    origin: AirportCode
    destination: AirportCode
    pickup_after: Moment | None = None
    """Left out: midnight, or in an event its `at`."""
    pickup_before: Moment | None = None
    dropoff_after: Moment | None = None
    dropoff_before: Moment | None = None
    level_of_care: Care = "primary"
    stretchers: PositiveCount = 1
    escorts: Count = 0
    solitary: bool = False
    infectious: bool = False
    max_time_min: PositiveMinutes | None = None
    max_legs: PositiveCount | None = None
    priority: Priority = "non_urgent"
    note: Note = ""

    @property
    def routine(self) -> bool:
        """Routine requests count toward an aircraft's limit, and their deadlines bind."""
        return self.priority == "non_urgent"

    @property
    def flies_alone(self) -> bool:
        return self.solitary or self.infectious or self.priority == "emergent"


class UnservedCost(Document):
    non_urgent: Money = 50_000
    urgent: Money = 1_000_000
    emergent: Money = 10_000_000

    def __getitem__(self, priority: Priority) -> float:
        return float(getattr(self, priority))


class DelayCost(Document):
    non_urgent: Rate = 0
    urgent: Rate = 30_000
    emergent: Rate = 300_000

    def __getitem__(self, priority: Priority) -> float:
        return float(getattr(self, priority))


class Rules(Document):
    max_duty_min: Minutes = 720
    max_requests_per_aircraft: Count = 4
    turnaround_min: Minutes = 30
    disinfection_min: Minutes = 45
    leg_overhead_min: Minutes = 10
    free_ground_min: Minutes = 60
    max_ride_factor: Annotated[float, Field(ge=0, le=1000), Numeric] = 2.0
    ride_allowance_min: Minutes = 60
    max_patient_legs: PositiveCount = 3
    change_cost: Money = 500
    bump_cost: Money = 25_000
    notice_min: Minutes | None = None
    """Left out: 15 on the real clock, else 0."""
    unserved_cost: UnservedCost = UnservedCost()
    delay_cost_per_hour: DelayCost = DelayCost()


def _known_zone(name: str) -> str:
    zone(name)
    return name


class Dated(Document):
    date: Annotated[dt.date, Field(ge=dt.date(FIRST_YEAR, 1, 1), le=dt.date(LAST_YEAR, 12, 1))]
    timezone: Annotated[Name, AfterValidator(_known_zone)]

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.date, self.timezone)


class Day(Dated):
    """Once parsed, `airports` lists every airport in use, so that a stored day never shifts."""

    aircraft: tuple[Aircraft, ...] = Field(max_length=MAX_AIRCRAFT)
    requests: tuple[Request, ...] = Field(max_length=MAX_REQUESTS)
    wind: Wind = Wind(from_deg=0, speed_kt=0)
    airports: tuple[Airport, ...] = ()
    closures: tuple[Closure, ...] = ()
    flight_times: tuple[FlightTime, ...] = ()
    rules: Rules = Rules()
