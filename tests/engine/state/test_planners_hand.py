"""Pins, bars, locks, keeping patients apart, and choosing an option."""

from tests.desk import Desk
from tests.reading import alerts, dear_aircraft, legs, refusal, route, shared_day, unserved
from tests.worlds import aircraft, day, event, request

LOCK = event("aircraft_locked", "07:00", aircraft="P1")


def two_aircraft(**second):
    return Desk(day(fleet=[aircraft(), dear_aircraft(**second)]))


def flying(plan):
    return [route.aircraft for route in plan.routes]


def test_a_pin_moves_a_request_and_unpinning_lets_it_back():
    desk = two_aircraft()
    assert flying(desk.send(event("request_pinned", "07:00", request="R1", aircraft="P2"))) == [
        "P2"
    ]
    assert flying(desk.send(event("request_unpinned", "07:01", request="R1"))) == ["P1"]


def test_a_bar_moves_a_request_and_lifting_it_lets_it_back():
    desk, pair = two_aircraft(), {"request": "R1", "aircraft": "P1"}
    assert flying(desk.send(event("request_barred", "07:00", **pair))) == ["P2"]
    assert flying(desk.send(event("request_unbarred", "07:01", **pair))) == ["P1"]


def test_a_pin_that_cannot_be_kept_is_named_and_spoils_nothing_else():
    desk = Desk(shared_day(dear_aircraft(level_of_care="primary"), level_of_care="advanced"))
    plan = desk.send(event("request_pinned", "07:00", request="R1", aircraft="P2"))
    assert [(entry.request, entry.reason) for entry in plan.unserved] == [("R1", "pinned")]
    assert "[R2]" in route(plan)


def test_a_pin_that_comes_after_takeoff_is_an_alert():
    desk = Desk(shared_day(dear_aircraft()))
    plan = desk.send(event("request_pinned", "09:20", request="R1", aircraft="P2"))
    assert (flying(plan), alerts(plan)) == (["P1"], [("pin_broken", "R1", None)])


def test_patients_kept_apart_share_no_leg_until_they_are_allowed_to():
    desk, pair = Desk(shared_day()), {"requests": ["R2", "R1"]}
    apart = desk.send(event("requests_kept_apart", "07:00", **pair))
    assert (unserved(apart), "[R1 R2]" in route(apart)) == ([], False)
    assert "[R1 R2]" in route(desk.send(event("requests_allowed_together", "07:01", **pair)))


def test_a_locked_aircraft_takes_no_more_work_until_it_is_unlocked():
    desk = Desk(day())
    desk.send(LOCK)
    assert unserved(desk.send(event("request_added", "08:10", request=request("R2")))) == ["R2"]
    assert unserved(desk.send(event("aircraft_unlocked", "08:11", aircraft="P1"))) == []


def test_a_locked_aircraft_keeps_its_patient_from_a_cheaper_one():
    desk = Desk(day(fleet=[dear_aircraft("P1", "A")]))
    plan = desk.send(LOCK, event("aircraft_added", "07:01", aircraft=aircraft("P2", "B")))
    assert flying(plan) == ["P1"]


def test_a_locked_route_moves_in_time_with_the_weather():
    plan = Desk(day()).send(LOCK, event("weather_delay", "08:10", airports=["C"], until="11:00"))
    assert (route(plan), plan.alerts) == ("A 08:00-08:40 B | 10:20-11:00 [R1] C 11:30-12:40 A", ())


def test_a_lock_that_cannot_be_kept_is_named_and_spoils_nothing_else():
    desk = Desk(shared_day())
    plan = desk.send(LOCK, event("request_cancelled", "07:01", request="R1"))
    assert alerts(plan) == [("lock_broken", "P1", None)]
    assert route(plan) == "A 08:00-09:10 C 09:40-10:20 [R2] D 10:50-12:30 A"


def test_a_lock_holds_to_the_end_of_the_day():
    plan = Desk(day()).send(LOCK, event("request_added", "12:00", request=request("R2")))
    assert (unserved(plan), plan.alerts) == (["R2"], ())


def chosen(version):
    call = request("E1", "B", "D", priority="emergent")
    return event("option_chosen", "07:30", request=call, aircraft="P2", version=version)


def test_choosing_an_option_adds_the_call_on_that_aircraft():
    plan = two_aircraft().send(chosen(1))
    assert ("E1",) in [leg.patients for leg in legs(plan, "P2")]


def test_an_option_is_refused_once_the_plan_has_moved_on_or_is_about_to():
    desk = two_aircraft()
    desk.log(LOCK)
    assert "moved on since version 1: newer events" in refusal(desk, chosen(1))
    desk.send()
    assert "version 2 is the latest" in refusal(desk, chosen(1))


def test_a_broken_lock_does_not_close_again_on_the_work_added_since():
    desk = Desk(day())
    desk.send(LOCK, event("aircraft_unavailable", "07:01", aircraft="P1"))
    desk.send(event("request_added", "07:02", request=request("R2")))
    plan = desk.send(event("aircraft_available", "07:03", aircraft="P1"))
    assert (unserved(plan), alerts(plan)) == ([], [("lock_broken", "P1", None)])
    assert desk.send(event("aircraft_locked", "07:04", aircraft="P1")).alerts == ()
