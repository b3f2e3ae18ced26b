"""The transfers that desks book, each on a day that can be worked out by hand."""

import pytest

import engine
from engine import InputError
from tests.desk import Desk
from tests.reading import alerts, legs, refusal, route, shared_day, unserved
from tests.worlds import AIRPORTS, aircraft, closure, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")

JUST_IN_TIME = {"departures": "just_in_time"}


def reasons(plan):
    return {entry.request: entry.reason for entry in plan.unserved}


def most_on_board(plan):
    return max(len(leg.patients) for leg in legs(plan))


@pytest.mark.parametrize(("seats", "together"), [(4, 4), (3, 3), (None, 2)])
def test_seated_patients_take_seats_and_no_stretcher(seats, together):
    requests = [request(f"R{n}", stretchers=0) for n in range(4)]

    assert most_on_board(Desk(day(requests, [aircraft(seats=seats)])).plan) == together


def test_a_seated_patient_needs_a_seat_beside_the_escorts():
    plan = Desk(day([request(stretchers=0, escorts=2)])).plan

    assert reasons(plan) == {"R1": "seats"}
    assert "has 2 seats, and R1 needs 3" in plan.unserved[0].message


@pytest.mark.parametrize(("payload_kg", "together"), [(200.3, 2), (200.2, 1)])
def test_a_load_may_reach_the_payload_but_not_pass_it(payload_kg, together):
    requests = [request("R1", weight_kg=100.1), request("R2", weight_kg=100.2)]

    assert most_on_board(Desk(day(requests, [aircraft(payload_kg=payload_kg)])).plan) == together


def test_a_patient_above_every_payload_is_unserved_for_weight():
    plan = Desk(day([request(weight_kg=181)], [aircraft(payload_kg=180)])).plan

    assert reasons(plan) == {"R1": "weight"}


def test_time_at_the_bedside_lengthens_a_stop_and_is_not_added_to_the_turnaround():
    plan = Desk(day([request(pickup_ground_min=50, dropoff_ground_min=20)])).plan

    assert route(plan) == "A 08:00-08:40 B 09:30-10:10 [R1] C 10:40-11:50 A"


def test_a_crew_goes_to_a_bedside_at_its_base_only_once_it_is_on_duty():
    plan = Desk(day([request("R1", "A", "B", pickup_ground_min=50)])).plan

    assert route(plan).startswith("A 08:50-09:30 [R1] B")


def test_an_airport_may_have_its_own_turnaround():
    airports = [each | {"turnaround_min": 5} if each["code"] == "B" else each for each in AIRPORTS]

    plan = Desk(day(airports=airports)).plan

    assert route(plan) == "A 08:00-08:40 B 08:45-09:25 [R1] C 09:55-11:05 A"


def test_a_long_turnaround_at_the_base_does_not_shorten_the_duty():
    airports = [each | {"turnaround_min": 90} if each["code"] == "A" else each for each in AIRPORTS]
    requests = [request(), request("R2", "C", "A")]

    assert not Desk(day(requests, airports=airports, rules={"max_duty_min": 210})).plan.unserved


def test_a_built_in_airport_needs_no_position_and_any_other_does():
    listed = engine.parse_day(day(airports=[*AIRPORTS, {"code": "CYQT", "turnaround_min": 5}]))
    assert round(listed.airports[-1].lat) == 48

    with pytest.raises(InputError, match=r"airports\[6\].lat: is required"):
        engine.parse_day(day(airports=[*AIRPORTS, {"code": "STRIP"}]))


@pytest.mark.parametrize(("cap", "left_out"), [(150, {}), (149, {"R1": "flight_hours"})])
def test_flying_may_reach_its_cap_but_not_pass_it(cap, left_out):
    assert reasons(Desk(day(fleet=[aircraft(max_flight_min=cap)])).plan) == left_out


def test_flown_legs_count_toward_the_cap_and_it_is_named_when_it_strands_an_aircraft():
    desk = Desk(day(fleet=[aircraft(max_flight_min=150)]))
    delivery = legs(desk.plan)[1].id

    plan = desk.send(event("leg_arrived", "09:51", leg=delivery))

    [stranded] = plan.alerts
    assert [cause.reason for cause in stranded.causes] == ["flight_hours"]


@pytest.mark.parametrize(("grace_min", "late"), [(20, [("late", "R1", 20)]), (19, [])])
def test_a_routine_patient_may_be_late_by_the_grace_period_and_no_more(grace_min, late):
    plan = Desk(day([request(dropoff_before="09:30")], rules={"grace_min": grace_min})).plan

    assert (alerts(plan), bool(plan.unserved)) == (late, not late)
    assert plan.solve.objective == pytest.approx(100 * grace_min + (4500 if late else 50_000))


def round_trip(*fleet, **outbound):
    """OUT is due at C by 10:00, and BACK is ready there at 10:00."""
    there = request("OUT", "B", "C", dropoff_before="10:00") | outbound
    back = request("BACK", "C", "B", pickup_after="10:00", return_of="OUT")
    return day([there, back], fleet or None)


