"""How late each open leg may leave before its plan needs a repair."""

from collections.abc import Iterator, Sequence

from engine.legs.limits import latest_dropoff, latest_pickup
from engine.model.calendar import NEVER, minute
from engine.model.plan import Hedge, Plan
from engine.risk.knock_on import Step
from engine.state.facts import DayState
from engine.state.flown.legs import Routes
from engine.state.flown.shifts import duty_end


def latest_takeoffs(
    state: DayState, plan: Plan, routes: Routes, steps: Sequence[Step]
) -> dict[str, int]:
    """By leg id. Any later, and it or a leg that waits for it would pass one of its limits."""
    latest: dict[str, int] = {}
    land_by: dict[str, int] = {}
    for step in (step for step in reversed(steps) if not step.leg.frozen):
        leg = step.leg
        hedges = [hedge for hedge in plan.hedges if _is_kept_by(hedge, step.aircraft)]
        # A limit that the plan has passed already is no reason for another repair.
        spare = [m for m in _minutes_to_spare(state, step, routes, hedges) if m >= 0]
        spare.append(land_by.get(leg.id, NEVER) - leg.landing)
        latest[leg.id] = leg.takeoff + min(spare)
        for wait in step.waits:
            land_by[wait.leg] = min(land_by.get(wait.leg, NEVER), latest[leg.id] - wait.minutes)
    return latest


def _is_kept_by(hedge: Hedge, aircraft: str) -> bool:
    return hedge.applies_to(aircraft) and aircraft not in hedge.given_up_for


def _minutes_to_spare(
    state: DayState, step: Step, routes: Routes, hedges: Sequence[Hedge]
) -> Iterator[int]:
    day, leg, aircraft = state.day, step.leg, state.fleet[step.aircraft]

    def buffers(kind: str) -> list[int]:
        lasting = (h for h in hedges if not h.until or leg.takeoff < minute(h.until))
        return [0, *(hedge.minutes for hedge in lasting if hedge.kind == kind)]

    duty = duty_end(day, aircraft, routes[aircraft.id]) - leg.landing
    yield from (duty - minutes for minutes in buffers("duty_buffer"))
    yield from (since - leg.landing for since, _ in state.outages_of(aircraft.airframe_id))
    for request in (state.requests[patient] for patient in leg.patients):
        if not request.routine:
            yield day.rules.tell_after_min
        if request.origin == leg.origin and (pickup := latest_pickup(request)):
            yield pickup - leg.takeoff
        if dropoff := latest_dropoff(day, request):
            yield from (dropoff - minutes - leg.landing for minutes in buffers("deadline_buffer"))
    closes = [(c.airport, c.from_) for c in day.closures if c.applies_to(aircraft.id)]
    closes += ((h.airport, h.from_) for h in hedges if h.airport and h.from_)
    for airport, time in ((leg.origin, leg.takeoff), (leg.destination, leg.landing)):
        yield from (minute(since) - 1 - time for place, since in closes if place == airport)
