"""How a shift finds its airframe and its crew, after the shifts and the day before it."""

from dataclasses import dataclass
from math import inf

from engine.checker.network import Network
from engine.checker.tour import Tour
from engine.model.calendar import minute
from engine.model.day import Aircraft
from engine.model.names import normal_form
from engine.state.facts import DayState


@dataclass(frozen=True)
class Takeover:
    airport: str
    crewed: bool
    """The shift's crew is where the airframe is."""
    free: int
    """When the airframe has been turned round."""
    rested: int
    relieved: float
    """When a later shift took the airframe or the crew."""


def takeovers(state: DayState, network: Network, tours: dict[str, Tour]) -> dict[str, Takeover]:
    """By aircraft id, from following each airframe and each crew through the roster."""
    roster = sorted(state.day.aircraft, key=lambda shift: shift.start)
    places: dict[str, tuple[str, str | None]] = {}
    free = {name: minute(left.free) for name, left in state.inherited.items() if left.free}
    rested, found = dict(state.rested), {}
    relieved = _relief_times(state, roster, tours)
    for shift in roster:
        airframe, crew = shift.airframe_id, shift.crew_id
        airport, left_by = places.setdefault(airframe, _first_place(state, shift))
        crewed = airport in (shift.base, state.crewed_at.get(shift.id)) or left_by == crew
        times = free.get(airframe, 0), rested.get(crew, 0)
        found[shift.id] = Takeover(airport, crewed, *times, relieved[shift.id])
        if (tour := tours.get(shift.id)) and tour.legs:
            places[airframe] = tour.legs[-1].destination, crew
            turned_round, off_duty = _finish(network, tour)
            free[airframe] = max(times[0], turned_round)
            rest_min = state.day.rules.min_rest_min + _extension_used(state, shift, off_duty)
            rested[crew] = max(times[1], off_duty + rest_min)
    return found


def rostered_min(state: DayState, aircraft: Aircraft) -> int:
    own = aircraft.max_duty_min
    return state.day.rules.max_duty_min if own is None else own


def _first_place(state: DayState, first: Aircraft) -> tuple[str, str | None]:
    left = state.inherited.get(first.airframe_id)
    if left is None or left.airport is None or left.airport.code == first.start_airport:
        return first.start_airport or first.base, first.crew_id
    return left.airport.code, normal_form(left.crew or "")


def _finish(network: Network, tour: Tour) -> tuple[int, int]:
    """When the airframe is turned round, and when the crew's rest begins."""
    last = tour.legs[-1]
    turned_round = last.landing
    for place in [place for place, leg in enumerate(tour.legs) if leg.flight][-1:]:
        unloading = network.unloading_min(tour.legs[place].destination, tour.leaving(place))
        turned_round = max(turned_round, tour.legs[place].landing + unloading)
    return turned_round, max(last.landing, turned_round - network.turnaround_min(last.destination))


def _extension_used(state: DayState, shift: Aircraft, off_duty: int) -> int:
    if shift.latest_start:
        return shift.duty_extension_min
    return max(0, off_duty - minute(shift.start) - rostered_min(state, shift))


def _relief_times(
    state: DayState, roster: list[Aircraft], tours: dict[str, Tour]
) -> dict[str, float]:
    airframes: dict[str, float] = dict(state.taken_over)
    crews: dict[str, float] = {}
    times = {}
    for shift in reversed(roster):
        airframe, crew, tour = shift.airframe_id, shift.crew_id, tours.get(shift.id)
        times[shift.id] = min(airframes.get(airframe, inf), crews.get(crew, inf))
        for leg in tour.legs[: tour.facts] if tour else ():
            taken = leg.takeoff if leg.flight else max(leg.takeoff, minute(shift.start))
            airframes[airframe] = min(taken, airframes.get(airframe, inf))
            crews[crew] = min(taken, crews.get(crew, inf))
    return times
