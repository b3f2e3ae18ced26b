"""The plan speaks of this day, and of things that are in it."""

from collections import Counter
from collections.abc import Iterator

from engine.checker.case import Case
from engine.checker.tour import Sector
from engine.checker.violation import Violation


def wrong_date(case: Case) -> Iterator[Violation]:
    if case.plan.date != case.state.day.date:
        message = f"The plan is for {case.plan.date}, but the day is {case.state.day.date}."
        yield Violation(rule="wrong_date", message=message)


def unknown_aircraft(case: Case) -> Iterator[Violation]:
    for route in case.plan.routes:
        if route.aircraft not in case.state.fleet:
            message = f'The day has no aircraft "{route.aircraft}".'
            yield Violation(rule="unknown_aircraft", message=message, aircraft=route.aircraft)


def unknown_requests(case: Case) -> Iterator[Violation]:
    plan = case.plan
    named = {patient for route in plan.routes for leg in route.legs for patient in leg.patients}
    named |= {entry.request for entry in plan.unserved} | {h.request for h in plan.handovers}
    for id in sorted(named - case.state.requests.keys()):
        cancelled = id in case.state.cancelled
        message = f"{id} was cancelled." if cancelled else f'The day has no request "{id}".'
        yield Violation(rule="unknown_request", message=message, request=id)


def unknown_airports(case: Case) -> Iterator[Violation]:
    named = {code for tour in case.tours for leg in tour.legs for code in leg.shape[:2]}
    named |= {handover.airport for handover in case.plan.handovers}
    for code in sorted(code for code in named if case.network.place(code) is None):
        yield Violation(rule="unknown_airport", message=f'There is no airport "{code}".')


def repeats(case: Case) -> Iterator[Violation]:
    routes = case.plan.routes
    for id, count in Counter(route.aircraft for route in routes).items():
        if count > 1:
            yield Violation(rule="repeated", message=f"{id} has {count} routes.", aircraft=id)
    for id, count in Counter(leg.id for route in routes for leg in route.legs).items():
        if count > 1:
            yield Violation(rule="repeated", message=f'{count} legs have the id "{id}".', leg=id)
    for route in routes:
        for leg in route.legs:
            if len(set(leg.patients)) < len(leg.patients):
                yield Sector.of(route.aircraft, leg).breaks("repeated", "lists a patient twice")


RULES = (wrong_date, unknown_aircraft, unknown_requests, unknown_airports, repeats)
