"""Why an event is refused: it does not fit the day, cannot be true, or needs a second word."""

from collections.abc import Iterator

from engine.model import events as e
from engine.model.airports import Airport
from engine.model.atlas import built_in_airports
from engine.model.calendar import minute
from engine.model.changes import amended
from engine.model.consistency import (
    aircraft_problems,
    backward_window,
    overpowering_wind,
    overpowering_winds,
    request_problems,
    return_problems,
    shift_problems,
    within,
)
from engine.model.day import MAX_AIRCRAFT, MAX_REQUESTS, Aircraft, Request
from engine.model.errors import Problem
from engine.model.log import LoggedEvent
from engine.model.names import normal_form
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.history import History
from engine.state.log.fold import apply
from engine.state.log.movements import diversion_to_move
from engine.state.log.ordering import is_overtaken, still_standing
from engine.state.log.references import settled_airports


def refusals(history: History, logged: LoggedEvent) -> Iterator[Problem]:
    state, calendar = history.state, history.state.day.calendar
    match event := logged.event:
        case e.RequestAdded():
            yield from within("request", _new_request(state, event.request, logged))
        case e.OptionChosen():
            assert history.plan
            yield from _stale_option(state, event, history.plan)
            yield from within("request", _new_request(state, event.request, logged))
        case e.RequestCancelled():
            yield from _has_flown(history, "request", event.request)
        case e.RequestChanged():
            changed = amended(
                state.requests[event.request], still_standing(state, logged, event.changes)
            )
            yield from within("changes", _changed_request(history, changed))
        case e.PatientSetDown():
            yield from _not_on_board(history, event.request)
        case e.WeatherDelay() | e.WeatherRisk():
            opens = ("from", event.from_) if event.from_ else ("at", logged.at)
            yield from backward_window(calendar, opens, ("until", event.until))
        case e.WindChanged():
            yield from overpowering_wind("wind.speed_kt", event.wind, state.day.aircraft)
            yield from overpowering_winds("winds", event.winds, state.day.aircraft)
        case e.AircraftAdded():
            yield from within("aircraft", _new_aircraft(state, event.aircraft))
        case e.AircraftChanged():
            refitted = amended(
                state.fleet[event.aircraft], still_standing(state, logged, event.changes)
            )
            yield from within("changes", _unfit_aircraft(state, refitted))
        case e.AircraftAvailable() if event.airport:
            yield from _handed_on(history, event.aircraft)
        case e.AircraftDiverted() if not is_overtaken(state, logged):
            yield from _handed_on(history, event.aircraft)
            yield from _diversion(history, event, logged)
        case e.AircraftUnavailable() if event.from_ or event.until:
            yield from _known_outage(history, event)
        case e.RequestCarriedOver():
            yield from _not_waiting(history, event)
        case e.AircraftDelayed() if event.leg:
            yield from _leg_that_left(state, event, logged)
        case e.LegDeparted() | e.LegArrived() | e.FlightRecorded():
            yield from _impossible_report(history, event, logged)
        case e.LegEstimated():
            yield from _not_in_the_air(history, event, logged)
        case e.AirportAdded():
            yield from _code_in_use(state, event.airport)
        case e.EventRetracted():
            yield from _retraction(history, event, logged)


def _code_in_use(state: DayState, airport: Airport) -> Iterator[Problem]:
    """The same airstrip may be sent twice, as it is when several days need it."""
    code = normal_form(airport.code).upper()
    listed = {normal_form(name).upper(): each for name, each in settled_airports(state).items()}
    known = listed.get(code) or built_in_airports().get(code)
    if known and (known.lat, known.lon) != (airport.lat, airport.lon):
        message = (
            f"{airport.code} is already an airport, at {known.lat:.4f}, {known.lon:.4f}. Choose "
            "another code, or if that one was added by mistake, undo that first"
        )
        yield Problem(field="airport.code", message=message)


def _new_request(state: DayState, request: Request, logged: LoggedEvent) -> Iterator[Problem]:
    if request.id in state.requests:
        message = f'"{request.id}" is repeated: the day has that request. Use request_changed'
        yield Problem(field="id", message=message)
    elif len(state.requests) >= MAX_REQUESTS:
        yield Problem(field="id", message=f"a day holds at most {MAX_REQUESTS} requests")
    # An urgent call is taken even when its deadline has already passed.
    dated = request.model_copy(update={"pickup_after": request.pickup_after or logged.at})
    yield from request_problems(dated if request.routine else request, state.day.calendar)
    yield from _return_links(state, dated)


