"""The log without its references to plans, so that it can be replayed against other plans."""

from collections.abc import Iterator, Sequence

from engine.model import events as e
from engine.model.calendar import minute
from engine.model.log import LoggedEvent
from engine.state.facts import DayState, open_day
from engine.state.flown.estimates import reported_leg
from engine.state.log.fold import apply


def portable(state: DayState) -> list[e.Event]:
    """The day's events, each with its `at`, and none naming a leg or an alarm.

    A `told` names the version that its plan has in a replay, which makes one plan for each event.
    """
    events: dict[str, e.Event] = {}
    versions = [1]
    then = open_day(state.seeded, state.real_clock)
    for logged in state.log.values():
        then = apply(then, logged)
        if not isinstance(logged.event, e.EventRetracted) or logged.event.event in events:
            for event in _restated(then, logged, versions):
                events[event.id] = _marked(event, logged, state)
        versions.append(1 + len(events))
    return list(events.values())


def _marked(event: e.Event, logged: LoggedEvent, final: DayState) -> e.Event:
    """A flight says which of its times the day's reports, as they stand in the end, do not give."""
    if not (isinstance(event, e.FlightRecorded) and logged.stamp.leg):
        return event
    report = final.reports.get(logged.stamp.leg.id)
    unconfirmed = tuple(
        time
        for time in ("takeoff", "landing")
        if time in event.unconfirmed or getattr(report, time, None) != minute(getattr(event, time))
    )
    return event.model_copy(update={"unconfirmed": unconfirmed})


def _restated(state: DayState, logged: LoggedEvent, versions: Sequence[int]) -> Iterator[e.Event]:
    event, leg = logged.event, logged.stamp.leg
    id, at, moment = event.id, logged.at, state.day.calendar.moment
    match event:
        case e.OptionChosen():
            request = event.request
            yield e.RequestAdded(id=id, type="request_added", at=at, request=request)
            pin = {"request": request.id, "aircraft": event.aircraft}
            yield e.RequestPinned(id=f"pin-{logged.seq}", type="request_pinned", at=at, **pin)
        case e.LegArrived() if leg and (diversion := state.diversions.get(leg.id)):
            yield e.AircraftAvailable(
                id=id,
                type="aircraft_available",
                at=at,
                aircraft=diversion.aircraft,
                airport=diversion.airport,
            )
        case e.LegDeparted() | e.LegArrived() | e.LegEstimated():
            if leg and (report := state.reports.get(leg.id)):
                flown = reported_leg(report)
                yield e.FlightRecorded(
                    id=id,
                    type="flight_recorded",
                    at=at,
                    aircraft=report.aircraft,
                    from_=flown.origin,
                    to=flown.destination,
                    takeoff=moment(flown.takeoff),
                    landing=moment(flown.landing),
                    patients=tuple(sorted(flown.patients & state.requests.keys())),
                )
        case e.AircraftDelayed() | e.FlightRecorded():
            yield event.model_copy(update={"at": at, "leg": None})
        case e.Told() if logged.stamp.told:
            yield event.model_copy(update={"at": at, "version": versions[logged.stamp.told.seq]})
        case e.AlarmAcknowledged():
            pass
        case _:
            yield event.model_copy(update={"at": at})
