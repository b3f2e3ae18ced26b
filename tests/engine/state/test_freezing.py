"""What the clock freezes, the warning that crews get, and the ids of legs."""

import time
from datetime import datetime

import pytest

import engine
from engine import Budget, InputError
from engine.solver import solve
from tests.desk import Desk, budget
from tests.reading import dear_aircraft, legs, refusal, route, shared_day, unserved
from tests.worlds import aircraft, day, event, request


def tick(at):
    return event("airport_reopened", at, airport="F")


def now(clock):
    return datetime.fromisoformat(f"2027-01-12T{clock}:00-05:00")


def test_a_leg_freezes_the_minute_after_its_takeoff():
    desk = Desk(day())
    assert not legs(desk.send(tick("08:00")))[0].frozen
    assert route(desk.send(tick("08:01"))) == "A 08:00-08:40 B | 09:10-09:50 [R1] C 10:20-11:30 A"


def test_a_late_event_does_not_turn_the_clock_back():
    plan = Desk(day()).send(tick("10:00"), tick("09:00"))
    assert (plan.as_of, plan.seq) == (now("10:00"), 2)


def test_an_event_with_no_time_happens_at_the_latest_time_so_far():
    desk = Desk(day())
    desk.send(tick("10:00"), {"id": "new", "type": "request_added", "request": request("R2")})
    assert desk.state.requests["R2"].pickup_after == now("10:00")


def test_an_event_may_come_the_evening_before():
    plan = Desk(day()).send(event("request_cancelled", "2027-01-11T22:00", request="R1"))
    assert (plan.as_of.isoformat(), plan.routes) == ("2027-01-11T22:00:00-05:00", ())


def test_the_real_clock_refuses_the_next_minute_but_not_this_one():
    desk = Desk(day())
    with pytest.raises(InputError, match="at: 09:01 is in the future: it is 09:00"):
        desk.log(tick("09:01"), now("09:00"))
    desk.log(tick("09:00"), now("09:00"))


def test_the_real_clock_gives_crews_fifteen_minutes():
    state = engine.open_day(engine.parse_day(day()), real_clock=True)
    assert legs(engine.repair(state, None, now("09:00"), budget()))[0].takeoff == now("09:15")


def test_the_next_leg_keeps_its_time_inside_the_notice_but_another_leg_waits():
    desk = Desk(day(rules={"notice_min": 15}))
    assert legs(desk.send(tick("09:05")))[1].takeoff == now("09:10")
    plan = desk.send(event("request_cancelled", "09:05", request="R1"))
    assert route(plan) == "A 08:00-08:40 B | 09:20-10:00 A"


def test_a_new_wind_spares_frozen_legs():
    plan = Desk(day()).send(event("wind_changed", "08:10", wind={"from_deg": 90, "speed_kt": 120}))
    assert route(plan) == "A 08:00-08:40 B | 09:10-10:20 [R1] C 10:50-11:40 A"


def test_a_change_of_rules_reopens_nothing():
    plan = Desk(day()).send(event("rules_changed", "09:20", changes={"turnaround_min": 60}))
    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 [R1] C | 10:50-12:00 A"


def test_flown_requests_count_toward_the_aircrafts_limit():
    desk = Desk(day(rules={"max_requests_per_aircraft": 1}))
    routine, urgent = request("R2", "C", "A"), request("R3", "C", "A", priority="urgent")
    desk.send(event("request_added", "10:00", request=routine))
    assert unserved(desk.send(event("request_added", "10:01", request=urgent))) == ["R2"]


def test_the_objective_is_the_whole_days_however_much_has_flown():
    desk = Desk(shared_day(priority="urgent"))
    seeded = desk.plan.solve.objective
    for clock in ("08:30", "09:30", "10:30", "23:00"):
        solved = desk.send(tick(clock)).solve
        assert (solved.objective, solved.bound) == pytest.approx((seeded, seeded))


def test_a_leg_keeps_its_id_through_a_delay_but_not_a_change_of_patients():
    desk = Desk(day())
    ids = [leg.id for leg in legs(desk.plan)]
    delayed = desk.send(event("aircraft_delayed", "07:00", aircraft="P1", until="09:00"))
    assert [leg.id for leg in legs(delayed)] == ids
    joined = desk.send(event("request_added", "07:01", request=request("R2")))
    assert [leg.id in ids for leg in legs(joined)] == [True, False, True]


def test_a_leg_flown_twice_has_two_ids():
    alone = [request("R1", "B", "A", solitary=True), request("R2", "B", "A", solitary=True)]
    assert len({leg.id for leg in legs(Desk(day(alone)).plan)}) == 4


