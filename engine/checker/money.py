"""The cost and the objective are what the plan says they are."""

from collections.abc import Container, Iterator
from itertools import pairwise
from math import isclose

from engine.checker.case import Case
from engine.checker.rosters import rostered_min
from engine.checker.tour import Tour, priority_of
from engine.checker.violation import Violation
from engine.model.calendar import minute
from engine.model.day import Priority, Request
from engine.model.plan import Cost, Handover, Plan


def wrong_figures(case: Case) -> Iterator[Violation]:
    bills = [_bill(tour, case) for tour in case.tours]
    parts = [part for part in Cost.model_fields if part != "total"]
    cost = {part: sum(bill[part] for bill in bills) for part in parts}
    cost["total"] = sum(cost.values())
    for part, amount in cost.items():
        yield from _differs("cost", f"{part} cost", getattr(case.plan.cost, part), amount)
    if not case.out_of_context:
        objective = cost["total"] + sum(_penalties(case))
        yield from _differs("objective", "objective", case.plan.solve.objective, objective)


def wrong_bound(case: Case) -> Iterator[Violation]:
    solve = case.plan.solve
    if solve.status == "optimal" or solve.bound > solve.objective:
        yield from _differs("objective", "bound", solve.bound, solve.objective)


def _differs(rule: str, figure: str, stated: float, true: float) -> Iterator[Violation]:
    # A plan that has been printed holds whole cents.
    if not isclose(stated, true, abs_tol=0.011):
        message = f"The {figure} is given as {stated:,.2f}, and should be {true:,.2f}."
        yield Violation(rule=rule, message=message, excess=abs(stated - true), unit="money")


def _bill(tour: Tour, case: Case) -> dict[str, float]:
    aircraft, network = tour.aircraft, case.network
    flights = [leg for leg in tour.legs if leg.flight]
    miles = sum(network.distance_nm(*leg.shape[:2]) for leg in flights if aircraft.cost_per_nm)
    airport_fees = sum(network.landing_costs.get(leg.destination, 0) for leg in flights)
    bill = {
        "fuel": _fuel(tour),
        "charter": _charter(tour),
        "detention": _detention(tour, case),
        "distance": miles * aircraft.cost_per_nm,
        "landing": len(flights) * aircraft.landing_cost + airport_fees,
        "callout": aircraft.callout_cost if flights else 0,
    }
    return bill | {"minimum": max(0, aircraft.minimum_cost - sum(bill.values())) if flights else 0}


def _fuel(tour: Tour) -> float:
    return tour.flight_min * tour.aircraft.fuel_cost_per_hour / 60


def _charter(tour: Tour) -> float:
    aircraft = tour.aircraft
    advanced = {r.request.id for r in tour.rides if r.request.level_of_care != "primary"}
    rates = aircraft.charter_cost_per_hour, aircraft.advanced_charter_cost_per_hour
    flights = (leg for leg in tour.legs if leg.flight)
    return sum(leg.minutes * rates[bool(leg.patients & advanced)] for leg in flights) / 60


def _detention(tour: Tour, case: Case) -> float:
    held_min = sum(
        max(0, leg.takeoff - before.landing - case.rules.free_ground_min)
        for before, leg in pairwise(tour.legs)
        if before.flight and leg.flight and leg.origin != tour.aircraft.base
    )
    return held_min * tour.aircraft.detention_cost_per_hour / 60


def _penalties(case: Case) -> Iterator[float]:
    rules, promised = case.rules, _promised_aircraft(case.standing)
    known = {(h.request, h.leg) for h in case.standing.handovers} if case.standing else set()
    just_set_down = {request for request, _ in case.handovers.keys() - known}
    day_ends = max(
        (
            minute(aircraft.latest_start or aircraft.start)
            + aircraft.duty_extension_min
            + rostered_min(case.state, aircraft)
            for aircraft in case.state.fleet.values()
        ),
        default=case.midnight,
    )
    for id, request in case.state.requests.items():
        ride = case.journeys[id][-1] if id in case.journeys else None
        if ride is None or ride.handover:
            after = ride.handover if ride else None
            priority = priority_of(request, set_down=after is not None)
            yield rules.unserved_cost[priority] + _time_cost(case, request, after, day_ends)
            too_late = _retime_cost(case, request, after, day_ends)
            yield max(0, too_late - rules.unserved_cost[priority] / 2)
            if id in promised:
                yield _bump_cost(case, priority, promised, day_ends)
            continue
        yield _time_cost(case, request, ride.after, ride.dropoff)
        yield _retime_cost(case, request, ride.after, ride.pickup)
        if promised.get(id, ride.aircraft) != ride.aircraft and id not in just_set_down:
            yield rules.change_cost


def _time_cost(case: Case, request: Request, after: Handover | None, dropoff: int) -> float:
    """Delay and lateness. A handover starts the delay afresh, and lifts the deadline."""
    rules, priority = case.rules, priority_of(request, set_down=after is not None)
    waited_min = max(0, dropoff - case.ready(request, after))
    deadline = None if after else request.dropoff_before
    late_min = max(0, dropoff - minute(deadline)) if deadline else 0
    if priority == "non_urgent":
        late_min = min(late_min, rules.grace_min)
    delay, late = rules.delay_cost_per_hour[priority], rules.late_cost_per_hour[priority]
    return (waited_min * delay + late_min * late) / 60


def _retime_cost(case: Case, request: Request, after: Handover | None, pickup: int) -> float:
    later_min = max(0, pickup - (case.promise(request, after) or pickup))
    return later_min * case.rules.retime_cost_per_hour / 60


def _bump_cost(case: Case, priority: Priority, promised: Container[str], day_ends: int) -> float:
    rules = case.rules
    if priority == "non_urgent":
        return rules.bump_cost
    cost = max(rules.bump_cost, rules.unserved_cost[priority] / 2)
    for id, rival in case.state.requests.items():
        flown = any(ride.boarded for ride in case.journeys.get(id, ()))
        if rival.priority == priority and id not in promised and not flown:
            so_far, in_all = (_time_cost(case, rival, None, t) for t in (case.as_of, day_ends))
            cost = max(cost, rules.bump_cost + in_all - so_far)
    return cost


def _promised_aircraft(standing: Plan | None) -> dict[str, str]:
    """The aircraft that was to deliver each request which the standing plan served."""
    if standing is None:
        return {}
    legs = [(leg, route.aircraft) for route in standing.routes for leg in route.legs]
    legs.sort(key=lambda pair: (not pair[0].frozen, pair[0].takeoff))
    unserved = {entry.request for entry in standing.unserved}
    return {p: aircraft for leg, aircraft in legs for p in leg.patients if p not in unserved}


RULES = (wrong_figures, wrong_bound)
