"""Actual times, alternates and patients, reported on time, late, out of order or twice."""

from tests.desk import Desk
from tests.reading import alerts, dear_aircraft, legs, refusal, route, shared_day, unserved
from tests.worlds import aircraft, day, event, request


def departed(desk, place, at, **fields):
    return event("leg_departed", at, leg=legs(desk.plans[0])[place].id, **fields)


def arrived(desk, place, at, **fields):
    return event("leg_arrived", at, leg=legs(desk.plans[0])[place].id, **fields)


def recorded(origin, takeoff, landing, to, **fields):
    flight = {"aircraft": "P1", "from": origin, "to": to, "takeoff": takeoff, "landing": landing}
    return event("flight_recorded", landing, **flight | fields)


def desk_at(clock, document=None):
    desk = Desk(document or day())
    desk.send(event("airport_reopened", clock, airport="F"))
    return desk


def test_a_late_takeoff_moves_the_landing_and_all_that_follows():
    desk = Desk(day())
    plan = desk.send(departed(desk, 0, "08:25"))
    assert route(plan) == "A 08:25-09:05 B | 09:35-10:15 [R1] C 10:45-11:55 A"
    assert (legs(plan)[0].departed, legs(plan)[0].arrived) == (True, False)


def test_an_early_takeoff_is_a_fact_though_duty_had_not_begun():
    desk = Desk(day())
    assert route(desk.send(departed(desk, 0, "07:45"))).startswith("A 07:45-08:25 B | 08:55")


def test_an_actual_landing_keeps_the_takeoff_and_is_charged_as_flown():
    desk = Desk(day())
    plan = desk.send(arrived(desk, 0, "08:50"))
    assert route(plan).startswith("A 08:00-08:50 B | 09:20")
    assert plan.cost.total == 4500 + 10 * 30


def test_a_report_reopens_a_leg_that_the_clock_froze_only_if_it_makes_it_impossible():
    on_time, late = desk_at("09:30"), desk_at("09:30")
    kept = on_time.send(arrived(on_time, 0, "08:40"))
    assert route(kept) == "A 08:00-08:40 B 09:10-09:50 [R1] C | 10:20-11:30 A"
    reopened = late.send(arrived(late, 0, "08:41"))
    assert route(reopened) == "A 08:00-08:41 B | 09:30-10:10 [R1] C 10:40-11:50 A"


def test_a_report_never_reopens_a_reported_leg():
    desk = Desk(day())
    plan = desk.send(departed(desk, 1, "09:10"), arrived(desk, 0, "09:00"))
    assert route(plan) == "A 08:00-09:00 B 09:10-09:50 [R1] C | 10:20-11:30 A"


def test_after_an_alternate_the_patient_stays_on_board_and_flies_on():
    desk = Desk(day())
    plan = desk.send(arrived(desk, 1, "10:20", airport="D"))
    assert route(plan) == "A 08:00-08:40 B 09:10-10:20 [R1] D | 10:50-11:30 [R1] C 12:00-13:10 A"
    assert (plan.handovers, plan.alerts) == ((), ())


def test_an_alternate_that_is_the_destination_delivers_the_patient():
    desk = Desk(shared_day())
    plan = desk.send(arrived(desk, 1, "10:20", airport="D"))
    assert "09:10-10:20 [R1] D | 10:50-11:30 C 12:00-12:40 [R2] D" in route(plan)


def test_an_alternate_may_be_an_airport_that_the_day_never_listed():
    desk = Desk(day([request("R1", "YQT", "YXL")], [aircraft(base="YQT")], airports=[]))
    plan = desk.send(arrived(desk, 0, "08:50", airport="yhd"))
    assert [leg.to for leg in legs(plan)] == ["CYHD", "CYXL", "CYQT"]


def test_a_leg_that_never_left_opens_again_with_those_after_it():
    desk = desk_at("10:30")
    never = event("aircraft_delayed", "10:30", aircraft="P1", until="11:00")
    plan = desk.send(never | {"leg": legs(desk.plan)[1].id})
    assert route(plan) == "A 08:00-08:40 B | 11:00-11:40 [R1] C 12:10-13:20 A"
    assert [leg.id for leg in legs(plan)] == [leg.id for leg in legs(desk.plans[0])]
    flown = desk.send(event("airport_reopened", "11:01", airport="F"))
    assert route(flown) == "A 08:00-08:40 B 11:00-11:40 [R1] C | 12:10-13:20 A"


