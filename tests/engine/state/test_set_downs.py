"""Diversions, breakdowns and orders, and the patients whom they set down."""

import pytest

from tests.desk import Desk
from tests.reading import alerts, dear_aircraft, legs, refusal, route, shared_day, unserved
from tests.worlds import aircraft, closure, day, event, request


def diverted(at, until, **fields):
    return event("aircraft_diverted", at, aircraft="P1", until=until, **fields)


def test_a_diverted_aircraft_finishes_its_leg_and_is_free_at_base_with_no_turnaround():
    plan = Desk(day()).send(diverted("08:10", "12:00"))
    assert route(plan).startswith("A 08:00-08:40 B 08:40~12:00 A | 12:00-12:40 B")
    assert plan.cost.total == 40 * 30 + 4500


def test_a_diversion_from_the_ground_starts_at_once_and_ignores_closures():
    desk = Desk(day(closures=[closure("C", "11:00", "12:00")]))
    plan = desk.send(diverted("08:50", "11:30", airport="C"))
    assert route(plan).startswith("A 08:00-08:40 B 08:50~11:30 C | 12:00")


def test_a_diversion_that_ends_before_duty_does_not_bring_duty_forward():
    plan = Desk(day()).send(diverted("06:00", "07:00"))
    assert route(plan).startswith("A 06:00~07:00 A | 08:00")


@pytest.mark.parametrize("until", ["10:30", "14:00"])
def test_a_diversion_sent_again_moves_its_end_and_keeps_its_id(until):
    desk = Desk(day())
    first = legs(desk.send(diverted("08:10", "12:00")))[1]
    plan = desk.send(diverted("10:00", until, airport="B"))
    assert route(plan).startswith(f"A 08:00-08:40 B 08:40~{until} B | {until}")
    assert legs(plan)[1].id == first.id


def test_a_diversion_after_the_last_has_ended_is_another():
    desk = Desk(day([]))
    desk.send(diverted("08:00", "09:00"))
    assert route(desk.send(diverted("11:00", "12:00"))) == "A 08:00~09:00 A 11:00~12:00 A |"


@pytest.mark.parametrize("kind", ["leg_arrived", "aircraft_available"])
def test_an_aircraft_that_is_back_early_ends_its_diversion(kind):
    desk = Desk(day())
    diversion = legs(desk.send(diverted("08:10", "12:00")))[1]
    subject = {"leg": diversion.id} if kind == "leg_arrived" else {"aircraft": "P1"}
    assert "08:40~11:00 A | 11:00-11:40 B" in route(desk.send(event(kind, "11:00", **subject)))


def test_a_takeoff_before_the_diversions_end_cuts_it_short():
    desk = Desk(day())
    following = legs(desk.send(diverted("08:10", "12:00")))[2]
    plan = desk.send(event("leg_departed", "11:40", leg=following.id))
    assert "08:40~11:40 A 11:40-12:20 B |" in route(plan)


def test_a_patient_set_down_goes_on_as_urgent_work_with_no_change_cost():
    desk = Desk(shared_day(dear_aircraft(), dropoff_before="11:00"))
    desk.send(event("request_cancelled", "07:00", request="R2"))
    desk.send(event("request_added", "07:01", request=request("R3", "B", "C")))
    plan = desk.send(diverted("09:20", "20:00"))
    assert route(plan, "P2") == "C 10:20-11:00 [R1] D 11:30-12:10 C"
    assert alerts(plan) == [("handover", "R1", None)]
    assert plan.solve.objective == pytest.approx(plan.cost.total + 40 * 500)


def test_a_patient_set_down_flies_past_the_first_deadline_with_an_alert():
    desk = Desk(shared_day(dropoff_before="11:00"))
    plan = desk.send(diverted("09:20", "13:00", airport="C"))
    assert "09:50~13:00 C | 13:00-13:40 [R1 R2] D" in route(plan)
    assert alerts(plan) == [("handover", "R1", None), ("late", "R1", 160)]


@pytest.mark.parametrize("grave", [{"level_of_care": "critical"}, {"priority": "emergent"}])
def test_a_grave_patient_is_set_down_only_on_a_second_word(grave):
    desk = Desk(day([request("R1", "B", "D", **grave)]))
    desk.send(event("leg_arrived", "09:50", leg=legs(desk.plan)[1].id, airport="C"))
    message = refusal(desk, diverted("09:55", "12:00"))
    assert "R1 at C, whose dropoff at D is at 11:00" in message
    assert "set_down: true" in message
    assert desk.send(diverted("09:55", "12:00", set_down=True)).handovers[0].airport == "C"


