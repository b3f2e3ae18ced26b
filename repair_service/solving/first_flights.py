"""The task that finds which aircraft of a day could first fly a patient whom it does not have."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

from pydantic import TypeAdapter

from engine import Budget, DayState, Plan
from engine.explain.obstacles import Obstacles
from engine.explain.trips import straight_trip
from engine.model.airports import Airport
from engine.model.day import Request
from engine.model.fields import Moment
from engine.model.plan import Output
from engine.state.flown.history import History, clock_reading
from engine.state.remaining.work import remaining_work


class FirstFlight(Output):
    """The soonest trip, were the aircraft to drop its other work. The plan may choose another."""

    aircraft: str
    pickup: Moment
    dropoff: Moment


FIRST_FLIGHTS = TypeAdapter(dict[str, FirstFlight])


def first_flights(
    requests: Sequence[Request],
    airports: Sequence[Airport],
    plan: str | None,
    now: dt.datetime | None,
    state: DayState,
    _budget: Budget,
    _ahead: object,
) -> str:
    """`FIRST_FLIGHTS`, by request id, for those that some aircraft could fly."""
    wanted = {request.id: request for request in requests}
    known = {airport.code: airport for airport in (*airports, *state.day.airports)}
    parts = {"requests": {**state.requests, **wanted}.values(), "airports": known.values()}
    day = state.day.model_copy(update={name: tuple(part) for name, part in parts.items()})
    state, standing = replace(state, day=day), Plan.model_validate_json(plan) if plan else None
    situation = remaining_work(History(state, standing, clock_reading(state, standing, now)))
    obstacles, work, found = Obstacles(situation), situation.work, {}
    for job in (job for job in work.jobs if job.request.id in wanted):
        trips = {
            start.aircraft.id: straight_trip(work, start, job.request)
            for start in work.starts
            if not obstacles.facing(start, job)
        }
        if aircraft := min(trips, key=lambda name: trips[name].dropoff, default=None):
            found[job.request.id] = FirstFlight(
                aircraft=aircraft,
                pickup=day.calendar.moment(trips[aircraft].pickup),
                dropoff=day.calendar.moment(trips[aircraft].dropoff),
            )
    return FIRST_FLIGHTS.dump_json(found).decode()
