"""Several crews to an airframe, and known outages, on days that can be worked out by hand."""

import pytest

import engine
from engine import InputError
from engine.explain import why_not
from tests.desk import Desk, budget
from tests.reading import alerts, legs, refusal, route, unserved
from tests.worlds import aircraft, day, event, request, sample_day, sample_events

pytestmark = pytest.mark.usefixtures("warm_solver")

EARLY = "A 08:00-08:40 B 09:10-09:50 [R1] C 10:20-11:30 A"


def two_shifts(late_start="11:40", rules=None, first=None, **both):
    """P1 must fly R1, and is home at 11:30. Only P2 can then fly R2."""
    fleet = [
        aircraft("P1", airframe="F", max_duty_min=220, **both),
        aircraft("P2", airframe="F", start=late_start, **both),
    ]
    requests = [
        request("R1", dropoff_before="10:00") | (first or {}),
        request("R2", "A", "B", pickup_after="11:00", priority="urgent"),
    ]
    return day(requests, fleet, rules=rules or {})


def reasons(plan):
    return {entry.request: entry.reason for entry in plan.unserved}


@pytest.mark.parametrize(("start", "takeoff"), [("11:40", "12:00"), ("12:01", "12:01")])
def test_a_shift_leaves_no_sooner_than_a_turnaround_after_the_last_one_lands(start, takeoff):
    plan = Desk(two_shifts(start)).plan

    assert (route(plan), route(plan, "P2")[:7]) == (EARLY, f"A {takeoff}")
    assert plan.solve.status == "optimal"


def test_an_earlier_shift_stays_at_home_if_flying_would_keep_an_emergent_patient_waiting():
    document = two_shifts()
    document["requests"][1]["priority"] = "emergent"

    plan = Desk(document).plan

    assert (unserved(plan), route(plan, "P2")[:7]) == (["R1"], "A 11:40")


def test_the_checker_refuses_shifts_that_overlap():
    document = two_shifts()
    apart = [shift | {"airframe": shift["id"]} for shift in document["aircraft"]]
    heedless = Desk(document | {"aircraft": apart}).plan

    [violation] = engine.check_plan(Desk(document).state, heedless)

    assert (violation.rule, violation.excess) == ("shifts_overlap", 20)


def test_a_crew_rests_between_its_shifts_and_for_longer_after_an_extension():
    document = two_shifts(
        rules={"min_rest_min": 60, "delay_cost_per_hour": {"urgent": 0}}, crew="C"
    )
    assert route(Desk(document).plan, "P2").startswith("A 12:30")

    document["aircraft"][0] |= {"max_duty_min": 190, "duty_extension_min": 45}
    assert route(Desk(document).plan, "P2").startswith("A 12:50")


def test_a_rest_shorter_than_the_turnaround_does_not_free_the_airframe_sooner():
    rules = {"min_rest_min": 20, "delay_cost_per_hour": {"urgent": 0}}
    assert route(Desk(two_shifts(rules=rules, crew="C")).plan, "P2").startswith("A 12:00")


def stranded_at_c(**both):
    desk = Desk(
        two_shifts(rules={"min_rest_min": 300, "delay_cost_per_hour": {"urgent": 0}}, **both)
    )
    desk.send(event("aircraft_delayed", "09:20", aircraft="P1", until="11:00"))
    return desk


def test_the_same_crew_flies_on_after_its_rest_from_where_it_was_stranded():
    plan = stranded_at_c(crew="C").plan

    assert route(plan, "P2").startswith("C 14:50-16:00 A 16:30-17:10 [R2] B")


def test_another_crew_is_out_of_service_until_the_airframe_is_reported_available():
    desk = stranded_at_c()
    [alert] = (alert for alert in desk.plan.alerts if alert.kind == "away_from_base")
    assert (alert.aircraft, legs(desk.plan, "P2"), unserved(desk.plan)) == ("P2", [], ["R2"])

    assert route(desk.after(alert.remedy), "P2").startswith("C 11:40-12:50 A 13:20-14:00 [R2] B")
    towed = desk.send(event("aircraft_available", "12:00", aircraft="P2", airport="A"))
    assert "A | 12:00-12:40 [R2] B" in route(towed, "P2")