def test_a_critical_patient_on_the_last_leg_does_not_stand_in_a_diversions_way():
    plan = Desk(day([request(level_of_care="critical")])).send(diverted("09:20", "12:00"))
    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 [R1] C 09:50~12:00 A |"


def test_a_breakdown_sets_the_patient_down_and_another_aircraft_takes_over():
    plan = Desk(shared_day(dear_aircraft())).send(
        event("aircraft_unavailable", "09:20", aircraft="P1")
    )
    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 [R1] C |"
    assert route(plan, "P2") == "C 10:20-11:00 [R1 R2] D 11:30-12:10 C"
    assert alerts(plan) == [("handover", "R1", None), ("stranded", "P1", None)]


def test_a_patient_set_down_with_nobody_to_come_is_unserved_as_urgent():
    desk = Desk(shared_day())
    plan = desk.send(event("aircraft_unavailable", "09:20", aircraft="P1"))
    assert unserved(plan) == ["R1", "R2"]
    urgent = 1_000_000 + 500_000 + 500 * 580  # Left out, bumped, and waiting from 10:20 to 20:00.
    assert plan.solve.objective == plan.cost.total + urgent + 50_000 + 25_000


def test_a_repaired_aircraft_picks_up_its_own_patient_with_ride_time_afresh():
    desk = Desk(shared_day())
    desk.send(event("aircraft_unavailable", "09:20", aircraft="P1"))
    desk.send(event("aircraft_available", "15:00", aircraft="P1"))
    plan = desk.send(event("airport_reopened", "23:00", airport="F"))
    assert route(plan).endswith("09:10-09:50 [R1] C 15:00-15:40 [R1 R2] D 16:10-17:50 A |")
    assert alerts(plan) == [("handover", "R1", None)]


def test_an_aircraft_that_comes_back_elsewhere_gets_there_by_a_free_leg():
    desk = Desk(day())
    desk.send(event("aircraft_unavailable", "07:00", aircraft="P1"))
    plan = desk.send(event("aircraft_available", "10:00", aircraft="P1", airport="B"))
    assert route(plan) == "A 07:00~10:00 B | 10:00-10:40 [R1] C 11:10-12:20 A"


def test_word_that_an_aircraft_in_service_is_available_changes_nothing():
    desk = Desk(shared_day())
    plan = desk.send(event("aircraft_available", "09:20", aircraft="P1", airport="C"))
    assert [leg.id for leg in legs(plan)] == [leg.id for leg in legs(desk.plans[0])]


def test_a_late_report_of_a_breakdown_does_not_undo_the_repair_that_followed():
    desk = Desk(day())
    desk.send(event("aircraft_available", "07:30", aircraft="P1"))
    assert unserved(desk.send(event("aircraft_unavailable", "07:00", aircraft="P1"))) == []


def test_an_extra_aircraft_takes_what_was_unserved():
    desk = Desk(day(fleet=[]))
    assert unserved(desk.plan) == ["R1"]
    plan = desk.send(event("aircraft_added", "09:00", aircraft=aircraft(base="B")))
    assert route(plan) == "B 09:00-09:40 [R1] C 10:10-10:50 B"


def test_an_order_sets_an_infectious_patient_down_and_the_cabin_is_disinfected():
    desk = Desk(day([request("R1", "B", "D", infectious=True)]))
    desk.send(event("patient_set_down", "09:20", request="R1"))
    plan = desk.send(event("leg_arrived", "09:50", leg=legs(desk.plan)[1].id, airport="C"))
    assert "09:10-09:50 [R1] C | 11:05-11:45 [R1] D" in route(plan)
    assert [(h.cause, f"{h.ready:%H:%M}") for h in plan.handovers] == [("ordered", "10:20")]


def test_a_patient_who_is_not_on_board_cannot_be_set_down():
    desk = Desk(day())
    assert "not been picked up" in refusal(desk, event("patient_set_down", "09:00", request="R1"))
    assert "been delivered" in refusal(desk, event("patient_set_down", "10:00", request="R1"))


def test_a_transfer_ends_where_the_patient_waits_if_that_becomes_the_destination():
    desk = Desk(shared_day())
    desk.send(event("aircraft_unavailable", "09:20", aircraft="P1"))
    plan = desk.send(event("request_changed", "11:00", request="R1", changes={"destination": "C"}))
    assert (unserved(plan), plan.handovers) == (["R2"], ())
