"""What changed, what would change, and what the day came to."""

import time
from itertools import count

import pytest

from engine import Budget, InputError, repair
from engine.explain import day_report, options, why_not
from engine.preview import preview
from tests.desk import Desk, budget
from tests.reading import dear_aircraft, legs, refusal, shared_day, unserved
from tests.worlds import aircraft, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")


def moves(listed):
    return [(move.request, move.kind, move.from_, move.to) for move in listed]


def test_a_plan_lists_its_causes_its_moves_its_legs_and_the_difference_in_cost():
    desk = Desk(shared_day(dear_aircraft()))
    assert desk.plan.changes is None

    changes = desk.send(
        event("request_pinned", "07:00", id="pin", request="R2", aircraft="P2"),
        event("aircraft_delayed", "07:00", id="ice", aircraft="P1", until="08:15"),
    ).changes

    assert (changes.since, [(c.seq, c.id) for c in changes.events]) == (1, [(1, "pin"), (2, "ice")])
    assert moves(changes.requests) == [("R2", "moved", "P1", "P2")]
    assert [(c.aircraft, c.leg.from_, c.leg.to) for c in changes.legs_added] == [
        ("P1", "B", "D"), ("P2", "C", "D"), ("P2", "D", "C"),
    ]  # fmt: skip
    assert [c.leg for c in changes.legs_dropped] == legs(desk.plans[0])[1:3]
    assert [shift.takeoff_min for shift in changes.legs_shifted] == [15, -25]
    assert [(t.request, t.pickup_min, t.dropoff_min) for t in changes.times] == [
        ("R1", 15, -25), ("R2", -140, -140),
    ]  # fmt: skip
    assert changes.summary == (
        "R1 is picked up at 09:25 (15 min later) and lands at 10:35 (25 min earlier). "
        "R2 is picked up at 08:00 (140 min earlier) and lands at 08:40 (140 min earlier). "
        "R2 moves from P1 to P2. 3 legs added, 2 legs dropped and 2 legs retimed. "
        "The cost rises by 8,500.00."
    )


def test_cancelled_dropped_and_new_requests_are_told_apart():
    changes = Desk(shared_day()).send(
        event("request_cancelled", "07:00", request="R1"),
        event("request_changed", "07:00", request="R2", changes={"stretchers": 3}),
        event("request_added", "07:00", request=request("R3")),
    ).changes  # fmt: skip

    assert [move.kind for move in changes.requests] == ["cancelled", "dropped", "assigned"]


def test_a_preview_is_the_plan_that_sending_the_events_gives():
    desk = Desk(shared_day(dear_aircraft()))
    events = [
        {"type": "request_added", "at": "08:30", "request": request("R3")},
        {"type": "request_pinned", "at": "08:30", "request": "R3", "aircraft": "P2"},
    ]
    shown = preview(desk.state, desk.plan, events, None, budget())
    sent = desk.send(*(fields | {"id": fields["type"]} for fields in events))

    assert (shown.routes, shown.changes.summary) == (sent.routes, sent.changes.summary)


def test_a_preview_names_the_event_that_it_refuses():
    desk = Desk(day())
    cancel = {"type": "request_cancelled", "request": "R1"}

    with pytest.raises(InputError, match=r"^events\[1\]\.request: "):
        preview(desk.state, desk.plan, [cancel, cancel | {"request": "R7"}], None, budget())


@pytest.fixture
def call():
    """P1 is at hand for the call, but is also the only aircraft that can land R1 in time."""
    fleet = [aircraft(), dear_aircraft(), aircraft("P3", level_of_care="primary", start="12:00")]
    desk = Desk(day([request("R1", "A", "B", dropoff_before="08:45")], fleet))
    document = request("E1", "A", "D", level_of_care="critical")
    return desk, options(desk.state, desk.plan, document, None, budget(), at="07:50")


def test_options_rank_the_capable_aircraft_and_say_who_is_displaced(call):
    _, answer = call

    assert [
        (o.aircraft, f"{o.pickup:%H:%M}-{o.dropoff:%H:%M}", moves(o.displaced), o.extra_cost)
        for o in answer.options
    ] == [
        ("P1", "08:00-09:40", [("R1", "dropped", "P1", None)], 7000 - 2400),
        ("P2", "09:40-11:20", [], 210 * 110),
    ]
    assert [(r.aircraft, r.reason) for r in answer.ruled_out] == [("P3", "level_of_care")]


def test_an_option_that_displaces_nobody_says_whom_it_delays():
    desk = Desk(day([request("R1", "A", "B")]))
    (option,) = options(desk.state, desk.plan, request("E1", "A", "B"), None, budget()).options

    assert option.displaced == ()
    assert [(t.request, t.pickup_min, t.dropoff_min) for t in option.times] == [("R1", 140, 140)]


def test_a_summary_names_every_patient_whose_times_move_however_many():
    fleet = [aircraft(stretchers=4, escort_capacity=[0] * 4)]
    desk = Desk(day([request(f"R{n}", "A", "B") for n in range(1, 5)], fleet))
    plan = desk.send(event("aircraft_delayed", "07:00", aircraft="P1", until="08:20"))

    assert plan.changes.summary.startswith("R1 is picked up at 08:20 (20 min later)")
    assert "also move, in minutes, for R4 (+20, +20)." in plan.changes.summary


