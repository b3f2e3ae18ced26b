"""Facts that leave no lawful route."""

from tests.desk import Desk
from tests.reading import alerts, dear_aircraft, legs, route, shared_day, unserved
from tests.worlds import aircraft, day, event, request


def delayed(at, until):
    return event("aircraft_delayed", at, aircraft="P1", until=until)


def loaded_at_c(*destinations, **rules):
    """P1 left B at 09:10 with a patient for each destination, and came down at C at 09:50."""
    requests = [request(f"R{n}", "B", to) for n, to in enumerate(destinations, 1)]
    count = len(requests)
    fleet = [aircraft(stretchers=count, escort_capacity=[0] * count)]
    desk = Desk(day(requests, fleet, rules=rules))
    flight = {"from": "B", "to": "C", "takeoff": "09:10", "landing": "09:50"}
    patients = [patient["id"] for patient in requests]
    desk.send(event("flight_recorded", "09:50", aircraft="P1", patients=patients, **flight))
    return desk


def test_a_delay_to_the_limit_is_lawful_and_a_minute_more_forces_the_leg():
    at_limit = Desk(shared_day()).send(delayed("10:00", "11:50"))
    assert ("11:50-12:30 [R1 R2] D" in route(at_limit), at_limit.alerts) == (True, ())
    over = Desk(shared_day()).send(delayed("10:00", "11:51"))
    assert "C | 11:51-12:31 [R1 R2] D" in route(over)
    assert alerts(over) == [("ride_time", "R1", 1)]
    assert [leg.forced for leg in legs(over)] == [False, False, True, False]


def test_a_delay_that_makes_a_patient_on_board_late_is_an_alert_with_its_minutes():
    plan = Desk(shared_day(dropoff_before="11:00")).send(delayed("10:00", "10:45"))
    assert alerts(plan) == [("late", "R1", 25)]
    assert plan.alerts[0].remedy is None


def test_a_delay_before_pickup_drops_a_routine_patient_and_flies_an_urgent_one_late():
    routine = Desk(day([request(dropoff_before="10:00")])).send(delayed("07:00", "09:00"))
    assert unserved(routine) == ["R1"]
    urgent = Desk(day([request(dropoff_before="10:00", priority="urgent")]))
    assert alerts(urgent.send(delayed("07:00", "09:00"))) == [("late", "R1", 50)]


def test_an_urgent_time_limit_below_the_direct_leg_is_only_an_alert():
    plan = Desk(day([request(priority="urgent", max_time_min=25)])).plan
    assert (unserved(plan), alerts(plan)) == ([], [("ride_time", "R1", 15)])


def test_a_sooner_handover_is_offered_and_taking_it_keeps_the_promise():
    desk = Desk(shared_day(dear_aircraft()))
    [alert] = desk.send(delayed("10:00", "13:00")).alerts
    assert desk.plan.handovers == ()
    assert "Set down at C, the patient could land at 11:00 on P2" in alert.message
    plan = desk.send(alert.remedy.model_dump(mode="json"))
    assert route(plan, "P2").startswith("C 10:20-11:00 [R1")


def test_overdue_patients_go_in_the_order_that_lands_the_last_soonest():
    plan = loaded_at_c("F", "A", "D").send(delayed("10:00", "13:00"))
    assert "C | 13:00-13:40 [R1 R2 R3] D 14:10-15:20 [R1 R2] F 15:50-18:30 [R2] A" not in route(
        plan
    )
    assert "C | 13:00-14:10 [R1 R2 R3] A 14:40-16:20 [R1 R3] D 16:50-18:00 [R1] F" in route(plan)
    assert ("too_many_legs", "R1", None) in alerts(plan)


