"""A day: the fleet, the requests, the weather and the rules."""

import datetime as dt
from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, Field

from engine.model.airports import Airport, Surface
from engine.model.atlas import zone
from engine.model.calendar import FIRST_YEAR, LAST_YEAR, Calendar
from engine.model.fields import (
    AirportCode,
    Count,
    Currency,
    Document,
    Feet,
    Line,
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
from engine.model.names import normal_form
from engine.model.weather import CALM, Closure, Risk, Wind, Winds

MAX_REQUESTS = 500
MAX_AIRCRAFT = 200

Care = Literal["primary", "advanced", "critical"]
CARE_LEVELS: tuple[Care, ...] = get_args(Care)
Priority = Literal["non_urgent", "urgent", "emergent"]
Kilograms = Annotated[float, Field(ge=0, le=1e6), Numeric]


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
    seats: Count | None = None
    """Seats with no stretcher in use. Left out: the first of `escort_capacity`."""
    payload_kg: Kilograms | None = None
    """The most that the patients on one leg may weigh together."""
    max_flight_min: Minutes | None = None
    """The most flying in its duty, flown legs included."""
    airframe: Name | None = None
    """What its shifts share, within a day and from one day to the next. Left out: `id`."""
    crew: Name | None = None
    """Whose rest is kept between shifts. Left out: `id`."""
    max_duty_min: Minutes | None = None
    """The length of this shift. Left out: the rule's."""
    start_airport: AirportCode | None = None
    """Where the airframe is before its first shift of the day. Left out: its base."""
    may_end_away: bool = False
    """It may end away from base, to serve an urgent or emergent patient who would be left."""
    phone: Line = ""
    """The crew's. Free text."""
    min_runway_ft: Feet | None = None
    surfaces: Annotated[tuple[Surface, ...], Field(min_length=1, max_length=3)] | None = None
    """It lands only where one runway is long enough and has one of these. Left out: any."""
    cruise_ft: Feet = 18_000
    """The altitude whose wind it flies in."""
    min_ceiling_ft: Feet = 400
    min_visibility_sm: Annotated[float, Field(ge=0, le=100), Numeric] = 1
    max_crosswind_kt: Annotated[float, Field(ge=0, le=1000), Numeric] | None = None
    """A weather report beyond any of these three closes the airport to it."""
    cost_per_nm: Annotated[float, Field(ge=0, le=1e5), Numeric] = 0
    landing_cost: Rate = 0
    callout_cost: Rate = 0
    """Due once, if it flies."""
    minimum_cost: Rate = 0
    """The least that its day costs, if it flies."""

    @property
    def airframe_id(self) -> str:
        return normal_form(self.airframe or self.id)

    @property
    def crew_id(self) -> str:
        return normal_form(self.crew or self.id)


class Contact(Document):
    """A hospital, and how to reach it. Free text, which is never logged."""

    name: Line = ""
    phone: Line = ""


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
    stretchers: Count = 1
    """0 for a seated patient, who takes a seat as an escort does."""
    escorts: Count = 0
    solitary: bool = False
    infectious: bool = False
    max_time_min: PositiveMinutes | None = None
    max_legs: PositiveCount | None = None
    priority: Priority = "non_urgent"
    note: Note = ""
    weight_kg: Kilograms | None = None
    """The patient, with escorts and equipment."""
    pickup_ground_min: Minutes = 0
    """The least stay at the origin, when the crew goes to the bedside."""
    dropoff_ground_min: Minutes = 0
    """The least stay at the destination."""
    return_of: Name | None = None
    """The id of the same patient's outbound trip, which must land before this one leaves."""
    sending: Contact | None = None
    receiving: Contact | None = None

    @property
    def routine(self) -> bool:
        """Routine requests count toward an aircraft's limit, and their deadlines bind."""
        return self.priority == "non_urgent"

    @property
    def flies_alone(self) -> bool:
        return self.solitary or self.infectious or self.priority == "emergent"


class ByPriority(Document):
    def __getitem__(self, priority: Priority) -> float:
        return float(getattr(self, priority))


class UnservedCost(ByPriority):
    non_urgent: Money = 50_000
    urgent: Money = 1_000_000
    emergent: Money = 10_000_000


class DelayCost(ByPriority):
    non_urgent: Rate = 0
    urgent: Rate = 30_000
    emergent: Rate = 300_000


class LateCost(ByPriority):
    non_urgent: Rate = 6_000
    urgent: Rate = 120_000
    emergent: Rate = 1_200_000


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
    late_cost_per_hour: LateCost = LateCost()
    grace_min: Minutes = 0
    """How long after `dropoff_before` a routine patient may be planned to land."""
    min_rest_min: Minutes = 600
    """From a crew's last landing to its next start. Any extension that it used is added."""
    departures: Literal["earliest", "just_in_time"] = "earliest"
    """Under `just_in_time`, legs leave as late as they can without delaying any dropoff."""
    tell_after_min: Minutes = 10
    """A crew or hospital must be told of a time that has moved by more than this."""
    retime_cost_per_hour: Rate = 600
    """For a routine pickup that is later than its hospital was told."""
    overdue_min: Minutes = 30
    """How long after a flight was due the alarm is raised, if its landing is not reported."""
    untold_alarm_min: Minutes | None = 60
    """How long before a changed takeoff the alarm is raised, if its crew is untold. Null: never."""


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
    wind: Wind = CALM
    airports: tuple[Airport, ...] = ()
    closures: tuple[Closure, ...] = ()
    flight_times: tuple[FlightTime, ...] = ()
    rules: Rules = Rules()
    currency: Currency | None = None
    """An ISO 4217 code, for display."""
    winds: Winds = ()
    """Samples by place and altitude. If there are any, they take the place of `wind`."""
    risks: tuple[Risk, ...] = ()
