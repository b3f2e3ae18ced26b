"""What a dispatcher must be told about a plan: one function for each kind of trouble."""

from collections.abc import Iterator, Mapping, Sequence

from engine.assembly.airborne import airborne_alerts
from engine.assembly.aircraft_alerts import aircraft_alerts
from engine.assembly.airport_alerts import airport_alerts
from engine.assembly.doubtful_times import doubtful_times
from engine.assembly.hindrances import Onward, hindrances, in_words
from engine.assembly.ride_limits import RideLimits
from engine.assembly.shift_alerts import shift_alerts
from engine.model.calendar import minute
from engine.model.events import PatientSetDown
from engine.model.plan import Alert, Handover, Hindrance, SetDownCause
from engine.state.flown.handovers import Ride, handover, onward
from engine.state.flown.legs import Routes, Sector
from engine.state.remaining.delivery import Delivery, carrying
from engine.state.remaining.jobs import jobs_of
from engine.state.remaining.situation import Situation

_BECAUSE: Mapping[SetDownCause, str] = {
    "diverted": "was diverted",
    "unavailable": "went out of service",
    "ordered": "was told to",
    "undeliverable": "could not fly on to the destination",
    "reported": "did not fly on with the patient",
}


def alerts_for(
    situation: Situation, routes: Routes, rides: Mapping[str, Sequence[Ride]]
) -> Iterator[Alert]:
    for set_down in situation.handovers:
        yield _handover(situation, set_down, routes[set_down.aircraft])
    yield from doubtful_times(situation.history)
    limits = RideLimits(situation)
    for ride in (ride for trip in rides.values() for ride in trip):
        breaches = [*_late(situation, ride), *_long_ride(ride, limits.minutes(ride))]
        yield from _with_handover_offered(situation, ride, breaches)
        yield from _too_many_legs(ride, limits.legs(ride))
        yield from _late_pickup(situation, ride)
        yield from _broken_pin(situation, ride)
    for aircraft in situation.work.day.aircraft:
        yield from airborne_alerts(situation, aircraft, routes)
        yield from aircraft_alerts(situation, aircraft, routes.get(aircraft.id, ()))
        yield from airport_alerts(situation, aircraft, routes.get(aircraft.id, ()))
        yield from shift_alerts(situation, aircraft, routes)


def _clock(situation: Situation, time: int) -> str:
    return situation.work.day.calendar.clock_time(time)


def _about(ride: Ride, kind: str, message: str, minutes: int | None = None) -> Alert:
    request = ride.request.id
    return Alert(
        kind=kind, request=request, aircraft=ride.aircraft, minutes=minutes, message=message
    )


def _handover(situation: Situation, set_down: Handover, legs: Sequence[Sector]) -> Alert:
    causes = _why_undeliverable(situation, set_down, legs)
    where = f"sets {set_down.request} down at {set_down.airport}"
    what = f"{where}, because it {_BECAUSE[set_down.cause]}"
    if causes:
        what = f"{in_words(causes)}, so it {where}"
    return Alert(
        kind="handover",
        request=set_down.request,
        aircraft=set_down.aircraft,
        leg=set_down.leg,
        message=f"{set_down.aircraft} {what}. The patient needs care there, and can be picked up "
        f"from {_clock(situation, minute(set_down.ready))}.",
        causes=causes,
    )


def _why_undeliverable(
    situation: Situation, set_down: Handover, legs: Sequence[Sector]
) -> tuple[Hindrance, ...]:
    """A set-down that has happened keeps the causes that it had then."""
    history = situation.history
    if set_down.cause != "undeliverable":
        return ()
    if set_down in history.handovers:
        key = "handover", set_down.request, set_down.leg
        known = history.plan.alerts if history.plan else ()
        return next((a.causes for a in known if (a.kind, a.request, a.leg) == key), ())
    flown = legs[: [leg.id for leg in legs].index(set_down.leg) + 1]
    on_board = (history.state.requests[patient] for patient in sorted(flown[-1].patients))
    staying = tuple(request for request in on_board if request.destination != set_down.airport)
    aircraft = history.state.fleet[set_down.aircraft]
    destination = history.state.requests[set_down.request].destination
    return hindrances(Onward(situation, aircraft, flown, destination, staying))