def test_a_leg_that_was_reported_cannot_be_said_never_to_have_left():
    desk = Desk(day())
    desk.send(report := departed(desk, 0, "08:00"))
    never = event("aircraft_delayed", "08:10", aircraft="P1", until="11:00", leg=report["leg"])
    assert "retract the report" in refusal(desk, never)


def test_a_patient_left_behind_is_open_work_again():
    desk = Desk(day())
    plan = desk.send(departed(desk, 1, "09:10", patients=[]))
    assert "09:10-09:50 C | 10:20-11:00 B 11:30-12:10 [R1] C" in route(plan)
    assert legs(plan)[1].id == legs(desk.plans[0])[1].id


def test_a_patient_left_behind_is_struck_from_the_legs_that_the_clock_froze_since():
    desk = desk_at("10:30", shared_day())
    plan = desk.send(departed(desk, 1, "09:10", patients=[]))
    assert route(plan).startswith("A 08:00-08:40 B 09:10-09:50 C | 10:30")
    assert unserved(plan) == []


def test_a_patient_left_behind_at_a_stop_on_the_way_waits_there():
    desk = Desk(shared_day())
    plan = desk.send(departed(desk, 2, "10:20", patients=["R2"]))
    assert [(h.request, h.airport, h.cause) for h in plan.handovers] == [("R1", "C", "reported")]
    assert "D | 11:30-12:10 C 12:40-13:20 [R1] D" in route(plan)


def test_an_unplanned_passenger_is_taken_off_the_aircraft_that_the_clock_gave_them():
    two = [request("R1", "A", "B", solitary=True), request("R2", "A", "B", dropoff_before="08:40")]
    two[0]["dropoff_before"] = "08:40"
    desk = desk_at("08:10", day(two, [aircraft(), aircraft("P2")]))
    plan = desk.send(departed(desk, 0, "08:00", patients=["R1", "R2"]))
    assert (route(plan), route(plan, "P2")) == ("A 08:00-08:40 [R1 R2] B | 09:10-09:50 A", "")
    assert alerts(plan) == [("load", "P1", None)]


def test_a_cancelled_patient_who_is_reported_on_board_is_flown():
    desk = Desk(day())
    desk.send(event("request_cancelled", "09:00", request="R1"))
    plan = desk.send(departed(desk, 1, "09:10", patients=["R1"]))
    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 [R1] C | 10:20-11:30 A"


def test_reports_give_the_same_day_in_any_order():
    forward, backward = Desk(day()), Desk(day())
    reports = [
        departed(forward, 0, "08:30"),
        arrived(forward, 0, "09:15"),
        departed(forward, 1, "09:50"),
        arrived(forward, 1, "10:35"),
    ]
    for report, last_first in zip(reports, reversed(reports), strict=True):
        forward.send(report)
        backward.send(last_first)
    assert route(forward.plan) == "A 08:30-09:15 B 09:50-10:35 [R1] C | 11:05-12:15 A"
    assert backward.plan.routes == forward.plan.routes


def test_a_reported_leg_shows_that_the_legs_before_it_were_flown():
    desk = Desk(day())
    plan = desk.send(departed(desk, 1, "07:50"))
    assert route(plan).startswith("A 07:10-07:50 B 07:50-08:30 [R1] C |")


def test_a_report_sent_again_corrects_the_first():
    desk = Desk(day())
    desk.send(arrived(desk, 1, "09:55", airport="D"))
    plan = desk.send(arrived(desk, 1, "09:52"))
    assert route(plan) == "A 08:00-08:40 B 09:10-09:52 [R1] C | 10:22-11:32 A"


def test_a_landing_before_its_own_takeoff_is_refused():
    desk = Desk(day())
    desk.send(departed(desk, 0, "08:30"))
    assert "reported to leave at 08:30" in refusal(desk, arrived(desk, 0, "08:29"))