def _return_links(state: DayState, request: Request) -> Iterator[Problem]:
    """The faults between the request and its outbound trip, or its returns."""
    requests, calendar = (
        {**state.cancelled, **state.requests, request.id: request},
        state.day.calendar,
    )
    yield from return_problems(request, requests, calendar)
    for other in state.day.requests:
        if other.return_of == request.id != other.id:
            for problem in return_problems(other, requests, calendar):
                yield Problem(field="dropoff_before", message=problem.message)


def _stale_option(state: DayState, event: e.OptionChosen, standing: Plan) -> Iterator[Problem]:
    if event.version != standing.version or standing.seq != state.seq:
        now = f"version {standing.version} is the latest"
        if event.version == standing.version:
            now = "newer events are being repaired"
        message = f"the plan has moved on since version {event.version}: {now}. Ask again"
        yield Problem(field="version", message=message)


def _has_flown(history: History, field: str, request: str) -> Iterator[Problem]:
    if request not in history.rides:
        return
    ride, calendar = history.rides[request][0], history.state.day.calendar
    first, last = ride.legs[0], history.rides[request][-1].legs[-1]
    message = (
        f"{request} has flown: it left {first.origin} on {ride.aircraft} at "
        f"{calendar.clock_time(first.takeoff)}. If the patient was not on board, send leg_departed "
        f"for {first.id} without them, or aircraft_delayed with that leg if it never left"
    )
    if not history.delivered(request):
        message += (
            ". To take the patient off, send patient_set_down. To end the transfer at "
            f"{last.destination}, make that the destination with request_changed"
        )
    yield Problem(field=field, message=message)


def _changed_request(history: History, request: Request) -> Iterator[Problem]:
    before, calendar = history.state.requests[request.id], history.state.day.calendar
    rides = history.rides.get(request.id)
    # A patient who has left may turn back, and a change answers only for the faults it makes.
    tolerated = {problem.message for problem in request_problems(before, calendar)}
    for problem in request_problems(request, calendar):
        if problem.message not in tolerated and not (rides and problem.field == "destination"):
            yield problem
    known = set(_return_links(history.state, before))
    yield from (fault for fault in _return_links(history.state, request) if fault not in known)
    if rides and request.origin != before.origin:
        message = f"{request.id} has already left {rides[0].legs[0].origin}, so its origin stays"
        yield Problem(field="origin", message=message)
    if rides and request.destination != before.destination and _has_landed(history, request.id):
        message = f"{request.id} has been delivered to {before.destination}. Add a new request"
        yield Problem(field="destination", message=message)


def _has_landed(history: History, request: str) -> bool:
    return (
        history.delivered(request) and history.rides[request][-1].legs[-1].landing < history.as_of
    )


def _not_on_board(history: History, request: str) -> Iterator[Problem]:
    if request not in history.rides:
        message = f"{request} is not on board: the patient has not been picked up"
        yield Problem(field="request", message=message)
    elif _has_landed(history, request):
        yield Problem(field="request", message=f"{request} is not on board: it has been delivered")


def _new_aircraft(state: DayState, aircraft: Aircraft) -> Iterator[Problem]:
    if aircraft.id in state.fleet:
        message = f'"{aircraft.id}" is repeated: the day has that aircraft. Use aircraft_changed'
        yield Problem(field="id", message=message)
    elif len(state.fleet) >= MAX_AIRCRAFT:
        yield Problem(field="id", message=f"a day holds at most {MAX_AIRCRAFT} aircraft")
    yield from _unfit_aircraft(state, aircraft)
    yield from shift_problems(aircraft, state.day.aircraft)


def _unfit_aircraft(state: DayState, aircraft: Aircraft) -> Iterator[Problem]:
    yield from aircraft_problems(aircraft, state.day.calendar)
    yield from overpowering_wind("airspeed_kt", state.day.wind, [aircraft])
    yield from overpowering_winds("airspeed_kt", state.day.winds, [aircraft])


