"""A plan keeps a hedge while its risk lasts, and gives it up before it harms a patient."""

import pytest

from engine import check_plan
from engine.model.plan import Hedge
from tests.desk import Desk
from tests.reading import dear_aircraft, messages, route, unserved
from tests.worlds import DATE, aircraft, closure, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")

FOG = closure("C", "09:00", "11:00") | {"probability": 0.4, "source": "taf"}
WINDOW = Hedge(
    kind="avoid_window",
    against="closure",
    airport="C",
    from_=f"{DATE}T09:00-05:00",
    until=f"{DATE}T11:00-05:00",
)
WAITS = "A 08:00-08:40 B 10:20-11:00 [R1] C 11:30-12:40 A"


def buffer(kind, minutes):
    return Hedge(kind=f"{kind}_buffer", against="late_legs", minutes=minutes)


def fliers(plan):
    return [each.aircraft for each in plan.routes]


def given_up(plan):
    return [hedge.given_up_for for hedge in plan.hedges]


def test_a_risk_only_warns_until_it_is_hedged():
    plain, hedged = (Desk(day(risks=[FOG]), hedges=hedges) for hedges in ([], [WINDOW]))

    assert "40% chance that it is closed" in messages(plain.plan, "weather_risk")[0]
    assert (route(hedged.plan), hedged.plan.alerts) == (WAITS, ())


def test_the_checker_allows_the_wait_only_for_a_hedge_that_the_plan_lists():
    desk = Desk(day(risks=[FOG]), hedges=[WINDOW])
    unlisted = desk.plan.model_copy(update={"hedges": ()})

    assert check_plan(desk.state, desk.plan) == []
    assert "not_earliest" in [violation.rule for violation in check_plan(desk.state, unlisted)]


def test_a_repair_keeps_a_window_until_its_risk_is_lifted():
    desk = Desk(day(risks=[FOG]), hedges=[WINDOW])
    assert route(desk.send(event("rules_changed", "07:00", changes={}))) == WAITS

    plan = desk.send(event("airport_reopened", "07:30", airport="C", source="taf"))

    assert ("09:10-09:50 [R1]" in route(plan), plan.hedges) == (True, ())


@pytest.mark.parametrize("changes", [{"dropoff_before": "10:30"}, {"priority": "urgent"}])
def test_a_window_is_given_up_before_a_patient_is_left_out_or_an_urgent_one_delayed(changes):
    desk = Desk(day(risks=[FOG]), hedges=[WINDOW])

    plan = desk.send(event("request_changed", "07:00", request="R1", changes=changes))

    assert ("09:10-09:50 [R1]" in route(plan), given_up(plan)) == (True, [("P1",)])


def test_a_hedge_that_is_given_up_for_one_aircraft_still_binds_the_others():
    requests = [request("R1", dropoff_before="10:00"), request("R2", "D", "C")]
    plan = Desk(day(requests, [aircraft(), aircraft("P2", "E")], risks=[FOG], rules={
        "max_requests_per_aircraft": 1}), hedges=[WINDOW]).plan  # fmt: skip

    assert (given_up(plan), "10:20-11:00 [R2] C" in route(plan, "P2")) == ([("P1",)], True)


@pytest.mark.parametrize(("minutes", "flier"), [(30, "P1"), (31, "P2")])
def test_a_deadline_buffer_may_be_met_to_the_minute(minutes, flier):
    document = day([request(dropoff_before="10:20")], [aircraft(), dear_aircraft(base="B")])

    assert fliers(Desk(document, hedges=[buffer("deadline", minutes)]).plan) == [flier]


@pytest.mark.parametrize(("minutes", "flier"), [(30, "P1"), (31, "P2")])
def test_a_duty_buffer_may_be_met_to_the_minute(minutes, flier):
    document = day(fleet=[aircraft(max_duty_min=240), dear_aircraft()])

    assert fliers(Desk(document, hedges=[buffer("duty", minutes)]).plan) == [flier]


def test_a_reserve_flies_once_the_other_aircraft_is_lost():
    reserve = Hedge(kind="reserve", against="aircraft_loss", aircraft=("P1",))
    desk = Desk(day(fleet=[aircraft(), dear_aircraft()]), hedges=[reserve])
    assert fliers(desk.plan) == ["P2"]

    plan = desk.send(event("aircraft_unavailable", "07:00", aircraft="P2"))

    assert (fliers(plan), unserved(plan), given_up(plan)) == (["P1"], [], [("P1",)])


def test_a_hedge_spares_the_pickup_that_is_an_aircrafts_only_way_home():
    trips = [request("R1", "A", "C", max_time_min=120), request("R2", dropoff_before="10:30")]
    desk = Desk(day(trips, rules={"notice_min": 90}))
    assert route(desk.plan).startswith("A 08:00-08:40 [R1] B 09:10-09:50 [R1 R2] C")
    desk.plans[-1] = desk.plan.model_copy(update={"hedges": (buffer("deadline", 60),)})

    plan = desk.send(event("wind_changed", "09:00", wind={"from_deg": 0, "speed_kt": 0}))

    assert (unserved(plan), given_up(plan)) == ([], [("P1",)])
