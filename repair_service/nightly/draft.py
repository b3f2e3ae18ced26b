"""What a date would hold if it were planned now.

A new day starts from `DayDefaults`, which the API and the console call the standing fleet.
"""

import datetime as dt
from typing import Annotated, Any

from pydantic import Field, StringConstraints
from sqlalchemy import Connection

from engine import Day, DayState, InputError
from engine.model.airports import Airport
from engine.model.atlas import built_in_airports, zone
from engine.model.calendar import Calendar, minute
from engine.model.day import MAX_AIRCRAFT, Aircraft, FlightTime, Rules
from engine.model.fields import Currency, Document
from engine.model.names import normal_form
from engine.model.weather import Wind
from engine.state.log.references import settled_airports
from repair_service.clock import utc_now
from repair_service.fleets import for_its_fleet
from repair_service.nightly.planning import Planning
from repair_service.nightly.seeding import with_airports
from repair_service.store import bookings, carried, days, defaults
from repair_service.weather.runways import less_filled_runways

ClockTime = Annotated[str, StringConstraints(pattern=r"^\d\d:\d\d$")]


class DefaultAircraft(Aircraft):
    start: ClockTime  # type: ignore[assignment]
    latest_start: ClockTime | None = None  # type: ignore[assignment]


class DayDefaults(Document):
    """The parts of a day that do not change with the date."""

    timezone: str
    aircraft: tuple[DefaultAircraft, ...] = Field(max_length=MAX_AIRCRAFT)
    wind: Wind = Wind(from_deg=0, speed_kt=0)
    airports: tuple[Airport, ...] = ()
    flight_times: tuple[FlightTime, ...] = ()
    rules: Rules = Rules()
    currency: Currency | None = None

    @classmethod
    def of(cls, day: Day) -> "DayDefaults":
        parts = day.model_dump(include=set(cls.model_fields))
        for index, aircraft in enumerate(parts["aircraft"]):
            # Where it starts is a fact of one day.
            aircraft["start_airport"] = None
            for name in filter(aircraft.get, ("start", "latest_start")):
                if aircraft[name].date() != day.date:
                    message = "a standing fleet takes a time of day, from 00:00 to 23:59"
                    raise InputError.at(f"aircraft[{index}].{name}", message)
                aircraft[name] = f"{aircraft[name]:%H:%M}"
        return cls.model_validate(parts)


def day_defaults(connection: Connection, planning: Planning) -> DayDefaults:
    """Until one is stored, it has no aircraft."""
    if document := defaults.document(connection):
        return DayDefaults.model_validate_json(document)
    return DayDefaults(timezone=planning.settings.timezone, aircraft=())


async def keep_as_defaults(planning: Planning, day: Day, sender: str) -> DayDefaults:
    parts = DayDefaults.of(less_filled_runways(day, planning.event_log.runways))
    await planning.event_log.writing(
        lambda write: defaults.replace(write.connection, parts.model_dump_json(), sender)
    )
    return parts


def local_now(connection: Connection, planning: Planning) -> dt.datetime:
    now = planning.clock.now() or utc_now()
    return now.astimezone(zone(day_defaults(connection, planning).timezone))


def draft(connection: Connection, planning: Planning, date: dt.date) -> dict[str, Any]:
    """The day as seeded, or else the defaults, with every booking that it lacks.

    It is not yet parsed: a default start may fall in the hour that the clocks skip.
    """
    before = days.neighbour(connection, date, -1)
    earlier = planning.event_log.snapshot(connection, before).state if before else None
    if days.is_seeded(connection, date):
        own = planning.event_log.snapshot(connection, date).state
        day = with_airports(own.seeded.model_dump(), _added_airstrips(own))
        day = with_airports(day, _added_airstrips(earlier) if earlier else ())
    else:
        day = day_defaults(connection, planning).model_dump() | {"date": date, "requests": ()}
        day = for_its_fleet(_following(earlier, day)) if earlier else day
    present = {normal_form(request["id"]) for request in day["requests"]}
    booked = bookings.of_date(connection, date)
    lacking = [
        booking.request.model_dump()
        for id, booking in booked.items()
        if normal_form(id) not in present
    ]
    brought = (trip for id, trip in carried.into(connection, date).items() if id in booked)
    day = with_airports(day, (airport for trip in brought for airport in trip))
    return day | {"requests": [*day["requests"], *lacking]}


def _following(state: DayState, day: dict[str, Any]) -> dict[str, Any]:
    """With the day before's lasting closures and risks, and whatever the defaults leave unsaid."""
    earlier, known = state.day, settled_airports(state)
    midnight = Calendar(day["date"], day["timezone"]).midnight
    lasting = [closure for closure in earlier.closures if minute(closure.until) > midnight]
    risks = [risk for risk in earlier.risks if minute(risk.until) > midnight]
    closed = {closure.airport for closure in (*lasting, *risks)}
    phones = {normal_form(aircraft.id): aircraft.phone for aircraft in earlier.aircraft}
    airports = (
        a for a in earlier.airports if a.code in closed or (a.code in known and is_airstrip(a))
    )
    return with_airports(day, airports) | {
        "closures": [closure.model_dump() for closure in lasting],
        "risks": [risk.model_dump() for risk in risks],
        "currency": day["currency"] or earlier.currency,
        "aircraft": [
            aircraft | {"phone": aircraft["phone"] or phones.get(normal_form(aircraft["id"]), "")}
            for aircraft in day["aircraft"]
        ],
    }


def _added_airstrips(state: DayState) -> list[Airport]:
    known = settled_airports(state).values()
    return [a for a in known if is_airstrip(a) and a not in state.seeded.airports]


def is_airstrip(airport: Airport) -> bool:
    """Whether a day knows it only by listing it."""
    return airport.code not in built_in_airports()