def _handed_on(history: History, aircraft: str) -> Iterator[Problem]:
    """Only the shift that has the airframe can move it."""
    state = history.state
    for shift in reversed(state.later_shifts[aircraft]):
        flights = [leg for leg in history.flown[shift.id] if leg.kind == "flight"]
        if flights and shift.airframe_id == state.fleet[aircraft].airframe_id:
            since = state.day.calendar.clock_time(flights[0].takeoff)
            message = f"{shift.id} has flown the airframe since {since}. Send this for {shift.id}"
            yield Problem(field="aircraft", message=message)
            return


def _known_outage(history: History, event: e.AircraftUnavailable) -> Iterator[Problem]:
    state = history.state
    if not (event.from_ and event.until):
        message = "give both from and until, or neither for an outage with no known end"
        yield Problem(field="until" if event.from_ else "from", message=message)
    yield from backward_window(state.day.calendar, ("from", event.from_), ("until", event.until))
    outages = state.outages_of(state.fleet[event.aircraft].airframe_id)
    if sum(until > history.as_of for _, until in outages) >= e.MAX_OUTAGES:
        message = f"{event.aircraft} already has {e.MAX_OUTAGES} outages or breaks to come"
        yield Problem(field="from", message=f"{message}, which is the most. Retract one first")


def _not_waiting(history: History, event: e.RequestCarriedOver) -> Iterator[Problem]:
    request, rides = event.request, history.rides.get(event.request)
    if event.to <= history.state.day.date:
        yield Problem(field="to", message=f"{event.to} is not after {history.state.day.date}")
    if not rides:
        yield Problem(field="request", message=f"{request} has not flown. Cancel it instead")
    elif (
        not history.set_down(request)
        and (request, rides[-1].legs[-1].id) not in history.standing.handovers
    ):
        state = "has been delivered" if history.delivered(request) else "is still on board"
        yield Problem(field="request", message=f"{request} {state}, and is not waiting anywhere")


def _diversion(
    history: History, event: e.AircraftDiverted, logged: LoggedEvent
) -> Iterator[Problem]:
    state, calendar = history.state, history.state.day.calendar
    if diversion_to_move(state, event.aircraft, minute(logged.at), minute(event.until)):
        return
    yield from backward_window(calendar, ("at", logged.at), ("until", event.until))
    for ride in () if event.set_down else history.riding(event.aircraft):
        request = ride.request
        if request.level_of_care == "critical" or request.priority == "emergent":
            kind = "emergent" if request.priority == "emergent" else "critical"
            message = f"{event.aircraft} would set down the {kind} patient {request.id} at "
            message += history.position(event.aircraft)
            if dropoff := history.standing.dropoffs.get(request.id):
                time = calendar.clock_time(dropoff[1])
                message += f", whose dropoff at {request.destination} is at {time}"
            yield Problem(field="set_down", message=f"{message}. To do so, send set_down: true")


def _leg_that_left(
    state: DayState, event: e.AircraftDelayed, logged: LoggedEvent
) -> Iterator[Problem]:
    yield from _foreign_leg(event.aircraft, logged)
    if event.leg in state.reports:
        message = f"{event.leg} has been reported as flown. If that was wrong, retract the report"
        yield Problem(field="leg", message=message)


def _foreign_leg(aircraft: str, logged: LoggedEvent) -> Iterator[Problem]:
    leg, owner = logged.stamp.leg, logged.stamp.aircraft
    assert leg
    if owner != aircraft:
        yield Problem(field="leg", message=f"{leg.id} is a leg of {owner}, not of {aircraft}")
    elif leg.kind == "diversion":
        message = (
            f"{leg.id} is a diversion, not a flight. Send aircraft_diverted again to move its end"
        )
        yield Problem(field="leg", message=message)


