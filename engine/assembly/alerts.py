"""What a dispatcher must be told about a plan: one function for each kind of trouble."""

from collections.abc import Iterator, Mapping, Sequence

from engine.assembly.aircraft_alerts import aircraft_alerts
from engine.legs.limits import leg_limit, ride_limit_min
from engine.model.calendar import minute
from engine.model.events import PatientSetDown
from engine.model.plan import Alert, Handover, SetDownCause
from engine.state.flown.handovers import Ride, handover, onward
from engine.state.flown.legs import Routes
from engine.state.remaining.delivery import Delivery, carrying
from engine.state.remaining.situation import Situation, job_of

_BECAUSE: Mapping[SetDownCause, str] = {
    "diverted": "was diverted",
    "unavailable": "went out of service",
    "ordered": "was told to",
    "undeliverable": "cannot reach the destination before its duty ends",
    "reported": "did not fly on with the patient",
}


def alerts_for(
    situation: Situation, routes: Routes, rides: Mapping[str, Sequence[Ride]]
) -> Iterator[Alert]:
    for set_down in situation.handovers:
        yield _handover(situation, set_down)
    for ride in (ride for trip in rides.values() for ride in trip):
        breaches = [*_late(situation, ride), *_long_ride(situation, ride)]
        yield from _with_handover_offered(situation, ride, breaches)
        yield from _too_many_legs(situation, ride)
        yield from _late_pickup(situation, ride)
        yield from _broken_pin(situation, ride)
    for aircraft in situation.work.day.aircraft:
        yield from aircraft_alerts(situation, aircraft, routes.get(aircraft.id, ()))


def _clock(situation: Situation, time: int) -> str:
    return situation.work.day.calendar.clock_time(time)


def _about(ride: Ride, kind: str, message: str, minutes: int | None = None) -> Alert:
    request = ride.request.id
    return Alert(
        kind=kind, request=request, aircraft=ride.aircraft, minutes=minutes, message=message
    )


def _handover(situation: Situation, set_down: Handover) -> Alert:
    return Alert(
        kind="handover",
        request=set_down.request,
        aircraft=set_down.aircraft,
        leg=set_down.leg,
        message=f"{set_down.aircraft} sets {set_down.request} down at {set_down.airport}, because "
        f"it {_BECAUSE[set_down.cause]}. The patient needs care there, and can be picked up from "
        f"{_clock(situation, minute(set_down.ready))}.",
    )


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


def _long_ride(situation: Situation, ride: Ride) -> Iterator[Alert]:
    work, aircraft = situation.work, situation.history.state.fleet[ride.aircraft]
    # A routine request's limit is the stated one, which the direct leg never replaces.
    as_stated = ride.request.model_copy(update={"priority": "non_urgent"})
    limit_min = ride_limit_min(work.day, work.travel, aircraft, as_stated)
    ride_min = ride.legs[-1].landing - ride.legs[0].takeoff
    if ride_min > limit_min:
        message = (
            f"{ride.request.id} is on board {ride.aircraft} for {ride_min} min, "
            f"{ride_min - limit_min} min over the limit of {limit_min}."
        )
        yield _about(ride, "ride_time", message, ride_min - limit_min)


def _too_many_legs(situation: Situation, ride: Ride) -> Iterator[Alert]:
    limit = leg_limit(situation.work.day, ride.request)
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
        f" Set down at {situation.history.position(ride.aircraft)} with patient_set_down, "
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
    job = job_of(history, onward(ride.request, here), here)
    for start in work.starts:
        if start.riders or start.aircraft.id in {ride.aircraft, *job.barred}:
            continue
        ferry = (
            Delivery(start)
            if start.airport == here.airport
            else Delivery(start).fly(work, here.airport)
        )
        delivery = ferry and Delivery(carrying(ferry.start, job.request)).fly(
            work, job.request.destination
        )
        if delivery and delivery.lawful and delivery.reaches_base(work):
            yield delivery.landing, start.aircraft.id
