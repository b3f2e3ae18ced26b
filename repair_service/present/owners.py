"""Which days an event concerns, by what it names."""

import datetime as dt
from collections.abc import Sequence

from sqlalchemy import Connection

import engine
from engine import InputError
from engine.legs.limits import end_of_last_duty, latest_duty_end
from engine.model.calendar import Calendar, minute
from engine.model.day import Aircraft
from engine.model.events import AirportReopened, Told
from repair_service.clock import DAY
from repair_service.decoding import Json
from repair_service.present.now import Present
from repair_service.store import plans
from repair_service.store.snapshots import Snapshot

CLOSING = ("weather_delay", "weather_risk")
_FOR_EVERY_DAY_IN_PLAY = ("wind_changed", "rules_changed")
_OF_THE_AIRFRAME = ("aircraft_unavailable", "aircraft_available")


def owners(connection: Connection, present: Present, event: Json) -> list[Snapshot]:
    """For any event but a new call, which may not yet be well formed. Empty if no day claims it."""
    match event:
        case {"type": "option_chosen"}:
            raise InputError.at("type", "an option's event is sent to the option's own date")
        case {"type": "weather_delay" | "weather_risk"}:
            touched = (d for d in present.near if _overlaps(_span(d), _window(present, event)))
            return [day for day in touched if as_sent_to(day, present.near, event) is not None]
        case {"type": "airport_reopened"}:
            return [day for day in present.near if _has_closed(day, present, event)]
        case {"type": "airport_added" | "airport_changed"}:
            return present.not_over
        case {"type": "alarm_acknowledged", "alarm": str(key)}:
            return [d for d in present.near if any(plans.with_alarm(connection, d.head, key))]
        case {"type": "told"}:
            return _of_briefing(connection, present, event)
        case {"type": "aircraft_added", "aircraft": {"start": start}}:
            date = (_moment(present, start) or present.now).date()
            return [day for day in present.near if day.head.date == date]
        case {"type": kind} if kind in _FOR_EVERY_DAY_IN_PLAY:
            return present.in_play
        case {"leg": str(leg)}:
            return [d for d in present.near if any(plans.with_leg(connection, d.head, leg))]
        case {"event": str(id)}:
            return [d for d in present.near if d.state.spelling("event", id) in d.state.log]
        case {"request": str(id)} | {"requests": [str(id), *_]}:
            return _of_request(present, id.strip())
        case {"aircraft": str()}:
            return _of_aircraft(present, event)
    return []


def as_sent_to(day: Snapshot, near: Sequence[Snapshot], event: Json) -> Json | None:
    """The event with its aircraft named as this day knows them. None if it concerns none."""
    match event:
        case {"type": str(kind), "aircraft": [_, *_] as ids} if kind in CLOSING:
            # One that no day has stays, to be refused.
            kept = [id for id in ids if _shift(day, id) or not any(_shift(d, id) for d in near)]
            return event | {"aircraft": kept} if kept else None
        case {"type": "aircraft_unavailable", "aircraft": str(id)} if not (
            event.get("until") or _shift(day, id)
        ):
            # A breakdown is the airframe's, which this day may know by another shift's id.
            later = (_shift(other, id) for other in near if other.head.date > day.head.date)
            airframes = {shift.airframe_id for shift in later if shift}
            for shift in reversed(day.state.shifts):
                if shift.airframe_id in airframes:
                    return event | {"aircraft": shift.id}
    return event


def _shift(day: Snapshot, id: object) -> Aircraft | None:
    return day.state.fleet.get(day.state.spelling("aircraft", str(id).strip()))


def _span(day: Snapshot) -> tuple[int, int]:
    """The minutes in which the day could fly: its date, and any duty that reaches beyond it."""
    own, calendar = day.state.day, day.state.day.calendar
    next_midnight = Calendar(calendar.date + DAY, calendar.timezone).midnight
    return (
        min([calendar.midnight, *(minute(shift.start) for shift in own.aircraft)]),
        max(next_midnight, end_of_last_duty(own)),
    )