def _impossible_report(
    history: History, event: e.LegDeparted | e.LegArrived | e.FlightRecorded, logged: LoggedEvent
) -> Iterator[Problem]:
    state, leg, at = history.state, logged.stamp.leg, minute(logged.at)
    assert leg
    clock, report = state.day.calendar.clock_time, state.reports.get(leg.id)
    correct_it = "If that was wrong, correct it first"
    if isinstance(event, e.FlightRecorded):
        yield from _foreign_leg(event.aircraft, logged)
        yield from backward_window(
            state.day.calendar, ("takeoff", event.takeoff), ("landing", event.landing)
        )
        if state.real_clock and minute(event.takeoff) > history.as_of:
            message = (
                f"{clock(minute(event.takeoff))} is in the future: it is {clock(history.as_of)}"
            )
            yield Problem(field="takeoff", message=message)
    elif logged.stamp.aircraft not in state.fleet:
        yield Problem(field="leg", message=f"its aircraft, {logged.stamp.aircraft}, was retracted")
    elif leg.kind == "diversion" and leg.id not in state.diversions:
        message = f"{leg.id} is not a planned flight. Say what was flown with flight_recorded"
        yield Problem(field="leg", message=message)
    elif isinstance(event, e.LegArrived) and report and report.takeoff and at < report.takeoff:
        message = f"{leg.id} was reported to leave at {clock(report.takeoff)}, after {clock(at)}"
        yield Problem(field="at", message=f"{message}. {correct_it}")
    elif isinstance(event, e.LegDeparted) and report and report.landing and report.landing < at:
        message = f"{leg.id} was reported to land at {clock(report.landing)}, before {clock(at)}"
        yield Problem(field="at", message=f"{message}. {correct_it}")


def _not_in_the_air(
    history: History, event: e.LegEstimated, logged: LoggedEvent
) -> Iterator[Problem]:
    aircraft, calendar = logged.stamp.aircraft or "", history.state.day.calendar
    flown = (leg for leg in history.flown.get(aircraft, ()) if leg.id == event.leg)
    if (leg := next(flown, None)) is None:
        message = f"{event.leg} has not left. Report its takeoff first, or delay {aircraft}"
        yield Problem(field="leg", message=message)
    elif leg.kind == "diversion":
        yield from _foreign_leg(aircraft, logged)
    elif leg.arrived and leg.landing < minute(logged.at):
        message = f"{leg.id} was reported to land at {calendar.clock_time(leg.landing)}"
        yield Problem(field="leg", message=f"{message}. If that was wrong, correct it first")
    elif minute(event.landing) <= leg.takeoff and event.landing >= logged.at:
        message = f"{leg.id} left at {calendar.clock_time(leg.takeoff)}, so it lands after that"
        yield Problem(field="landing", message=message)
    yield from backward_window(calendar, ("at", logged.at), ("landing", event.landing))


def _retraction(
    history: History, event: e.EventRetracted, logged: LoggedEvent
) -> Iterator[Problem]:
    state = history.state
    if event.event in state.retractions:
        yield Problem(field="event", message=f'"{event.event}" has been retracted already')
    elif isinstance(state.log[event.event].event, e.EventRetracted):
        message = "a retraction cannot be retracted. Send the first event again, with a new id"
        yield Problem(field="event", message=message)
    elif isinstance(state.log[event.event].event, e.PreviousDayChanged):
        message = "it only repeats the plan of the day before. Correct that day instead"
        yield Problem(field="event", message=message)
    else:
        for fault in _faults_after(history, apply(state, logged)):
            yield Problem(field="event", message=f'without "{event.event}", {fault}')


def _faults_after(history: History, after: DayState) -> Iterator[str]:
    """What would be wrong with the day, were it to lose an event that others have built on."""
    state = history.state
    for aircraft in state.fleet:
        if aircraft not in after.fleet and history.flown[aircraft]:
            yield f"{aircraft} would not exist, and it has flown. Send aircraft_unavailable"
    for request in history.rides:
        if request not in after.requests:
            lost = _has_flown(history, "", request)
            yield from (f"a patient would be lost. {problem.message}" for problem in lost)
    problems: list[Problem] = []
    for name, restored in after.requests.items():
        if name in state.requests and restored != state.requests[name]:
            problems += _changed_request(history, restored)
    for plane in after.day.aircraft:
        problems += _unfit_aircraft(after, plane)
    yield from (f"{problem.field} would be wrong: {problem.message}" for problem in problems)
    if len(after.requests) > MAX_REQUESTS:
        yield f"the day would hold more than {MAX_REQUESTS} requests"