def test_a_stranded_day_crew_keeps_the_night_crew_from_leaving_base_in_the_same_airframe():
    document = sample_day("cases/two-crews-one-airframe")
    document["aircraft"] = [shift | {"airframe": "A"} for shift in document["aircraft"]]

    plan = Desk(document).send(*sample_events("cases/two-crews-one-airframe"))

    assert (legs(plan, "A-night"), unserved(plan)) == ([], ["R2"])
    assert ("away_from_base", "A-night", None) in alerts(plan)


def test_a_breakdown_grounds_later_shifts_until_any_of_them_is_reported_available():
    desk = Desk(two_shifts())

    broken = desk.send(event("aircraft_unavailable", "07:00", aircraft="P1"))
    mended = desk.send(event("aircraft_available", "11:45", aircraft="P2"))

    assert (broken.routes, alerts(broken)) == ((), [("out_of_service", "P2", None)])
    assert route(mended, "P2").startswith("A 11:45")


@pytest.mark.parametrize(("at", "told"), [("07:00", ["P1"]), ("11:45", [])])
def test_a_breakdown_reported_on_a_later_shift_grounds_the_one_on_duty(at, told):
    plan = Desk(two_shifts()).send(event("aircraft_unavailable", at, aircraft="P2"))

    assert [alert.aircraft for alert in plan.alerts] == told
    assert sorted(reasons(plan)) == ["R1"] * len(told) + ["R2"]


def test_a_later_shift_is_not_brought_to_base_before_the_earlier_one_has_landed():
    desk = Desk(two_shifts())
    desk.send(event("aircraft_unavailable", "09:20", aircraft="P1"))

    plan = desk.send(event("aircraft_available", "12:00", aircraft="P2", airport="A"))

    assert legs(plan, "P2")[0].kind == "diversion"
    assert legs(plan, "P2")[0].takeoff >= legs(plan, "P1")[-1].landing


def test_a_late_landing_takes_back_a_takeoff_that_the_next_shift_was_assumed_to_have_made():
    desk = Desk(two_shifts())
    home = legs(desk.plan)[-1].id
    desk.send(event("rules_changed", "12:05", changes={}))

    plan = desk.send(event("leg_arrived", "12:02", leg=home))

    assert route(plan, "P2").startswith("A 12:32")


def test_a_shift_flies_no_more_once_the_next_has_taken_off():
    document = two_shifts("09:00")
    desk = Desk(document | {"requests": [request("R2", "A", "B", pickup_after="09:00")]})
    desk.send(event("request_pinned", "07:00", request="R2", aircraft="P2"))
    call = request("E", "A", "B", priority="emergent")

    plan = desk.send(event("request_added", "09:05", request=call))

    assert (legs(plan, "P1"), "[E]" in route(plan, "P2")) == ([], True)
    diverted = event("aircraft_diverted", "09:06", aircraft="P1", until="12:00")
    assert refusal(desk, diverted).endswith("since 09:00. Send this for P2")
    barred = desk.send(event("request_barred", "09:07", request="E", aircraft="P2"))
    assert (
        why_not(desk.state, barred, "E", None, budget(), "P1").ruled_out[0].reason == "taken_over"
    )


@pytest.mark.parametrize(
    ("changes", "fault"),
    [({"base": "B"}, "whose base is A"), ({"start_airport": "B"}, "starts where P1 leaves")],
)
def test_a_later_shift_cannot_put_the_airframe_somewhere_else(changes, fault):
    document = two_shifts()
    document["aircraft"][1] |= changes

    with pytest.raises(InputError, match=fault):
        engine.parse_day(document)


