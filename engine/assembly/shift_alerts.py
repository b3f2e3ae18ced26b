"""Alerts for a shift that an earlier one, the day before or a known outage keeps from its work."""

from collections.abc import Iterator, Sequence

from engine.model.day import Aircraft
from engine.model.events import AircraftAvailable
from engine.model.plan import Alert
from engine.state.facts import DayState
from engine.state.flown.legs import Routes, Sector
from engine.state.flown.shifts import duty_end, parked_for
from engine.state.remaining.situation import Situation


def shift_alerts(situation: Situation, aircraft: Aircraft, routes: Routes) -> Iterator[Alert]:
    state, legs = situation.history.state, routes.get(aircraft.id, ())
    airport = legs[-1].destination if legs else parked_for(state, aircraft, routes).airport
    yield from _out_of_service(state, aircraft, airport, duty_end(state.day, aircraft, legs))
    if not legs and airport != aircraft.base:
        yield _away_from_base(situation, aircraft, airport)
    yield from _missed_outages(state, aircraft, legs)


def _out_of_service(
    state: DayState, aircraft: Aircraft, airport: str, off_duty: int
) -> Iterator[Alert]:
    """A shift needs no alert if it was itself reported out, or was over by then."""
    outages = [o for o in state.outages if (o.aircraft, o.until) == (aircraft.id, None)]
    sources = [o.reported_on for o in outages if o.since < off_duty]
    if sources and aircraft.id not in sources:
        since = f"on the shift {sources[0]}" if sources[0] else "on an earlier day"
        yield Alert(
            kind="out_of_service",
            aircraft=aircraft.id,
            message=f"{aircraft.id} is at {airport}. It went out of service {since}, and is not "
            "planned until it is reported available.",
            remedy=_available(state, aircraft),
        )


def _away_from_base(situation: Situation, aircraft: Aircraft, airport: str) -> Alert:
    state, uncrewed = situation.history.state, aircraft.id in situation.uncrewed
    why = "It cannot get home in this shift."
    if uncrewed:
        why = "Its crew is not there, so it is not planned until it is reported available."
    elif state.out_of_service(aircraft.id):
        why = "It is out of service."
    return Alert(
        kind="away_from_base",
        aircraft=aircraft.id,
        message=f"{aircraft.id} is left at {airport}, away from its base, {aircraft.base}. {why}",
        remedy=_available(state, aircraft) if uncrewed else None,
    )


def _missed_outages(state: DayState, aircraft: Aircraft, legs: Sequence[Sector]) -> Iterator[Alert]:
    clock = state.day.calendar.clock_time
    for since, until in state.outages_of(aircraft.airframe_id):
        home = next(
            (
                landing
                for left, landing in _sorties(aircraft, legs)
                if left < until and landing > since
            ),
            None,
        )
        if home:
            yield Alert(
                kind="outage_missed",
                aircraft=aircraft.id,
                minutes=min(home, until) - since,
                message=f"{aircraft.id} should be empty at {aircraft.base} from {clock(since)} to "
                f"{clock(until)}, but is flying until {clock(home)}.",
            )


def _sorties(aircraft: Aircraft, legs: Sequence[Sector]) -> Iterator[tuple[int, int]]:
    """From each time that it leaves its base until it is back there empty, or flies no more."""
    left = 0 if legs and legs[0].origin != aircraft.base else None
    for leg, following in zip(legs, (*legs[1:], None), strict=True) if legs else ():
        left = leg.takeoff if left is None else left
        if not following or (
            leg.destination == aircraft.base and not leg.patients & following.patients
        ):
            yield left, leg.landing
            left = None


def _available(state: DayState, aircraft: Aircraft) -> AircraftAvailable:
    id = f"available-after-{state.seq}-{aircraft.id}"[:128].strip()
    return AircraftAvailable(id=id, type="aircraft_available", aircraft=aircraft.id)
