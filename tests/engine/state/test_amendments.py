"""Events that amend the day, and the optional fields."""

import pytest

from engine import InputError, parse_event
from engine.model.day import MAX_AIRCRAFT, MAX_REQUESTS
from tests.desk import Desk
from tests.reading import alerts, dear_aircraft, legs, refusal, route, shared_day, unserved
from tests.worlds import aircraft, closure, day, event, request


def changed(at, **changes):
    return event("request_changed", at, request="R1", changes=changes)


def test_a_request_may_be_cancelled_until_the_minute_of_takeoff():
    desk = Desk(shared_day())
    message = refusal(desk, event("request_cancelled", "09:11", request="R1"))
    assert "R1 has flown: it left B on P1 at 09:10" in message
    assert "patient_set_down" in message
    plan = desk.send(event("request_cancelled", "09:10", request="R1"))
    assert "R1" not in route(plan)
    assert plan.solve.objective == plan.cost.total


def test_a_change_touches_only_the_fields_sent_and_null_clears_one():
    desk = Desk(day([request(dropoff_before="09:00", escorts=1)]))
    assert unserved(desk.send(changed("07:00", dropoff_before=None))) == []
    assert desk.state.requests["R1"].escorts == 1


def test_a_patient_in_the_air_may_get_a_new_destination_but_not_a_new_origin():
    desk = Desk(day())
    assert "already left B" in refusal(desk, changed("09:20", origin="A"))
    assert "been delivered" in refusal(desk, changed("09:51", destination="D"))
    plan = desk.send(changed("09:20", destination="B"))
    assert route(plan).endswith("[R1] C | 10:20-11:00 [R1] B 11:30-12:10 A")


def test_an_urgent_call_is_taken_after_its_deadline_and_a_routine_one_is_refused():
    desk, overdue = Desk(day([])), request(dropoff_before="08:30")
    assert "before pickup_after" in refusal(desk, event("request_added", "09:00", request=overdue))
    plan = desk.send(event("request_added", "09:00", request=overdue | {"priority": "urgent"}))
    assert alerts(plan) == [("late", "R1", 140)]


def test_reopening_ends_the_closure_in_force_and_leaves_a_later_one():
    closures = [closure("B", "08:00", "12:00"), closure("B", "15:00", "16:00")]
    desk = Desk(day(closures=closures))
    assert "09:00-09:40 B" in route(desk.send(event("airport_reopened", "09:00", airport="B")))
    assert [f"{c.until:%H:%M}" for c in desk.state.day.closures] == ["09:00", "16:00"]


def test_a_closure_reported_after_its_reopening_is_over():
    desk = Desk(day())
    desk.send(event("airport_reopened", "07:30", airport="B"))
    plan = desk.send(event("weather_delay", "07:00", airports=["B"], until="15:00"))
    assert route(plan).startswith("A 08:00-08:40 B")


def test_an_older_wind_that_comes_late_does_not_replace_the_newer():
    desk = Desk(day())
    desk.send(event("wind_changed", "07:30", wind={"from_deg": 90, "speed_kt": 10}))
    desk.send(event("wind_changed", "07:00", wind={"from_deg": 90, "speed_kt": 99}))
    assert desk.state.day.wind.speed_kt == 10


def test_a_new_delay_replaces_the_last():
    desk = Desk(day())
    desk.send(event("aircraft_delayed", "07:00", aircraft="P1", until="12:00"))
    plan = desk.send(event("aircraft_delayed", "07:30", aircraft="P1", until="09:00"))
    assert route(plan).startswith("A 09:00")


def test_a_change_to_one_priority_keeps_the_costs_of_the_others():
    desk = Desk(day(rules={"unserved_cost": {"urgent": 7}, "bump_cost": 0}))
    plan = desk.send(event("rules_changed", "07:00", changes={"unserved_cost": {"non_urgent": 9}}))
    assert (plan.solve.objective, desk.state.day.rules.unserved_cost.urgent) == (9, 7)