def test_a_duty_too_short_for_the_flight_home_is_not_stretched_by_a_start_window():
    away = aircraft(start_airport="B", latest_start="12:00", max_duty_min=30)
    assert not legs(Desk(day(fleet=[away])).plan)


def test_an_aircraft_that_starts_away_works_from_there_and_comes_home():
    plan = Desk(day(fleet=[aircraft(start_airport="B")])).plan

    assert route(plan) == "B 08:00-08:40 [R1] C 09:10-10:20 A"


def test_a_patient_who_can_be_landed_but_not_brought_back_from_has_a_remedy():
    desk = Desk(sample_day("cases/end-away-from-base"))
    [entry] = desk.send(*sample_events("cases/end-away-from-base")).unserved
    assert entry.message.endswith("if A ends its duty at CYOW.")

    desk.send(entry.remedy.model_dump(mode="json"))
    under_way = desk.send(event("rules_changed", "17:40", changes={}))

    assert [(leg.to, leg.patients) for leg in legs(under_way, "A")] == [("CYOW", ("E1",))]
    assert alerts(under_way) == [("stranded", "A", None)]


@pytest.mark.parametrize(
    ("priority", "others", "ends_at"),
    [
        ("urgent", [], "F"),
        ("non_urgent", [], None),
        ("urgent", [aircraft("P2", start="12:00")], None),
    ],
)
def test_an_aircraft_ends_away_only_for_an_urgent_patient_who_would_be_left(
    priority, others, ends_at
):
    fleet = [aircraft(max_duty_min=220, may_end_away=True), *others]

    plan = Desk(day([request("R1", "B", "F", priority=priority)], fleet)).plan

    assert [leg.to for leg in legs(plan)[-1:]] == [ends_at] * bool(ends_at)


def test_an_aircraft_on_its_way_to_such_a_patient_is_not_turned_back():
    fleet = [aircraft(max_duty_min=240, may_end_away=True)]
    desk = Desk(day([request("R1", "E", "F", priority="urgent")], fleet))

    plan = desk.send(event("rules_changed", "08:30", changes={}))

    assert route(plan) == "A 08:00-10:10 E | 10:40-11:20 [R1] F"


def outage(at, since, until):
    return event("aircraft_unavailable", at, aircraft="P1", until=until) | {"from": since}


@pytest.mark.parametrize(("since", "takeoff"), [("11:30", "08:00"), ("11:29", "13:00")])
def test_a_sortie_ends_by_a_known_outage_or_waits_for_its_end(since, takeoff):
    plan = Desk(day()).send(outage("07:00", since, "13:00"))

    assert route(plan).startswith(f"A {takeoff}") and not plan.alerts


def test_an_aircraft_comes_home_for_a_break_in_mid_duty_and_goes_out_again():
    requests = [request(dropoff_before="10:00"), request("R2", "C", "B", pickup_after="15:00")]

    plan = Desk(day(requests)).send(outage("07:00", "12:00", "13:00"))

    assert route(plan) == f"{EARLY} 13:00-14:10 C 15:00-15:40 [R2] B 16:10-16:50 A"


def test_a_patient_on_board_is_delivered_though_the_break_then_starts_late():
    plan = Desk(day()).send(outage("09:20", "11:00", "13:00"))

    assert (route(plan).endswith("| 10:20-11:30 A"), alerts(plan)) == (
        True,
        [("outage_missed", "P1", 30)],
    )


def test_an_outage_is_named_when_it_leaves_a_patient_unserved():
    plan = Desk(day([request(dropoff_before="12:00")])).send(outage("07:00", "09:00", "13:00"))

    assert reasons(plan) == {"R1": "outage"}


def test_a_known_outage_needs_both_of_its_ends():
    open_ended = event("aircraft_unavailable", "07:00", aircraft="P1", until="13:00")

    assert refusal(Desk(day()), open_ended).startswith("from: give both from and until")
