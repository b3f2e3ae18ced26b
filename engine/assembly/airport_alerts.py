"""Doubts about the airports that an aircraft has yet to use: their runways and their weather."""

from collections.abc import Iterator, Sequence

from engine.legs.runways import needs_a_runway
from engine.model.calendar import minute
from engine.model.day import Aircraft, Day
from engine.model.plan import Alert
from engine.state.flown.legs import Sector
from engine.state.remaining.situation import Situation


def airport_alerts(
    situation: Situation, aircraft: Aircraft, legs: Sequence[Sector]
) -> Iterator[Alert]:
    day, as_of = situation.history.state.day, situation.history.as_of
    flights = (leg for leg in legs if leg.kind == "flight" and not leg.arrived)
    ahead = [leg for leg in flights if leg.landing >= as_of]
    yield from _unknown_runways(day, aircraft, ahead)
    for leg in ahead if day.risks else ():
        if not leg.frozen:
            yield from _risk(day, aircraft, leg, "leaves", leg.origin, leg.takeoff)
        yield from _risk(day, aircraft, leg, "lands at", leg.destination, leg.landing)


def _unknown_runways(day: Day, aircraft: Aircraft, legs: Sequence[Sector]) -> Iterator[Alert]:
    """One for each airport."""
    unknown = {a.code for a in day.airports if not a.runways} if needs_a_runway(aircraft) else set()
    for leg in legs:
        if leg.destination in unknown:
            unknown.remove(leg.destination)
            yield Alert(
                kind="runway_unknown",
                aircraft=aircraft.id,
                leg=leg.id,
                message=f"{aircraft.id} lands at {leg.destination}, whose runways are not known. "
                "Check that it can land there.",
            )


def _risk(
    day: Day, aircraft: Aircraft, leg: Sector, verb: str, airport: str, time: int
) -> Iterator[Alert]:
    risks = (r for r in day.risks if r.airport == airport and r.applies_to(aircraft.id))
    met = [r for r in risks if r.probability and minute(r.from_) <= time < minute(r.until)]
    if risk := max(met, key=lambda risk: risk.probability, default=None):
        times = time, minute(risk.from_), minute(risk.until)
        at, since, until = map(day.calendar.clock_time, times)
        yield Alert(
            kind="weather_risk",
            aircraft=aircraft.id,
            leg=leg.id,
            message=f"{aircraft.id} {verb} {airport} at {at}. There is a {risk.probability:.0%} "
            f"chance that it is closed from {since} to {until}.",
        )
