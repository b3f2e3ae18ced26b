"""Why a request is unserved, and the least that would mend it."""

import datetime as dt
import time

import pytest

import engine
from engine import Budget
from engine.explain import plans
from tests.desk import Desk, budget
from tests.reading import dear_aircraft, unserved
from tests.worlds import aircraft, closure, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")


def alone(**changes):
    return day([request(**changes)])


def rivals(**changes):
    """R2 could land at 10:50, but behind the urgent R1 it would land at 11:30."""
    first = request("R1", "B", "C", dropoff_before="09:50", solitary=True)
    second = request("R2", "C", "A", **{"dropoff_before": "11:00"} | changes)
    return day([first | {"priority": "urgent"}, second])


@pytest.mark.parametrize(
    ("document", "reason", "sentence"),
    [
        (day(fleet=[]), "no_aircraft", "The day has no aircraft"),
        (day([request(level_of_care="critical")], [aircraft(level_of_care="advanced")]),
         "level_of_care", "P1 gives advanced care, and R1 needs critical care"),
        (alone(stretchers=3), "stretchers", "P1 has 2 stretchers, and R1 needs 3"),
        (day(fleet=[aircraft(barred_airports=["C"])]), "barred_airport", "cannot land at C"),
        (day(fleet=[aircraft(max_leg_nm=200)]), "range", "up to 200 nm, and C to A is 240"),
        (day(rules={"max_duty_min": 29}), "duty", "at 11:30, 181 min after its duty ends at 08:29"),
        (day(closures=[closure("C", "00:00", "23:00")]), "closure", "wait for C to open at 23:00"),
    ],
)  # fmt: skip
def test_an_impossible_request_with_no_remedy_says_what_stands_in_its_way(
    document, reason, sentence
):
    (entry,) = Desk(document).plan.unserved

    assert (entry.reason, entry.impossible, entry.remedy) == (reason, True, None)
    assert sentence in entry.message


@pytest.mark.parametrize(
    ("document", "reason", "condition"),
    [
        (alone(dropoff_before="09:30"), "deadline", "the deadline moves by 20 min"),
        (alone(pickup_before="09:00"), "pickup_window", "the latest pickup moves by 10 min"),
        (alone(pickup_before="09:00", dropoff_before="09:30"), "deadline",
         "the deadline moves by 20 min and the latest pickup moves by 10 min"),
        (alone(max_time_min=35), "ride_time", "the patient may be on board 5 min longer"),
        (alone(escorts=3), "escorts", "it flies with 1 escort fewer"),
        (alone(pickup_after="18:00"), "duty", "the patient is ready 20 min earlier"),
        (day(rules={"max_duty_min": 200}), "duty", "the captain of P1 extends the duty by 10 min"),
        (day(rules={"max_requests_per_aircraft": 0}), "request_limit",
         "each aircraft may serve 1 non-urgent request"),
        (alone(dropoff_before="10:00") | {"closures": [closure("C", "09:00", "10:15")]},
         "closure", "the deadline moves by 15 min"),
        (rivals(), "crowded_out", "the deadline moves by 30 min"),
    ],
)  # fmt: skip
def test_the_smallest_remedy_gets_the_request_served(document, reason, condition):
    desk = Desk(document)
    (entry,) = desk.plan.unserved

    assert (entry.reason, entry.impossible) == (reason, reason != "crowded_out")
    assert entry.message.endswith(f"P1 can take {entry.request} if {condition}.")
    assert unserved(desk.after(entry.remedy)) == []


def test_a_minute_less_than_the_remedy_is_not_enough():
    assert unserved(Desk(rivals(dropoff_before="11:29")).plan) == ["R2"]


def test_the_remedy_is_that_of_the_aircraft_which_needs_least():
    fleet = [aircraft(), dear_aircraft(base="B", start="09:00"), aircraft("P3", stretchers=1)]
    (entry,) = Desk(day([request(dropoff_before="09:30")], fleet)).plan.unserved

    assert entry.message == (
        "No aircraft can take R1. Of 3, P2 comes closest, but it would drop off at 09:40, 10 min "
        "after the deadline of 09:30. P2 can take R1 if the deadline moves by 10 min."
    )


@pytest.mark.parametrize(
    ("kind", "fields", "reason", "remedy"),
    [
        ("request_pinned", {"request": "R2", "aircraft": "P2"}, "pinned", "request_unpinned"),
        ("request_barred", {"request": "R2", "aircraft": "P1"}, "barred", "request_unbarred"),
        ("aircraft_locked", {"aircraft": "P1"}, "locked", "aircraft_unlocked"),
    ],
)
def test_an_order_that_leaves_a_request_out_is_named_and_can_be_lifted(
    kind, fields, reason, remedy
):
    desk = Desk(day(fleet=[aircraft(), dear_aircraft(level_of_care="primary")]))
    added = event("request_added", "07:00", request=request("R2", level_of_care="critical"))
    (entry,) = desk.send(added, event(kind, "07:00", **fields)).unserved

    assert (entry.reason, entry.remedy.type) == (reason, remedy)
    assert unserved(desk.after(entry.remedy)) == []


def test_a_request_that_is_not_worth_its_flight_is_told_apart():
    (entry,) = Desk(day(rules={"unserved_cost": {"non_urgent": 4000}})).plan.unserved

    assert (entry.reason, entry.impossible) == ("too_costly", False)
    assert "for 4,500.00, more than the 4,000.00" in entry.message


def test_a_freed_place_is_promised_only_to_the_request_that_would_get_it():
    requests = [request("R1", "A", "B"), request("R2", "A", "E")]
    desk = Desk(day(requests, rules={"max_requests_per_aircraft": 0}))

    assert [entry.remedy is not None for entry in desk.plan.unserved] == [True, False]


def test_on_the_real_clock_a_remedy_still_works_ten_minutes_later():
    now = dt.datetime.fromisoformat("2027-01-12T10:00-05:00")
    desk = Desk(alone(dropoff_before="11:00"), now)
    desk.now += dt.timedelta(minutes=10)

    assert unserved(desk.after(desk.plan.unserved[0].remedy)) == []


def test_with_no_time_left_every_request_still_has_its_reason():
    state = engine.open_day(engine.parse_day(alone(dropoff_before="09:30")))
    (entry,) = engine.repair(state, None, None, Budget(0, time.monotonic)).unserved

    assert (entry.reason, entry.remedy) == ("deadline", None)


def test_a_fault_in_finding_reasons_is_shown_and_does_not_cost_the_plan(monkeypatch):
    monkeypatch.setattr(plans, "reasons_for", lambda *_: 1 / 0)
    state, faults = engine.open_day(engine.parse_day(alone(stretchers=3))), []
    (entry,) = engine.repair(state, None, None, budget(), on_fault=faults.append).unserved

    assert [type(fault) for fault in faults] == [ZeroDivisionError]
    assert "could not be worked out (ZeroDivisionError)" in entry.message


@pytest.mark.parametrize(("requests", "fleet"), [([], None), (None, []), ([], [])])
def test_a_day_with_no_requests_or_no_aircraft_has_an_ordinary_plan(requests, fleet):
    plan = Desk(day(requests, fleet)).plan

    assert (plan.routes, plan.cost.total, plan.solve.status) == ((), 0, "optimal")
    assert unserved(plan) == ([] if requests == [] else ["R1"])