def test_a_frozen_id_does_not_pass_to_the_leg_that_makes_good_an_alternate():
    desk = Desk(day())
    first = legs(desk.plan)[0].id
    plan = desk.send(event("leg_arrived", "08:20", leg=first, airport="A"))
    assert route(plan).startswith("A 08:00-08:20 A | 08:50-09:30 B")
    assert [leg.id == first for leg in legs(plan)] == [True, False, False, False]


def test_a_plan_sent_ahead_takes_a_version_and_changes_no_id():
    def hesitant(work, budget, ahead):
        solution = solve(work, budget, None)
        ahead(solution)
        return solution

    desk, sent = Desk(day()), []
    desk.log(event("request_added", "08:10", request=request("R2", "C", "B")))
    final = engine.repair(desk.state, desk.plan, None, budget(), sent.append, hesitant)
    assert [(plan.version, plan.final) for plan in (*sent, final)] == [(2, False), (3, True)]
    assert final.routes == desk.send().routes


def test_with_no_time_at_all_a_repair_is_lawful_and_its_bound_is_true():
    desk = Desk(shared_day(dear_aircraft()))
    desk.log(event("request_added", "09:20", request=request("R3", "D", "B")))
    hurried = engine.repair(desk.state, desk.plan, None, Budget(0, time.monotonic)).solve
    assert hurried.bound <= desk.send().solve.objective <= hurried.objective


@pytest.mark.parametrize(
    "news",
    [
        event("aircraft_unavailable", "08:50", aircraft="P1"),
        event("aircraft_delayed", "08:50", aircraft="P1", until="12:00"),
        event("aircraft_diverted", "08:50", aircraft="P1", until="12:00"),
    ],
    ids=lambda news: news["type"],
)
def test_a_repair_that_comes_late_does_not_fly_an_aircraft_that_was_stopped(news):
    plan = Desk(day()).send(news, tick("11:00"))
    assert not any(leg.frozen and leg.patients for leg in legs(plan))


def test_a_repair_that_comes_late_does_not_fly_a_cancelled_patient():
    plan = Desk(day()).send(event("request_cancelled", "09:05", request="R1"), tick("09:20"))
    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 C | 10:20-11:30 A"


def test_an_event_is_judged_against_those_that_await_their_repair():
    desk = Desk(day())
    desk.log(event("aircraft_delayed", "08:50", aircraft="P1", until="12:00"))
    desk.log(event("request_cancelled", "10:00", request="R1"))
    assert "cancelled" in refusal(desk, event("request_cancelled", "10:01", request="R1"))


def test_a_duty_that_crosses_midnight_stays_with_its_day():
    desk = Desk(day(fleet=[aircraft(start="22:30")]))
    late = request("R2", "C", "A", dropoff_before="2027-01-13T02:00")
    plan = desk.send(event("request_added", "2027-01-13T00:10", request=late))
    assert route(plan) == "A 22:30-23:10 B 23:40-00:20 [R1] C | 00:50-02:00 [R2] A"
    assert (str(plan.date), legs(plan)[-1].landing.day) == ("2027-01-12", 13)


@pytest.mark.parametrize(
    ("date", "flown", "last_landing"),
    [
        ("2027-03-14", "A 00:30-01:10 B 01:40-03:20 [R1] C | 03:50-05:00 A", "05:00:00-04:00"),
        ("2027-11-07", "A 00:30-01:10 B 01:40-01:20 [R1] C | 01:50-03:00 A", "03:00:00-05:00"),
    ],
    ids=["spring", "autumn"],
)
def test_a_duty_across_a_clock_change_lasts_its_true_minutes(date, flown, last_landing):
    def night(duty_min):
        fleet = [aircraft(start="00:30")]
        return Desk(day(fleet=fleet, date=date, rules={"max_duty_min": duty_min}))

    plan = night(210).send(tick(f"{date}T{'06:45' if date < '2027-06' else '05:45'}Z"))
    assert route(plan) == flown
    assert legs(plan)[-1].landing.isoformat() == f"{date}T{last_landing}"
    assert unserved(night(209).plan) == ["R1"]


def test_a_repair_that_comes_late_does_not_leave_a_patient_at_a_destination_since_changed():
    change = event("request_changed", "09:20", request="R1", changes={"destination": "D"})
    plan = Desk(day()).send(change, tick("10:30"))
    assert route(plan).endswith("09:10-09:50 [R1] C | 10:30-11:10 [R1] D 11:40-13:20 A")