def test_choosing_an_option_gives_what_it_promised(call):
    desk, answer = call
    for option in answer.options:
        plan = desk.after(option.event)
        (leg,) = (leg for leg in legs(plan, option.aircraft) if "E1" in leg.patients)

        assert option.proven
        assert (leg.takeoff, leg.landing) == (option.pickup, option.dropoff)
        assert plan.changes.cost_difference == pytest.approx(option.extra_cost)


def test_an_option_fails_clearly_once_the_plan_has_moved_on(call):
    desk, answer = call
    desk.send(event("request_cancelled", "07:50", request="R1"))

    assert "has moved on" in refusal(desk, answer.options[0].event.model_dump(mode="json"))


def test_a_call_that_would_be_refused_has_no_options():
    desk = Desk(day())

    with pytest.raises(InputError, match=r"request\.id"):
        options(desk.state, desk.plan, request("R1"), None, budget())


def test_why_not_gives_each_aircraft_a_price_or_a_rule():
    desk = Desk(day(fleet=[aircraft(), dear_aircraft(), aircraft("P3", start="23:00")],
                    requests=[request(dropoff_before="12:00")]))  # fmt: skip
    answer = why_not(desk.state, desk.plan, "R1", None, budget())

    assert answer.serving == "P1"
    assert [(o.aircraft, o.extra_cost, o.extra_objective) for o in answer.options] == [
        ("P1", 0, 0),
        ("P2", 8800 - 4500, 8800 - 4500 + 500),
    ]
    assert [(r.aircraft, r.reason) for r in answer.ruled_out] == [("P3", "deadline")]
    assert legs(desk.after(answer.options[1].event), "P2")


def test_why_not_prices_a_crowded_out_request_and_offers_no_pin_that_would_fail():
    requests = [request("R1", "A", "B"), request("R2", "A", "C")]
    desk = Desk(day(requests, rules={"max_requests_per_aircraft": 1}))
    answer = why_not(desk.state, desk.plan, "R2", None, budget(), aircraft="P1")

    (option,) = answer.options
    assert (moves(option.displaced), option.event) == ([("R1", "dropped", "P1", None)], None)
    assert unserved(desk.after(answer.unserved.remedy)) == []


def test_why_not_finds_a_remedy_for_which_the_repair_had_no_time():
    desk = Desk(day([request(dropoff_before="09:30")]))
    hurried = repair(desk.state, None, None, Budget(0, time.monotonic))
    answer = why_not(desk.state, hurried, "R1", None, budget())

    assert hurried.unserved[0].remedy is None
    assert unserved(desk.after(answer.unserved.remedy)) == []


def test_why_not_says_when_the_patient_has_flown_or_the_name_is_unknown():
    desk = Desk(shared_day(dear_aircraft()))
    desk.send(event("rules_changed", "09:30", changes={}))

    assert {r.reason for r in why_not(desk.state, desk.plan, "R1", None, budget()).ruled_out} == {
        "flown"
    }
    with pytest.raises(InputError, match=r'no request "R11"\. Did you mean R1'):
        why_not(desk.state, desk.plan, "R11", None, budget())


def test_the_report_sets_the_nightly_plan_beside_what_was_flown():
    desk = Desk(day())
    desk.send(event("request_cancelled", "08:10", request="R1"))
    assert not day_report(desk.state, desk.plans[0], desk.plan).closed

    desk.send(event("rules_changed", "12:00", changes={}))
    report = day_report(desk.state, desk.plans[0], desk.plan)

    assert report.closed
    assert report.nightly.model_dump() == pytest.approx(
        {"cost": 4500, "flight_hours": 2.5, "distance_nm": 480, "legs": 3, "empty_legs": 2,
         "empty_nm": 360, "served": 1, "unserved": 0}, rel=1e-3,
    )  # fmt: skip
    assert (report.flown.cost, report.flown.empty_legs, report.flown.served) == (2400, 2, 0)
    assert [(row.aircraft, row.flown) for row in report.aircraft] == [("P1", report.flown)]


def test_the_nightly_plan_may_use_an_airport_that_an_event_brought():
    desk = Desk(day([]))
    desk.log(event("airport_added", "06:00", airport={"code": "MINE", "lat": 0, "lon": 1.998}))
    nightly = desk.send(event("request_added", "06:05", request=request("R1", "MINE", "A")))

    assert day_report(desk.state, nightly, nightly).nightly.cost == nightly.cost.total > 0


def test_a_crew_that_must_leave_for_home_within_its_notice_is_ruled_out():
    fleet = [aircraft("P1", max_duty_min=210), aircraft("P2", "F", start="10:00")]
    desk = Desk(day([request("R1", dropoff_before="10:00")], fleet, rules={"notice_min": 15}))
    call = request("E1", "E", "F")

    answer = options(desk.state, desk.plan, call, None, budget(), "10:15")

    assert [option.aircraft for option in answer.options] == ["P2"]
    assert [out.aircraft for out in answer.ruled_out] == ["P1"]


def test_every_option_flies_the_patient_wherever_the_time_runs_out():
    """The call fits only in place of R1, so a search that is cut short has yet to serve it."""
    desk = Desk(
        day([request("R1")], [aircraft("P1", max_duty_min=210, stretchers=1, escort_capacity=[0])])
    )
    call = request("N1", "B", "C", priority="non_urgent")

    found = set()
    for readings in range(1, 40):
        clock = count().__next__
        answer = options(desk.state, desk.plan, call, None, Budget(readings, clock), "07:00")
        found |= {option.pickup.strftime("%H:%M") for option in answer.options}

    assert found == {"09:10"}
