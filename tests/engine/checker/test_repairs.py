"""A repair that has been tampered with, or that ignores an event, is caught."""

import datetime as dt

import pytest

from engine import check_plan
from tests.desk import Desk
from tests.reading import dear_aircraft, legs, shared_day
from tests.worlds import event

pytestmark = pytest.mark.usefixtures("warm_solver")

CALM = {"wind": {"from_deg": 0, "speed_kt": 0}}


def broken(desk, **changes):
    plan = desk.plan.model_copy(update=changes)
    return {violation.rule for violation in check_plan(desk.state, plan, desk.plans[-2])}


def with_leg(desk, place, **changes):
    """The plan's routes, with one of P1's legs changed."""
    first, *others = desk.plan.routes
    edited = list(first.legs)
    edited[place] = edited[place].model_copy(update=changes)
    return (first.model_copy(update={"legs": tuple(edited)}), *others)


def after(*events):
    desk = Desk(shared_day(dear_aircraft()))
    desk.send(*events)
    assert broken(desk) == set()
    return desk


@pytest.mark.parametrize(
    ("kind", "fields", "rule"),
    [
        ("request_pinned", {"request": "R2", "aircraft": "P2"}, "pinned"),
        ("request_barred", {"request": "R2", "aircraft": "P1"}, "barred"),
        ("requests_kept_apart", {"requests": ["R1", "R2"]}, "kept_apart"),
        ("request_cancelled", {"request": "R2"}, "unknown_request"),
        ("aircraft_delayed", {"aircraft": "P1", "until": "10:21"}, "before_start"),
        ("aircraft_unavailable", {"aircraft": "P1"}, "out_of_service"),
        ("aircraft_diverted", {"aircraft": "P1", "until": "12:00"}, "diversion"),
        ("patient_set_down", {"request": "R1"}, "set_down"),
        ("wind_changed", {"wind": {"from_deg": 90, "speed_kt": 40}}, "flight_time"),
        ("leg_arrived", {"leg": 1}, "report_ignored"),
    ],
)
def test_a_plan_that_ignores_an_event_is_caught(kind, fields, rule):
    heedless = after(event("wind_changed", "09:30", **CALM))
    if "leg" in fields:
        fields = {"leg": legs(heedless.plan)[fields["leg"]].id}
    heedless.state = after(event(kind, "09:30", **fields)).state

    assert rule in broken(heedless)


def test_a_locked_aircraft_leaves_its_route_only_with_an_alert():
    lock = event("aircraft_locked", "07:00", aircraft="P1")
    desk = after(lock, event("request_pinned", "07:00", request="R2", aircraft="P2"))

    assert broken(desk, alerts=()) == {"lock_broken"}


def test_a_flown_leg_may_be_neither_moved_nor_thawed_and_an_open_one_not_frozen():
    desk = after(event("wind_changed", "09:30", **CALM))
    earlier = legs(desk.plan)[0].takeoff - dt.timedelta(minutes=1)

    assert "frozen_changed" in broken(desk, routes=with_leg(desk, 0, takeoff=earlier))
    assert "frozen_changed" in broken(desk, routes=with_leg(desk, 1, frozen=False))
    assert broken(desk, routes=with_leg(desk, 2, frozen=True)) == {"not_frozen"}


def test_an_id_may_not_pass_to_another_leg():
    desk = after(event("request_cancelled", "07:00", request="R2"))
    retired = legs(desk.plans[0])[2].id

    assert broken(desk, routes=with_leg(desk, 1, id=retired)) == {"id_reused"}


def test_a_handover_needs_its_alert_its_cause_and_its_turnaround():
    desk = after(event("aircraft_diverted", "09:30", aircraft="P1", until="15:00"))
    (handover,) = desk.plan.handovers

    def tampered(**changes):
        return broken(desk, handovers=(handover.model_copy(update=changes),))

    assert broken(desk, alerts=()) == {"handover"}
    assert tampered(cause="ordered") == {"handover"}
    assert "handover" in tampered(ready=handover.ready - dt.timedelta(minutes=1))
    assert {"wrong_destination", "served_twice"} <= broken(desk, handovers=())


def test_a_diversion_ends_where_and_when_it_was_said_to():
    desk = after(event("aircraft_diverted", "08:10", aircraft="P1", until="19:59"))
    sooner = legs(desk.plan)[1].landing - dt.timedelta(minutes=1)

    assert broken(desk, routes=with_leg(desk, 1, landing=sooner)) == {"diversion"}


def test_a_forced_breach_needs_its_alert_and_allows_only_a_pickup_that_delays_nobody():
    overdue = event("request_changed", "09:30", request="R1", changes={"max_time_min": 100})
    desk = after(overdue)
    assert broken(desk, alerts=()) == {"ride_time"}

    later = event("request_changed", "09:30", request="R2", changes={"pickup_after": "10:21"})
    heedless = after(later | {"id": "later"})
    heedless.log(overdue)
    breach = desk.plan.alerts[0].model_copy(update={"minutes": 11})
    assert broken(heedless, alerts=(breach,)) == {"deliver_first"}


@pytest.mark.parametrize(
    ("kind", "fields", "penalty"),
    [
        ("request_pinned", {"aircraft": "P2"}, 500),
        ("request_changed", {"changes": {"stretchers": 3}}, 25_000),
    ],
)
def test_the_objective_counts_changes_to_the_standing_plan(kind, fields, penalty):
    desk = after(event(kind, "07:00", request="R2", **fields))
    less = desk.plan.solve.objective - penalty
    solve = desk.plan.solve.model_copy(update={"objective": less, "bound": less})

    (violation,) = check_plan(
        desk.state, desk.plan.model_copy(update={"solve": solve}), desk.plans[0]
    )
    assert violation.excess == pytest.approx(penalty)
