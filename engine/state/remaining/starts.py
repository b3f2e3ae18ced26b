"""Where and when each aircraft comes free, and in what condition."""

from collections.abc import Sequence

from engine.legs.limits import duty_min, latest_dropoff, leg_limit, ride_limit_min
from engine.legs.timing import stay_min
from engine.legs.travel import Travel
from engine.model.calendar import minute
from engine.model.day import Aircraft, Day
from engine.state.flown.handovers import Ride
from engine.state.flown.history import History
from engine.state.flown.legs import Sector
from engine.state.flown.shifts import duty_end, flown_min, handed_on
from engine.work import Rider, Start


def start_of(history: History, travel: Travel, aircraft: Aircraft) -> Start:
    day, flown = history.state.day, history.flown[aircraft.id]
    riding = history.riding(aircraft.id)
    standing = history.standing.remaining(aircraft.id, flown)
    end = duty_end(day, aircraft, flown)
    routine = sum(
        any(ride.aircraft == aircraft.id and ride.request.routine for ride in rides)
        for rides in history.rides.values()
    )
    return Start(
        aircraft=aircraft,
        airport=history.position(aircraft.id),
        ready=_ready(history, aircraft, riding),
        notice_until=_notice_until(history, aircraft, standing),
        duty_end=min(end, handed_on(history.state, aircraft, history.flown) or end),
        slots=max(0, day.rules.max_requests_per_aircraft - routine),
        on_ground_since=flown[-1].landing if flown else minute(aircraft.start),
        flight_min_left=_flight_min_left(aircraft, flown),
        duty_min=duty_min(day, aircraft) if aircraft.latest_start and not flown else None,
        landed=flown[-1].landing if flown and flown[-1].kind == "flight" else None,
        riders=tuple(_rider(day, travel, aircraft, ride) for ride in riding),
        standing=tuple(leg.hop for leg in standing),
    )


def _flight_min_left(aircraft: Aircraft, flown: Sequence[Sector]) -> int | None:
    cap = aircraft.max_flight_min
    return None if cap is None else max(0, cap - flown_min(flown))


def _ready(history: History, aircraft: Aircraft, riding: Sequence[Ride]) -> int:
    state, flown = history.state, history.flown[aircraft.id]
    bounds = [history.as_of, minute(aircraft.start), *(leg.landing for leg in flown[-1:])]
    # A diversion needs no turnaround of its own, and excuses none after the flight before it.
    for flight in [leg for leg in flown if leg.kind == "flight"][-1:]:
        getting_off = flight.patients - {ride.request.id for ride in riding}
        ground = stay_min(state.day, flight.destination, (state.requests[p] for p in getting_off))
        bounds.append(flight.landing + ground)
    if delay := state.delays.get(aircraft.id):
        bounds.append(delay.until)
    return max(bounds)


def _notice_until(history: History, aircraft: Aircraft, standing: Sequence[Sector]) -> int:
    notice_until = history.as_of + history.state.notice_min
    if history.flown[aircraft.id]:
        return notice_until
    # A crew that has been called out is there by the takeoff that it was given, and no sooner.
    called_out = min([history.as_of + aircraft.callout_min, *(leg.takeoff for leg in standing[:1])])
    return max(notice_until, called_out)


def _rider(day: Day, travel: Travel, aircraft: Aircraft, ride: Ride) -> Rider:
    request = ride.request
    land_by = ride.legs[0].takeoff + ride_limit_min(day, travel, aircraft, request)
    land_by = min(land_by, latest_dropoff(day, request) or land_by)
    return Rider(request, land_by, max(0, leg_limit(day, request) - len(ride.legs)))
