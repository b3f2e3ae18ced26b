"""Admitting an event: judge it against the day so far, and stamp it for the log."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from itertools import chain

from engine.model import events as e
from engine.model.airports import KnownRunways, with_runways
from engine.model.calendar import minute
from engine.model.errors import InputError
from engine.model.log import LoggedEvent, Stamp
from engine.model.names import respelled
from engine.model.parsing import unlisted_airports
from engine.model.plan import Leg, Plan, Route
from engine.state.facts import DayState
from engine.state.flown.history import History, clock_reading
from engine.state.flown.legs import Sector
from engine.state.ids import leg_id
from engine.state.log.bare_times import doubtful_starts, misdated_ends
from engine.state.log.briefings import briefing_for, whole_briefing
from engine.state.log.fold import apply
from engine.state.log.references import settled_airports, unknown_names
from engine.state.log.refusals import refusals

_NEED_NO_PLAN = (
    e.PreviousDayChanged,
    e.WeatherDelay,
    e.WeatherRisk,
    e.AirportChanged,
    e.AirportReopened,
    e.AirportAdded,
    e.WindChanged,
    e.RulesChanged,
    e.RequestAdded,
)
_MAY_DISPLACE_LEGS = (
    e.LegDeparted,
    e.LegArrived,
    e.LegEstimated,
    e.FlightRecorded,
    e.AircraftDelayed,
    e.AircraftDiverted,
)


def admit(
    state: DayState,
    event: e.Event,
    standing: Plan | None,
    now: datetime | None,
    earlier: Iterable[Plan] = (),
    runways: KnownRunways | None = None,
) -> LoggedEvent:
    """The event as the log's next entry, or `InputError`.

    `now` is `None` when events drive the clock. `standing` may lag behind `state`. `earlier` holds
    the older plans, newest first, and is read only for what `standing` does not have.
    Before the day has any plan, it takes only events that refer to none. `runways` are filled
    in for the airports that the event brings into the day.
    """
    if state.already_logged(event):
        raise InputError.at("id", f'the event "{event.id}" has been applied already')
    if standing is None and not isinstance(event, _NEED_NO_PLAN):
        raise InputError.at("type", "the day has no plan yet")
    calendar = state.day.calendar
    at, as_of = _times(state, event, standing, now)
    event, happened = respelled(event, state.spelling), calendar.moment(at)
    if problems := [*unknown_names(state, event), *misdated_ends(event, happened)]:
        raise InputError(problems)
    history = History(state, standing, as_of)
    stamp = _stamp(history, event, earlier)
    if runways:
        stamp = stamp.model_copy(update={"airports": with_runways(stamp.airports, runways)})
    if standing and state.seeded_plan is None:
        stamp = stamp.model_copy(update={"seeded": whole_briefing(standing)})
    logged = LoggedEvent(
        seq=state.seq + 1,
        event=event,
        at=happened,
        as_of=calendar.moment(as_of),
        stamp=stamp,
        late=state.latest_at is not None and happened < state.latest_at,
        doubtful=doubtful_starts(event, happened),
    )
    if problems := list(refusals(history, logged)):
        raise InputError(problems)
    if isinstance(event, _MAY_DISPLACE_LEGS):
        displaced = _displaced(history, History(apply(state, logged), standing, as_of))
        stamp = stamp.model_copy(update={"displaced": displaced})
        return logged.model_copy(update={"stamp": stamp})
    return logged


def _times(
    state: DayState, event: e.Event, standing: Plan | None, now: datetime | None
) -> tuple[int, int]:
    """When the event happened, and the day's clock once it is in."""
    clock = clock_reading(state, standing, now)
    happened = event.at or now
    at = minute(happened) if happened else clock
    if now and at > clock:
        time = state.day.calendar.clock_time
        raise InputError.at("at", f"{time(at)} is in the future: it is {time(clock)}")
    return at, max(at, clock) if now or state.latest_at else at


