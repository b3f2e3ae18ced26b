"""A defect in the optimiser costs one aircraft's repair, and never the whole plan."""

from dataclasses import replace

import pytest

import engine
from engine.solver import solve
from tests.desk import Desk, budget
from tests.reading import route, unserved
from tests.worlds import aircraft, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")


def two_aircraft():
    """P1 flies R1 from B to C, and P2 flies R2 from E to F."""
    requests = [request("R1", "B", "C"), request("R2", "E", "F")]
    return Desk(day(requests, [aircraft("P1", "A"), aircraft("P2", "F")]))


def mistiming(name):
    """A solver that lands every leg of one aircraft a minute too soon."""

    def solver(work, budget, ahead):
        solution = solve(work, budget)
        hops = tuple(replace(hop, landing=hop.landing - 1) for hop in solution.routes.get(name, ()))
        return replace(solution, routes={**solution.routes, name: hops})

    return solver


def repaired(desk, solver, *events):
    for each in events:
        desk.log(each)
    faults = []
    plan = engine.repair(desk.state, desk.plan, None, budget(), None, solver, faults.append)
    assert engine.check_plan(desk.state, plan, desk.plan) == []
    assert plan.fallback and (plan.solve.status, plan.solve.bound) == ("feasible", 0)
    return plan, faults


def held(plan):
    return [alert.aircraft for alert in plan.alerts if alert.kind == "fallback"]


def test_the_doubtful_aircraft_keeps_its_last_route_and_the_other_is_repaired():
    desk = two_aircraft()
    before, call = route(desk.plan), request("R3", "B", "A", priority="emergent")

    plan, [fault] = repaired(desk, mistiming("P1"), event("request_added", "07:00", request=call))

    assert isinstance(fault, engine.UnlawfulPlanError)
    assert (held(plan), route(plan), unserved(plan)) == (["P1"], before, [])
    assert "[R3]" in route(plan, "P2")


def test_a_held_route_still_obeys_a_new_delay():
    delay = event("aircraft_delayed", "07:00", aircraft="P1", until="09:00")

    plan, _ = repaired(two_aircraft(), mistiming("P1"), delay)

    assert route(plan) == "A 09:00-09:40 B 10:10-10:50 [R1] C 11:20-12:30 A"


def test_an_aircraft_whose_last_route_is_no_longer_lawful_stays_where_it_is():
    barred = event("request_barred", "08:10", request="R1", aircraft="P1")

    plan, _ = repaired(two_aircraft(), mistiming("P1"), barred)

    assert (held(plan), route(plan)) == (["P1"], "A 08:00-08:40 B |")
    [stranded] = (alert.message for alert in plan.alerts if alert.kind == "stranded")
    assert "is held back in this fallback plan" in stranded
    assert "[R1]" in route(plan, "P2")


def test_a_patient_whom_only_the_held_aircraft_could_fly_is_listed_with_the_true_reason():
    desk, call = Desk(day()), request("R2", "B", "A")

    plan, _ = repaired(desk, mistiming("P1"), event("request_added", "07:00", request=call))

    assert [(entry.request, entry.reason) for entry in plan.unserved] == [("R2", "fallback")]


@pytest.mark.parametrize(
    "solver",
    [lambda *_: 1 / 0, lambda work, budget, ahead: solve(replace(work, jobs=()), budget)],
    ids=["raises", "forgets the patients"],
)
def test_when_no_aircraft_is_to_blame_the_standing_plan_is_patched(solver):
    added = event("request_added", "07:00", request=request("R3", "C", "A"))

    plan, faults = repaired(two_aircraft(), solver, added)

    assert (held(plan), unserved(plan), len(faults)) == ([None], [], 1)


def test_the_repair_after_a_fallback_is_an_ordinary_one():
    desk = two_aircraft()
    barred = event("request_barred", "08:10", request="R1", aircraft="P1")
    desk.plans.append(repaired(desk, mistiming("P1"), barred)[0])

    plan = desk.send(event("rules_changed", "08:15", changes={}))

    assert (plan.fallback, plan.solve.status) == (False, "optimal")
    assert route(plan) == "A 08:00-08:40 B | 09:10-09:50 A"


def test_with_no_fallback_either_the_first_fault_is_raised(monkeypatch):
    state = Desk(day()).state
    monkeypatch.setattr("engine.solver.patch", lambda *_: [][0])

    with pytest.raises(ZeroDivisionError):
        engine.repair(state, None, None, budget(), solver=lambda *_: 1 / 0)