def test_reports_that_overlap_are_both_kept_and_raise_an_alert():
    desk = Desk(day())
    plan = desk.send(departed(desk, 1, "09:10"), arrived(desk, 0, "09:15"))
    assert {kind for kind, _, _ in alerts(plan)} == {"conflicting_reports"}
    assert route(plan) == "A 08:00-09:15 B 09:10-09:50 [R1] C | 10:20-11:30 A"


def test_a_report_may_name_a_leg_that_only_an_earlier_plan_held():
    desk = Desk(day(fleet=[aircraft(), dear_aircraft()]))
    desk.send(event("aircraft_delayed", "07:50", aircraft="P1", until="19:00"))
    assert route(desk.plan) == ""
    plan = desk.send(departed(desk, 0, "08:00"))
    assert route(plan).startswith("A 08:00-08:40 B | 19:00")


def test_a_report_stands_though_the_repair_under_way_drops_its_leg():
    desk = Desk(day())
    desk.log(event("request_cancelled", "07:59", request="R1"))
    under_way = Desk(day()).send(event("request_cancelled", "07:59", request="R1"))
    desk.log(departed(desk, 0, "08:00"))
    desk.plans.append(under_way)
    assert route(desk.send()) == "A 08:00-08:40 B | 09:10-09:50 A"


def test_a_leg_that_no_plan_held_is_refused_with_the_remedy():
    assert "flight_recorded" in refusal(Desk(day()), event("leg_departed", "08:00", leg="L1"))


def test_a_flight_that_was_never_planned_is_recorded_and_charged():
    desk = Desk(day(fleet=[aircraft(start="10:00")]))
    plan = desk.send(recorded("A", "08:00", "08:45", "B"))
    assert route(plan) == "A 08:00-08:45 B | 10:00-10:40 [R1] C 11:10-12:20 A"
    assert plan.cost.total == (45 + 40 + 70) * 30 + 15 * 5


def test_a_flight_flown_otherwise_takes_the_place_of_the_planned_one():
    desk = desk_at("10:30", shared_day())
    plan = desk.send(recorded("B", "09:15", "10:25", "D", patients=["R1"]))
    assert "08:40 B 09:15-10:25 [R1] D | 10:55-11:35 C 12:05-12:45 [R2] D" in route(plan)
    assert legs(plan)[1].id == legs(desk.plans[0])[1].id


def test_a_flight_from_where_the_aircraft_was_not_raises_an_alert_until_it_is_explained():
    desk = Desk(day([]))
    gap = desk.send(recorded("B", "10:00", "10:40", "A"))
    assert alerts(gap) == [("unexplained_move", "P1", None)]
    plan = desk.send(recorded("A", "08:30", "09:10", "B"))
    assert (route(plan), plan.alerts) == ("A 08:30-09:10 B 10:00-10:40 A |", ())


def test_a_long_flight_that_turns_back_keeps_its_place_in_the_route():
    desk = Desk(day([request("R1", "B", "F")]))
    plan = desk.send(departed(desk, 0, "08:00"), arrived(desk, 1, "09:25", airport="B"))
    assert route(plan).startswith("A 08:00-08:40 B 09:10-09:25 [R1] B | 09:55-12:05 [R1] F")


def test_a_diversion_does_not_put_a_patient_back_on_a_flight_that_they_were_struck_from():
    desk = Desk(day(fleet=[aircraft(), dear_aircraft(base="B")]))
    desk.send(event("leg_departed", "09:10", leg=legs(desk.plan)[1].id))
    flight = {"aircraft": "P2", "from": "B", "to": "C", "takeoff": "09:15", "landing": "09:55"}
    desk.send(event("flight_recorded", "10:00", **flight, patients=["R1"]))
    desk.send(event("flight_recorded", "10:01", **flight, leg=legs(desk.plan, "P2")[0].id))

    plan = desk.send(event("aircraft_diverted", "10:02", aircraft="P1", until="12:00"))

    assert legs(plan)[1].patients == legs(desk.plans[-2])[1].patients == ()