def test_a_return_is_unserved_when_its_outbound_is_unserved_or_cancelled():
    impossible = Desk(round_trip(stretchers=3)).plan
    cancelled = Desk(round_trip()).send(event("request_cancelled", "07:00", request="OUT"))

    assert reasons(impossible) == {"OUT": "stretchers", "BACK": "outbound_unserved"}
    assert reasons(cancelled) == {"BACK": "outbound_unserved"}
    assert cancelled.unserved[0].message.endswith("OUT has been cancelled.")


def late_outbound():
    """P1 lands OUT at 11:50. P2 waits at C, and only it may take BACK."""
    fleet = aircraft(start="10:00"), aircraft("P2", "C", level_of_care="primary")
    desk = Desk(round_trip(*fleet, priority="urgent", level_of_care="critical"))
    desk.send(event("request_pinned", "07:00", request="BACK", aircraft="P2"))
    return desk


def test_a_return_on_another_aircraft_waits_for_an_outbound_that_is_late():
    plan = late_outbound().plan

    assert route(plan, "P2").startswith("C 11:50-12:30 [BACK] B")
    assert plan.solve.status == "optimal"


def test_a_lock_gives_way_rather_than_fly_a_return_whose_outbound_is_lost():
    desk = late_outbound()
    desk.send(event("aircraft_locked", "07:10", aircraft="P2"))

    plan = desk.send(event("aircraft_unavailable", "07:20", aircraft="P1"))

    assert (unserved(plan), alerts(plan)) == (["OUT", "BACK"], [("lock_broken", "P2", None)])


@pytest.mark.parametrize(
    ("outbound", "fault"),
    [
        ({"id": "OUT1"}, 'no request "OUT". Did you mean OUT1?'),
        ({"dropoff_before": None}, "needs a dropoff_before"),
        ({"dropoff_before": "10:01"}, "is not due until 10:01"),
        ({"return_of": "BACK"}, "its own outbound trip"),
    ],
)
def test_a_return_needs_an_outbound_that_is_due_by_its_pickup(outbound, fault):
    with pytest.raises(InputError) as refused:
        engine.parse_day(round_trip(**outbound))

    assert "requests[1].return_of: " in str(refused.value) and fault in str(refused.value)


def test_an_event_may_not_make_an_outbound_due_after_its_return_is_ready():
    later = event("request_changed", "07:00", request="OUT", changes={"dropoff_before": "10:30"})

    assert "changes.dropoff_before: BACK may leave from 10:00" in refusal(Desk(round_trip()), later)


def test_just_in_time_spreads_a_wait_over_the_stops_where_it_is_free():
    """R1 pins the first leg. Of the 130 spare minutes, 30 are free at each of B and C."""
    requests = [
        request("R1", "A", "B", priority="urgent"),
        request("R2", "C", "A", pickup_after="12:30"),
    ]

    plan = Desk(day(requests, rules=JUST_IN_TIME)).plan

    assert route(plan) == "A 08:00-08:40 [R1] B 10:50-11:30 C 12:30-13:40 [R2] A"
    assert plan.cost.detention == pytest.approx(5 * 70)


def test_just_in_time_leaves_before_a_closure_that_it_could_not_wait_out():
    shut = [closure("A", "10:00", "12:00")]

    plan = Desk(day([request(pickup_after="12:00")], closures=shut, rules=JUST_IN_TIME)).plan

    assert route(plan).startswith("A 09:59-10:39 B 12:00-12:40 [R1] C")


def test_the_checker_refuses_an_early_start_under_just_in_time():
    document = day([request(pickup_after="12:00")])
    state = engine.open_day(engine.parse_day(document | {"rules": JUST_IN_TIME}))

    [violation] = engine.check_plan(state, Desk(document).plan)

    assert (violation.rule, "140 min of detention" in violation.message) == (
        "not_just_in_time",
        True,
    )


def test_a_patient_joins_a_forced_leg_even_to_go_further():
    desk = Desk(shared_day(max_time_min=110))
    desk.send(event("request_changed", "09:15", request="R2", changes={"destination": "A"}))
    desk.send(event("leg_arrived", "10:30", leg=legs(desk.plan)[1].id))

    assert route(desk.plan).endswith("| 11:00-11:40 [R1 R2] D 12:10-13:50 [R2] A")
    assert [leg.forced for leg in legs(desk.plan)[2:]] == [True, False]


def test_nobody_joins_a_forced_leg_if_it_would_have_to_wait_a_minute_for_them():
    desk = Desk(shared_day(max_time_min=110))
    desk.send(event("leg_arrived", "10:30", leg=legs(desk.plan)[1].id))

    plan = desk.send(
        event("request_changed", "10:31", request="R2", changes={"pickup_after": "11:01"})
    )

    assert "| 11:00-11:40 [R1] D" in route(plan) and not plan.unserved


def test_a_patient_joins_the_last_leg_of_an_aircraft_that_cannot_get_home():
    desk = Desk(shared_day() | {"rules": {"max_duty_min": 320}})

    plan = desk.send(event("aircraft_delayed", "09:20", aircraft="P1", until="12:00"))

    assert route(plan).endswith("| 12:00-12:40 [R1 R2] D") and not plan.unserved