def _of_briefing(connection: Connection, present: Present, event: Json) -> list[Snapshot]:
    """Each day numbers its own plans, and a guess would clear the wrong day's list."""
    possible, awaiting = [], []
    for day in present.not_over:
        state, told = day.state, engine.parse_event(event, day.state.day)
        assert isinstance(told, Told)
        request = told.request and state.spelling("request", told.request)
        aircraft = told.aircraft and state.spelling("aircraft", told.aircraft)
        if request in (None, *state.requests) and aircraft in (None, *state.fleet):
            for stored in plans.with_version(connection, day.head, told.version):
                possible.append(day)
                if any((e.request, e.aircraft) == (request, aircraft) for e in stored.plan.to_tell):
                    awaiting.append(day)
    if len(found := awaiting or possible) > 1:
        dates = " and ".join(str(day.head.date) for day in found)
        raise InputError.at("version", f"{dates} each have a plan of that version. Give the date")
    return found


def _of_request(present: Present, id: str) -> list[Snapshot]:
    """Days number their requests afresh, so the days in play come before any other."""

    def holding(days: Sequence[Snapshot]) -> list[Snapshot]:
        return [day for day in days if day.state.spelling("request", id) in day.state.requests]

    found = holding(present.in_play) or holding(present.near)
    found = [day for day in found if not _has_landed(day, id, present.now)] or found[-1:]
    if len(found) > 1:
        dates = " and ".join(str(day.head.date) for day in found)
        raise InputError.at("request", f'{dates} each have a request "{id}". Give the date')
    cancelled = (d for d in present.near if d.state.spelling("request", id) in d.state.cancelled)
    return found or list(cancelled)[-1:]


def _has_landed(day: Snapshot, id: str, now: dt.datetime) -> bool:
    request = day.state.requests[day.state.spelling("request", id)]
    return any(
        request.id in leg.patients and leg.to == request.destination and leg.landing <= now
        for route in day.routes
        for leg in route.legs
    )


def _of_aircraft(present: Present, event: Json) -> list[Snapshot]:
    """The day on which it is on duty, or else next comes on duty."""
    shifts = [
        (day, shift)
        for day in present.near
        if (shift := _shift(day, (as_sent_to(day, present.near, event) or event)["aircraft"]))
    ]
    now = minute(present.now)

    def on_duty(window: tuple[int, int]) -> list[Snapshot]:
        return [day for day, shift in shifts if _overlaps(_duty(day, shift), window)]

    if event.get("from") and (during_the_outage := on_duty(_window(present, event))):
        return during_the_outage
    if event.get("type") in _OF_THE_AIRFRAME:
        found = _of_airframe(present, shifts, mended=event["type"] == "aircraft_available")
    else:
        found = on_duty((now, now + 1))[-1:] or [d for d, s in shifts if present.is_at_work(d, s)]
    found += [day for day, shift in shifts if now < minute(shift.start)]
    return found[:1] or [day for day, _ in shifts[-1:]]


def _of_airframe(
    present: Present, shifts: Sequence[tuple[Snapshot, Aircraft]], mended: bool
) -> list[Snapshot]:
    """Another shift may be flying it. Later days inherit the news, and stay open to a planner."""
    flown = [(day, s) for day, s in shifts if _is_flown(present, day, s.airframe_id)]
    found = flown + [(day, s) for day, s in reversed(shifts) if day.head.date <= present.today][:1]
    grounded = [(day, s) for day, s in found if day.state.out_of_service(s.id)]
    return [day for day, _ in (grounded if mended and grounded else found)]


def _is_flown(present: Present, day: Snapshot, airframe: str) -> bool:
    shifts = (shift for shift in day.state.shifts if shift.airframe_id == airframe)
    return any(present.is_at_work(day, shift) for shift in shifts)


def _has_closed(day: Snapshot, present: Present, event: Json) -> bool:
    try:
        reopening = engine.parse_event(event, day.state.day)
    except InputError:
        return False
    assert isinstance(reopening, AirportReopened)
    return any(
        period.source == reopening.source if reopening.source else period.from_ <= present.now
        for period in (*day.state.day.closures, *day.state.day.risks)
        if period.airport == reopening.airport and present.now < period.until
    )


def _duty(day: Snapshot, shift: Aircraft) -> tuple[int, int]:
    return minute(shift.start), latest_duty_end(day.state.day, shift)


def _window(present: Present, event: Json) -> tuple[int, int]:
    opens, ends = (_moment(present, event.get(end)) or present.now for end in ("from", "until"))
    return minute(opens), minute(ends)


def _overlaps(one: tuple[int, int], other: tuple[int, int]) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def _moment(present: Present, text: object) -> dt.datetime | None:
    """None for what is not a time, which the day will refuse in its own words."""
    try:
        return Calendar(present.today, present.timezone).read(str(text))
    except ValueError:
        return None
