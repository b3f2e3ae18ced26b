"""Frozen, settled and chosen legs, joined into one plan."""

from collections.abc import Sequence

from engine.assembly.alerts import alerts_for
from engine.assembly.costs import cost_of, service_penalties
from engine.assembly.fuel_stops import fuel_stops
from engine.model.plan import Plan, Route, Solve, Unserved
from engine.state.flown.handovers import rides_of
from engine.state.flown.legs import Sector
from engine.state.remaining.situation import Situation
from engine.work import Solution


def assemble_plan(situation: Situation, solution: Solution, version: int, seconds: float) -> Plan:
    history, state = situation.history, situation.history.state
    calendar = state.day.calendar
    routes = situation.routes_with(solution)
    rides = rides_of(state, routes, situation.handovers)
    jobs = {job.request.id: job for job in situation.work.jobs}
    left_out = [jobs[name] for name in state.requests if name in solution.unserved]
    deliveries = (trip[-1] for name, trip in rides.items() if name not in solution.unserved)
    cost = cost_of(state, situation.work.travel, routes)
    objective = cost.total + service_penalties(history, deliveries)
    objective += sum(job.unserved_cost for job in left_out)
    gap = 0.0 if solution.proven else max(0.0, solution.objective - solution.bound)
    return Plan(
        date=state.day.date,
        version=version,
        seq=state.seq,
        as_of=calendar.moment(history.as_of),
        routes=tuple(_route(situation, aircraft, legs) for aircraft, legs in routes.items()),
        unserved=tuple(
            Unserved(request=name, reason="unserved", message=f"No aircraft takes {name}.")
            for name in (job.request.id for job in left_out)
        ),
        handovers=tuple(sorted(situation.handovers, key=lambda h: (h.ready, h.request))),
        alerts=tuple(alerts_for(situation, routes, rides)),
        cost=cost,
        solve=Solve(
            status="optimal" if solution.proven else "feasible",
            objective=objective,
            bound=max(0.0, objective - gap),
            columns=solution.columns,
            seconds=seconds,
        ),
    )


def _route(situation: Situation, aircraft: str, legs: Sequence[Sector]) -> Route:
    state = situation.history.state
    for_fuel = set(fuel_stops(situation.work.travel, state.fleet[aircraft], legs))
    dated = (leg.leg(state.day.calendar) for leg in legs)
    marked = (leg.model_copy(update={"fuel_stop": leg.id in for_fuel}) for leg in dated)
    return Route(aircraft=aircraft, legs=tuple(marked))