def test_a_cabin_of_thirty_destinations_is_delivered_without_trying_every_order():
    airports = [{"code": f"X{n}", "lat": n % 5 / 20, "lon": n // 5 / 20} for n in range(31)]
    requests = [request(f"R{n}", "X0", f"X{n}") for n in range(1, 31)]
    rules = {"turnaround_min": 5, "max_requests_per_aircraft": 0}
    desk = Desk(day(requests, [aircraft(base="X0")], airports=airports, rules=rules))
    flight = {"aircraft": "P1", "from": "X0", "to": "X0", "takeoff": "08:00", "landing": "08:10"}
    plan = desk.send(event("flight_recorded", "08:10", patients=unserved(desk.plan), **flight))
    assert (unserved(plan), len(legs(plan))) == ([], 32)


def test_an_emergent_patient_at_an_alternate_flies_on_with_an_alert():
    desk = Desk(day([request("R1", "B", "D", priority="emergent")]))
    plan = desk.send(event("leg_arrived", "09:50", leg=legs(desk.plan)[1].id, airport="C"))
    assert alerts(plan) == [("too_many_legs", "R1", None)]


def test_a_patient_who_worsens_on_board_is_delivered_first():
    desk = Desk(shared_day())
    desk.send(
        event("aircraft_changed", "07:00", aircraft="P1", changes={"level_of_care": "primary"})
    )
    worse = event("request_changed", "10:00", request="R1", changes={"level_of_care": "critical"})
    plan = desk.send(worse)
    assert "C | 10:20-11:00 [R1] D" in route(plan)
    assert [alert.message for alert in plan.alerts] == [
        "On P1 from C to D, R1 needs critical care."
    ]


def test_a_patient_who_cannot_be_landed_within_duty_is_set_down_where_the_aircraft_is():
    landed = Desk(shared_day()).send(delayed("10:00", "19:20"))
    assert route(landed).endswith("C | 19:20-20:00 [R1 R2] D")
    plan = Desk(shared_day(dear_aircraft())).send(delayed("10:00", "19:21"))
    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 [R1] C |"
    assert route(plan, "P2").startswith("C 10:20-11:00 [R1 R2] D")
    assert alerts(plan) == [("handover", "R1", None), ("stranded", "P1", None)]


def test_whoever_cannot_be_delivered_is_set_down_at_the_last_delivery():
    desk = loaded_at_c("D", "F")
    plan = desk.send(delayed("10:00", "18:30"))
    assert route(plan).endswith("C | 18:30-19:10 [R1 R2] D")
    assert [(h.request, h.airport, f"{h.ready:%H:%M}") for h in plan.handovers] == [
        ("R2", "D", "19:40")
    ]
    assert unserved(plan) == ["R2"]
    assert desk.send(event("airport_reopened", "23:00", airport="F")).handovers == plan.handovers


def test_an_aircraft_that_cannot_get_home_stays_until_its_captain_extends_the_duty():
    desk = Desk(day())
    plan = desk.send(event("weather_delay", "10:00", airports=["A"], until="20:01"))
    assert (route(plan)[-3:], alerts(plan)) == ("C |", [("stranded", "P1", None)])
    extension = event("aircraft_changed", "10:05", aircraft="P1", changes={"duty_extension_min": 1})
    plan = desk.send(extension)
    assert (route(plan).endswith("C | 18:51-20:01 A"), plan.alerts) == (True, ())


def test_a_landing_reported_after_the_end_of_duty_is_an_alert():
    desk = Desk(day())
    plan = desk.send(event("leg_arrived", "20:15", leg=legs(desk.plan)[2].id))
    assert alerts(plan) == [("duty", "P1", 15)]


def test_a_flight_toward_a_closed_airport_stays_frozen_with_an_alert_until_it_is_reported():
    desk = Desk(day())
    plan = desk.send(event("weather_delay", "09:20", airports=["C"], until="11:00"))
    assert route(plan) == "A 08:00-08:40 B 09:10-09:50 [R1] C | 11:00-12:10 A"
    assert alerts(plan) == [("closed_airport", "P1", 70)]
    plan = desk.send(event("leg_arrived", "09:40", leg=legs(plan)[1].id, airport="B"))
    assert ("B | 10:20-11:00 [R1] C" in route(plan), plan.alerts) == (True, ())


def test_an_aircraft_whose_only_way_home_is_through_a_pickup_is_not_stranded():
    requests = [request("R1", "A", "B"), request("R2", "B", "C"), request("R3", "B", "A")]
    desk = Desk(
        day([*requests[:2], requests[2] | {"pickup_after": "11:00"}], [aircraft(max_leg_nm=130)])
    )
    plan = desk.send(event("airport_reopened", "09:20", airport="F"))
    assert route(plan).endswith("[R2] C | 10:20-11:00 B 11:30-12:10 [R3] A")
    plan = desk.send(event("request_added", "09:25", request=request("R4", "C", "B")))
    assert route(plan).endswith("[R2] C | 10:20-11:00 [R4] B 11:30-12:10 [R3] A")