def _late(situation: Situation, ride: Ride) -> Iterator[Alert]:
    """Against the first deadline, which a handover lifts from the optimiser but not the patient."""
    request, landing = situation.history.state.requests[ride.request.id], ride.legs[-1].landing
    deadline = request.dropoff_before if ride.delivers else None
    if deadline and (late_min := landing - minute(deadline)) > 0:
        message = (
            f"{request.id} lands at {request.destination} at {_clock(situation, landing)}, "
            f"{late_min} min after the deadline of {_clock(situation, landing - late_min)}."
        )
        yield _about(ride, "late", message, late_min)


def _late_pickup(situation: Situation, ride: Ride) -> Iterator[Alert]:
    request, takeoff = ride.request, ride.legs[0].takeoff
    if request.pickup_before and (late_min := takeoff - minute(request.pickup_before)) > 0:
        message = (
            f"{request.id} is picked up at {_clock(situation, takeoff)}, {late_min} min after "
            f"the latest pickup of {_clock(situation, takeoff - late_min)}."
        )
        yield _about(ride, "late_pickup", message, late_min)


def _long_ride(ride: Ride, limit_min: int) -> Iterator[Alert]:
    ride_min = ride.legs[-1].landing - ride.legs[0].takeoff
    if ride_min > limit_min:
        message = (
            f"{ride.request.id} is on board {ride.aircraft} for {ride_min} min, "
            f"{ride_min - limit_min} min over the limit of {limit_min}."
        )
        yield _about(ride, "ride_time", message, ride_min - limit_min)


def _too_many_legs(ride: Ride, limit: int) -> Iterator[Alert]:
    if len(ride.legs) > limit:
        message = f"{ride.request.id} flies {len(ride.legs)} legs, and the limit is {limit}."
        yield _about(ride, "too_many_legs", message)


def _broken_pin(situation: Situation, ride: Ride) -> Iterator[Alert]:
    state, request = situation.history.state, ride.request.id
    if ride.legs[-1].frozen and not ride.delivers:
        return
    pin = state.pins.get(request, ride.aircraft)
    if pin != ride.aircraft or (request, ride.aircraft) in state.bars:
        order = f"pinned to {pin}" if pin != ride.aircraft else f"barred from {pin}"
        message = f"{request} is {order}, but has already left on {ride.aircraft}."
        yield _about(ride, "pin_broken", message)


def _with_handover_offered(
    situation: Situation, ride: Ride, breaches: Sequence[Alert]
) -> Iterator[Alert]:
    """If another aircraft could land the patient sooner, say so. A person decides."""
    request, state = ride.request.id, situation.history.state
    on_board = ride.delivers and ride.legs[0].frozen and not ride.legs[-1].frozen
    relief = min(_reliefs(situation, ride), default=None) if breaches and on_board else None
    if relief is None or relief[0] >= ride.legs[-1].landing:
        yield from breaches
        return
    landing, aircraft = relief
    offer = (
        f" Set down at {situation.history.position(ride.aircraft)}, "
        f"the patient could land at {_clock(situation, landing)} on {aircraft}."
    )
    id = f"set-down-after-{state.seq}-{request}"[:128].strip()
    remedy = PatientSetDown(id=id, type="patient_set_down", request=request)
    for alert in breaches:
        yield alert.model_copy(update={"message": alert.message + offer, "remedy": remedy})


def _reliefs(situation: Situation, ride: Ride) -> Iterator[tuple[int, str]]:
    """When each empty aircraft could land the patient, if it came at once."""
    history, work = situation.history, situation.work
    here = handover(
        work.day, ride.request.id, ride.aircraft, history.flown[ride.aircraft][-1], "ordered"
    )
    [job] = jobs_of(history, [(onward(ride.request, here), here)])
    for start in work.starts:
        if start.riders or start.aircraft.id in {ride.aircraft, *job.barred}:
            continue
        ferry = Delivery(start).soonest_to(work, here.airport)
        loaded = ferry and Delivery(carrying(work.day, ferry.start, job.request))
        delivery = loaded and loaded.soonest_to(work, job.request.destination)
        if delivery and delivery.lawful and delivery.reaches_base(work):
            yield delivery.landing, start.aircraft.id
