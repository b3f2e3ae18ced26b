"""A shift's duty, and where earlier shifts and the day before have left its airframe and crew."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.legs.limits import duty_min, rest_after
from engine.legs.timing import stay_min, turnaround_min
from engine.model.calendar import minute
from engine.model.day import Aircraft, Day
from engine.model.names import normal_form
from engine.state.facts import DayState
from engine.state.flown.legs import Routes, Sector


class Parked(NamedTuple):
    airport: str
    crew: str | None
    """The crew that left it there."""
    free: int
    """When it has been turned round, or 0."""


def parked_after(state: DayState, shifts: Sequence[Aircraft], routes: Routes) -> Parked:
    """The airframe after these shifts of its own, which are in order, have flown these routes."""
    parked = _parked_overnight(state, shifts[0])
    for shift in shifts:
        if legs := routes.get(shift.id):
            free = max(parked.free, free_after(state, legs))
            parked = Parked(legs[-1].destination, shift.crew_id, free)
    return parked


def _parked_overnight(state: DayState, first: Aircraft) -> Parked:
    left = state.inherited.get(first.airframe_id)
    free = minute(left.free) if left and left.free else 0
    # A planner who starts a crew where the airframe was left has sent that crew there.
    if left and left.airport and left.airport.code != first.start_airport:
        return Parked(left.airport.code, left.crew and normal_form(left.crew), free)
    return Parked(first.start_airport or first.base, first.crew_id, free)


def parked_for(state: DayState, aircraft: Aircraft, routes: Routes) -> Parked:
    """The airframe as this shift finds it."""
    earlier = [
        s for s in state.earlier_shifts[aircraft.id] if s.airframe_id == aircraft.airframe_id
    ]
    return parked_after(state, earlier, routes) if earlier else _parked_overnight(state, aircraft)


def rested(state: DayState, crew: str, shifts: Sequence[Aircraft], routes: Routes) -> int:
    """When the crew has rested from the day before, and from its own among these shifts, or 0."""
    times = [state.rested.get(crew, 0)]
    for shift in (shift for shift in shifts if shift.crew_id == crew):
        if legs := routes.get(shift.id):
            airport = legs[-1].destination
            free = max(
                free_after(state, legs), legs[-1].landing + turnaround_min(state.day, airport)
            )
            times.append(rest_after(state.day, shift, airport).ends(free))
    return max(times)


def available_from(state: DayState, aircraft: Aircraft, routes: Routes) -> int:
    """When the shift's airframe is free and its crew rested, or 0."""
    crew_ready = rested(state, aircraft.crew_id, state.earlier_shifts[aircraft.id], routes)
    return max(parked_for(state, aircraft, routes).free, crew_ready)


def handed_on(state: DayState, aircraft: Aircraft, flown: Routes) -> int | None:
    """When a later shift took the airframe or the crew, after which this one flies no more."""
    times = [state.taken_over.get(aircraft.airframe_id)]
    times += (taken_at(shift, flown[shift.id]) for shift in state.later_shifts[aircraft.id])
    return min(filter(None, times), default=None)


def taken_at(shift: Aircraft, flown: Sequence[Sector]) -> int | None:
    """A diversion may only say where the airframe is, so it counts from the shift's start."""
    start = minute(shift.start)
    times = (leg.takeoff if leg.kind == "flight" else max(leg.takeoff, start) for leg in flown)
    return min(times, default=None)


def duty_end(day: Day, aircraft: Aircraft, flown: Sequence[Sector]) -> int:
    latest = minute(aircraft.latest_start or aircraft.start)
    began = max(minute(aircraft.start), min(flown[0].takeoff, latest)) if flown else latest
    return began + duty_min(day, aircraft)


def flown_min(legs: Sequence[Sector]) -> int:
    """How much of a diversion was spent in the air is not known, so it does not count."""
    return sum(leg.landing - leg.takeoff for leg in legs if leg.kind == "flight")


def free_after(state: DayState, legs: Sequence[Sector]) -> int:
    """When the aircraft has been turned round, with everyone off."""
    times = [legs[-1].landing]
    for flight in [leg for leg in legs if leg.kind == "flight"][-1:]:
        getting_off = (state.requests[p] for p in flight.patients if p in state.requests)
        times.append(flight.landing + stay_min(state.day, flight.destination, getting_off))
    return max(times)