def _stamp(history: History, event: e.Event, earlier: Iterable[Plan]) -> Stamp:
    calendar = history.state.day.calendar
    airports = unlisted_airports(event, history.state.day)
    plans = chain([history.plan] if history.plan else [], earlier)
    match event:
        case (
            e.LegDeparted(leg=str(id))
            | e.LegEstimated(leg=str(id))
            | e.LegArrived(leg=str(id))
            | e.AircraftDelayed(leg=str(id))
            | e.FlightRecorded(leg=str(id))
        ):
            aircraft, leg = _planned_leg(history, id, earlier)
            return Stamp(airports=airports, aircraft=aircraft, leg=leg)
        case e.FlightRecorded():
            return Stamp(airports=airports, aircraft=event.aircraft, leg=_recorded(history, event))
        case e.PatientSetDown() if event.request in history.rides:
            ride = history.rides[event.request][-1]
            return Stamp(aircraft=ride.aircraft, leg=ride.legs[-1].leg(calendar))
        case e.RequestCarriedOver() if event.request in history.rides:
            # A set-down that is only planned is made firm, or a later repair might undo it.
            ride = history.rides[event.request][-1]
            leg = ride.legs[-1].leg(calendar)
            return (
                Stamp()
                if history.set_down(event.request)
                else Stamp(aircraft=ride.aircraft, leg=leg)
            )
        case e.PreviousDayChanged():
            listed = {airport.code for airport in history.state.day.airports}
            places = {left.airport.code: left.airport for left in event.airframes if left.airport}
            return Stamp(airports=tuple(places[code] for code in sorted(places.keys() - listed)))
        case e.AircraftAvailable():
            return Stamp(airports=airports, position=history.expected_position(event.aircraft))
        case e.AircraftLocked():
            legs = history.standing.remaining(event.aircraft, history.flown[event.aircraft])
            return Stamp(locked=tuple(leg.leg(calendar) for leg in legs))
        case e.AirportAdded():
            is_new = event.airport.code not in settled_airports(history.state)
            return Stamp(airports=(event.airport,) * is_new)
        case e.Told():
            return Stamp(told=briefing_for(event, plans))
        case e.AlarmAcknowledged():
            if not any(alarm.key == event.alarm for plan in plans for alarm in plan.alarms):
                raise InputError.at("alarm", f'no plan of this day has an alarm "{event.alarm}"')
    return Stamp(airports=airports)


def _planned_leg(history: History, id: str, earlier: Iterable[Plan]) -> tuple[str, Leg]:
    """The leg's aircraft, and the leg as it was last planned."""
    if report := history.state.reports.get(id):
        return report.aircraft, report.planned
    for routes in (history.flown, history.standing.routes):
        for aircraft, legs in routes.items():
            for leg in legs:
                if leg.id == id and not leg.reported:
                    return aircraft, leg.leg(history.state.day.calendar)
    for plan in earlier:
        for route in plan.routes:
            for old in route.legs:
                if old.id == id and not old.reported:
                    return route.aircraft, old
    raise InputError.at(
        "leg",
        f'no plan of this day has a leg "{id}". For a flight that was never planned, '
        "send flight_recorded",
    )


def _recorded(history: History, event: e.FlightRecorded) -> Leg:
    """The frozen leg that the flight stands in for, or else a new one."""
    state, takeoff, landing = history.state, minute(event.takeoff), minute(event.landing)
    for leg in history.flown[event.aircraft]:
        overlaps = leg.takeoff <= landing and takeoff <= leg.landing
        if overlaps and leg.origin == event.from_ and leg.kind == "flight":
            return _planned_leg(history, leg.id, ())[1]
    id = leg_id(state.day.date, event.aircraft, "recorded", state.seq + 1)
    recorded = Sector(event.from_, event.to, takeoff, landing, frozenset(event.patients), id)
    return recorded.leg(state.day.calendar)


def _displaced(before: History, after: History) -> tuple[Route, ...]:
    """The unreported legs that an event changes, freezes or opens again, as they were."""
    routes = []
    for aircraft, flown in before.flown.items():
        now = {leg.id: leg for leg in after.flown[aircraft]}
        changed = [leg for leg in flown if now.get(leg.id) != leg]
        upcoming = before.standing.remaining(aircraft, flown)
        hastened = [replace(leg, frozen=False) for leg in upcoming if leg.id in now]
        legs = [leg for leg in (*changed, *hastened) if leg.kind == "flight" and not leg.reported]
        if legs:
            calendar = before.state.day.calendar
            routes.append(Route(aircraft=aircraft, legs=tuple(leg.leg(calendar) for leg in legs)))
    return tuple(routes)