def test_new_rates_price_the_whole_day():
    rates = event("aircraft_changed", "10:00", aircraft="P1", changes={"fuel_cost_per_hour": 0})
    assert Desk(day()).send(rates).cost.total == 150 * 20


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("request_added", {"request": request()}, 'request.id: "R1" is repeated'),
        ("request_added", {"request": request("N", "B", "B")}, "request.destination: N has B as"),
        ("request_cancelled", {"request": "R11"}, 'request: no request "R11". Did you mean R1?'),
        ("request_changed", {"request": "R1", "changes": {"origin": "C"}}, "changes.destination"),
        ("request_changed", {"request": "R1", "changes": {"id": "R2"}}, "changes.id: unknown"),
        ("request_changed", {"request": "R1", "changes": {"escorts": None}}, "changes.escorts"),
        ("weather_delay", {"airports": ["A"], "until": "06:59"}, "until: 06:59 is before at"),
        ("wind_changed", {"wind": {"from_deg": 0, "speed_kt": 240}}, "wind.speed_kt: the wind"),
        ("aircraft_added", {"aircraft": aircraft()}, 'aircraft.id: "P1" is repeated'),
        ("aircraft_changed", {"aircraft": "P1", "changes": {"stretchers": 3}}, "escort_capacity"),
        ("aircraft_diverted", {"aircraft": "P1", "until": "06:00"}, "until: 06:00 is before at"),
        ("aircraft_unavailable", {"aircraft": "P9"}, 'aircraft: no aircraft "P9"'),
        ("requests_kept_apart", {"requests": ["R1", "R1"]}, "requests[1]: R1 is repeated"),
        ("event_retracted", {"event": "e9"}, 'event: no event "e9"'),
    ],
)
def test_an_event_that_does_not_fit_the_day_is_refused_by_name(kind, fields, expected):
    assert expected in refusal(Desk(day()), event(kind, "07:00", **fields))


def test_events_cannot_grow_a_day_past_its_limits():
    full = Desk(day([request(f"R{n}") for n in range(MAX_REQUESTS)], []))
    assert "at most 500" in refusal(full, event("request_added", "07:00", request=request("N")))
    full = Desk(day([], [aircraft(f"P{n}") for n in range(MAX_AIRCRAFT)]))
    assert "at most 200" in refusal(full, event("aircraft_added", "07:00", aircraft=aircraft("N")))


def test_an_event_sent_again_is_recognised_and_another_under_its_id_is_refused():
    desk, sent = Desk(day()), {"id": "e1", "type": "aircraft_locked", "aircraft": "P1"}
    desk.send(sent, event("airport_reopened", "09:00", airport="F"))
    assert desk.state.already_logged(parse_event(sent, desk.state.day)).seq == 1
    with pytest.raises(InputError, match="already the id of a different event"):
        desk.state.already_logged(parse_event(sent | {"at": "07:00"}, desk.state.day))


@pytest.mark.parametrize(
    ("limit", "serves"),
    [
        ({"barred_airports": ["D"]}, True),
        ({"barred_airports": ["C"]}, False),
        ({"max_leg_nm": 240}, True),
        ({"max_leg_nm": 239}, False),
    ],
)
def test_an_aircraft_keeps_to_its_airports_and_its_longest_leg(limit, serves):
    assert bool(legs(Desk(day(fleet=[aircraft(**limit), dear_aircraft()])).plan)) == serves


def test_a_duty_with_a_window_starts_late_enough_and_then_runs_from_its_first_takeoff():
    fleet, rules = [aircraft(latest_start="12:00")], {"max_duty_min": 240}
    desk = Desk(day([request(pickup_after="13:00")], fleet, rules=rules))
    assert route(desk.plan) == "A 11:20-12:00 B 13:00-13:40 [R1] C 14:10-15:20 A"
    plan = desk.send(event("aircraft_delayed", "13:50", aircraft="P1", until="14:11"))
    assert alerts(plan) == [("stranded", "P1", None)]


def test_an_idle_crew_gets_its_callout_once():
    desk = Desk(day([], [aircraft(callout_min=60)]))
    assert route(desk.send(event("request_added", "09:00", request=request()))).startswith(
        "A 10:00"
    )
    call = request("E1", "A", "D", priority="emergent")
    assert route(desk.send(event("request_added", "09:50", request=call))).startswith(
        "A 10:00-11:40 [E1] D"
    )


def test_pickup_before_binds_a_routine_patient_and_alerts_for_an_urgent_one():
    assert unserved(Desk(day([request(pickup_before="09:10")])).plan) == []
    assert unserved(Desk(day([request(pickup_before="09:09")])).plan) == ["R1"]
    urgent = Desk(day([request(pickup_before="09:09", priority="urgent")])).plan
    assert alerts(urgent) == [("late_pickup", "R1", 1)]


def test_dropoff_after_holds_the_takeoff_back():
    assert "B 11:20-12:00 [R1] C" in route(Desk(day([request(dropoff_after="12:00")])).plan)


def test_a_known_flight_time_replaces_the_great_circle_in_one_direction():
    known = [{"from": "A", "to": "B", "minutes": 25}]
    plan = Desk(day([request("R1", "B", "A")], flight_times=known)).plan
    assert route(plan) == "A 08:00-08:25 B 08:55-09:35 [R1] A"
