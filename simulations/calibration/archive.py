"""The flights and ground times in one archived day."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from engine import Day, Event
from engine.legs.timing import stay_min, turnaround_min
from engine.model import events as e
from engine.model.airports import Airport
from engine.model.calendar import minute
from engine.model.changes import amended
from engine.model.day import Aircraft, Request
from engine.model.wind_field import WindField, as_vector, unit_vectors
from simulations.calibration.records import Flight, Records, Stay

_MINUTE = dt.timedelta(minutes=1)


class ArchivedDay:
    """A day and its log, read without any plan. Retracted events count for nothing."""

    def __init__(self, name: str, day: Day, log: Sequence[Event]) -> None:
        retracted = {event.event for event in log if isinstance(event, e.EventRetracted)}
        self._name, self._day = name, day
        self._log = [event for event in log if event.id not in retracted]
        self._airports = {airport.code: airport for airport in day.airports}
        self._fleet = {aircraft.id: aircraft for aircraft in day.aircraft}
        self._requests = {request.id: request for request in day.requests}
        for event in self._log:
            self._learn(event)

    def add_to(self, records: Records) -> None:
        recorded = [event for event in self._log if isinstance(event, e.FlightRecorded)]
        legs = sorted(_latest(self._reported()), key=lambda leg: (leg.aircraft, leg.takeoff))
        for leg in _latest(recorded):
            if not any(_is_one_flight(leg, other) for other in legs):
                cause = "its takeoff and its landing were not both reported"
                records.unused.append((self._place(leg), cause))
        for event in self._log:
            if isinstance(event, e.LegArrived):
                cause = "only a plan says which flight this is. Use `skymend archive`"
                records.unused.append((self._place(event), cause))
        for leg in legs:
            if leg.from_ == leg.to or leg.landing <= leg.takeoff:
                records.unused.append((self._place(leg), "it ends where or when it starts"))
            else:
                records.flights.append(self._flight(leg))
        for before, after in pairwise(legs):
            if _follows(before, after, recorded) and not self._was_kept(before, after):
                minutes = (after.takeoff - before.landing) / _MINUTE
                records.stays.append(Stay(self._airport(after.from_), minutes))

    def _learn(self, event: Event) -> None:
        match event:
            case e.AirportAdded(airport=airport):
                self._airports[airport.code] = airport
            case e.AircraftAdded(aircraft=aircraft):
                self._fleet[aircraft.id] = aircraft
            case e.RequestAdded(request=request) | e.OptionChosen(request=request):
                ready = {"pickup_after": request.pickup_after or event.at}
                self._requests[request.id] = request.model_copy(update=ready)
            case e.RequestChanged(request=id) if id in self._requests:
                self._requests[id] = amended(self._requests[id], event.changes)

    def _reported(self) -> Iterator[e.FlightRecorded]:
        """A landing that still lay ahead when it was written is no report, marked or not."""
        clock: dt.datetime | None = None
        for event in self._log:
            clock = max(filter(None, (clock, event.at)), default=None)
            if isinstance(event, e.FlightRecorded) and not event.unconfirmed:
                lay_ahead = event.at and clock and event.landing > clock
                yield from () if lay_ahead else (event,)

    def _place(self, event: Event) -> str:
        return f"{self._name}, event {event.id}"

    def _airport(self, code: str) -> Airport:
        return self._airports.get(code) or Airport.model_validate({"code": code})

    def _flight(self, leg: e.FlightRecorded) -> Flight:
        ends = self._airport(leg.from_), self._airport(leg.to)
        minutes = (leg.landing - leg.takeoff) / _MINUTE
        wind = self._stated_wind(leg, ends)
        return Flight(self._place(leg), self._day.date, leg.aircraft, *ends, minutes, wind=wind)

    def _stated_wind(self, leg: e.FlightRecorded, ends: Sequence[Airport]) -> complex:
        changes = [x for x in self._log if isinstance(x, e.WindChanged)]
        in_force = [x for x in changes if (x.at or leg.takeoff) <= leg.takeoff]
        weather = max(reversed(in_force), key=lambda x: x.at or leg.takeoff, default=self._day)
        if not weather.winds:
            return as_vector(weather.wind)
        aircraft = self._fleet.get(leg.aircraft)
        cruise_ft = aircraft.cruise_ft if aircraft else Aircraft.model_fields["cruise_ft"].default
        middle = unit_vectors(*np.radians([(end.lat, end.lon) for end in ends]).T).sum(axis=0)
        field = WindField(weather.winds, cruise_ft)
        return complex(field.at(middle[None] / np.linalg.norm(middle))[0])

    def _was_kept(self, before: e.FlightRecorded, after: e.FlightRecorded) -> bool:
        """Something besides the turnaround is known to have kept the aircraft on the ground."""
        day, airport = self._day, after.from_
        landed, leaving = self._on_board(before), self._on_board(after)
        boarding = [request for request in leaving if request not in landed]
        getting_off = [request for request in landed if request not in leaving]
        turnaround = turnaround_min(day, airport)
        turned = before.landing + turnaround * _MINUTE
        arrives = turned + (after.landing - after.takeoff)
        return (
            stay_min(day, airport, getting_off, boarding) > turnaround
            or any((request.pickup_after or turned) > turned for request in boarding)
            or any((request.dropoff_after or arrives) > arrives for request in leaving)
            or (day.rules.departures == "just_in_time" and len(getting_off) == len(landed))
            or any(
                minute(since) <= minute(after.takeoff) and minute(before.landing) < minute(until)
                for since, until in self._hindrances(after)
            )
        )

    def _on_board(self, leg: e.FlightRecorded) -> list[Request]:
        return [self._requests[id] for id in leg.patients if id in self._requests]

    def _hindrances(self, leg: e.FlightRecorded) -> Iterator[tuple[dt.datetime, dt.datetime]]:
        """The periods that may have held the leg back. An empty one may have awaited its work."""
        ends = {leg.from_, leg.to}
        yield from ((c.from_, c.until) for c in self._day.closures if c.airport in ends)
        for event in self._log:
            at = event.at or leg.takeoff
            match event:
                case e.WeatherDelay() if ends & set(event.airports):
                    yield event.from_ or at, event.until
                case e.AircraftDelayed() | e.AircraftDiverted() if event.aircraft == leg.aircraft:
                    yield at, event.until
                case e.AircraftUnavailable() if event.aircraft == leg.aircraft:
                    yield event.from_ or at, event.until or at
                case e.RequestAdded() | e.OptionChosen() if not leg.patients:
                    yield at, at


def _is_one_flight(leg: e.FlightRecorded, other: e.FlightRecorded) -> bool:
    overlaps = leg.takeoff <= other.landing and other.takeoff <= leg.landing
    return overlaps and (leg.aircraft, leg.from_) == (other.aircraft, other.from_)


def _latest(records: Iterable[e.FlightRecorded]) -> list[e.FlightRecorded]:
    """As in the engine, a later record of a flight corrects the earlier."""
    standing: list[e.FlightRecorded] = []
    for record in records:
        standing = [*(other for other in standing if not _is_one_flight(record, other)), record]
    return standing


def _follows(
    before: e.FlightRecorded, after: e.FlightRecorded, recorded: Iterable[e.FlightRecorded]
) -> bool:
    between = (x for x in recorded if before.landing < x.takeoff and x.landing < after.takeoff)
    return (
        (before.aircraft, before.to) == (after.aircraft, after.from_)
        and before.landing < after.takeoff
        and not any(other.aircraft == after.aircraft for other in between)
    )
