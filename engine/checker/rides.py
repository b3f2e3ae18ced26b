"""What each patient is owed.

A limit can be broken lawfully in two ways: it does not bind an urgent patient, or the patient was
on board already. Either way the plan must carry an alert of the right size.
"""

from collections.abc import Iterator

from engine.checker.case import Case
from engine.checker.tour import Tour
from engine.checker.violation import Violation
from engine.model.calendar import minute


def wrong_pickups(tour: Tour, case: Case) -> Iterator[Violation]:
    for ride in tour.rides:
        request, airport = ride.request, ride.legs[0].origin
        if ride.boarded:
            continue
        if airport != ride.origin:
            yield ride.breaks("wrong_origin", f"boards at {airport}, not {ride.origin}")
        if (early := case.ready(ride.request, ride.after) - ride.pickup) > 0:
            yield ride.breaks("early_pickup", f"is picked up {early} min too early", early)
        if (early := (case.promise(request, ride.after) or 0) - ride.pickup) > 0:
            how = f"is picked up {early} min before the time that its hospital was told"
            yield ride.breaks("promised", how, early)
        latest = None if ride.after else request.pickup_before
        if latest and (late := ride.pickup - minute(latest)) > 0:
            breach = ride.breaks("late_pickup", f"is picked up {late} min late", late)
            yield from _unless_alerted(case, breach, may_break=not ride.routine)


def wrong_dropoffs(tour: Tour, case: Case) -> Iterator[Violation]:
    for ride in tour.rides:
        goal, end = ride.request.destination, ride.legs[-1].destination
        if not ride.delivered and ride.handover is None:
            yield ride.breaks("wrong_destination", f"gets off at {end}, not {goal}")
        onward_legs = ride.legs[max(1, tour.facts - ride.first) :]
        if any(leg.origin == goal for leg in onward_legs):
            yield ride.breaks("carried_past", f"stays on board at the destination, {goal}")


def missed_dropoff_times(tour: Tour, case: Case) -> Iterator[Violation]:
    for ride in tour.open_rides:
        if not ride.delivered:
            continue
        # The first deadline still raises an alert after a handover has lifted it.
        booked = ride.request
        if booked.dropoff_before and (late := ride.dropoff - minute(booked.dropoff_before)) > 0:
            breach = ride.breaks("late", f"is dropped off {late} min late", late)
            excused = ride.boarded or not ride.routine or late <= case.rules.grace_min
            yield from _unless_alerted(case, breach, excused)
        if booked.dropoff_after and (early := minute(booked.dropoff_after) - ride.dropoff) > 0:
            breach = ride.breaks("early_dropoff", f"is dropped off {early} min too early", early)
            yield from _unless_alerted(case, breach, ride.boarded)


def long_rides(tour: Tour, case: Case) -> Iterator[Violation]:
    for ride in tour.open_rides:
        minutes, limit = (
            ride.dropoff - ride.pickup,
            case.stated_ride_min(tour.aircraft, ride),
        )
        if minutes > limit:
            how = f"is on board for {minutes} min, and the limit is {limit}"
            excused = ride.boarded or minutes <= case.binding_ride_min(tour.aircraft, ride)
            yield from _unless_alerted(
                case, ride.breaks("ride_time", how, minutes - limit), excused
            )


def too_many_legs(tour: Tour, case: Case) -> Iterator[Violation]:
    for ride in tour.open_rides:
        if (over := len(ride.legs) - case.leg_limit(ride)) > 0:
            how = f"flies {len(ride.legs)} legs, and the limit is {case.leg_limit(ride)}"
            breach = ride.breaks("too_many_legs", how, over, "legs")
            yield from _unless_alerted(case, breach, ride.boarded)


def forbidden_aircraft(tour: Tour, case: Case) -> Iterator[Violation]:
    for ride in tour.open_rides:
        id = ride.request.id
        if ride.boarded and case.alerted("pin_broken", request=id):
            continue
        if (pin := case.state.pins.get(id, ride.aircraft)) != ride.aircraft:
            yield ride.breaks("pinned", f"is pinned to {pin}")
        if id in case.state.carried_over and not ride.boarded:
            yield ride.breaks(
                "carried_over", f"has been carried over to {case.state.carried_over[id]}"
            )
        if (id, ride.aircraft) in case.state.bars:
            yield ride.breaks("barred", "is barred from that aircraft")


def _unless_alerted(case: Case, breach: Violation, may_break: bool) -> Iterator[Violation]:
    minutes = breach.excess if breach.unit == "min" else None
    if not may_break:
        yield breach
    elif not case.alerted(breach.rule, request=breach.request, minutes=minutes):
        yield breach.model_copy(update={"message": f"{breach.message} No alert says so."})


RULES = (
    wrong_pickups,
    wrong_dropoffs,
    missed_dropoff_times,
    long_rides,
    too_many_legs,
    forbidden_aircraft,
)
