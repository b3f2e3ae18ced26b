"""A person's plan, held to each rule from both sides of its limit."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Plan, check_plan, open_day, parse_day
from engine.model.fields import Setting
from engine.model.parsing import parse
from tests.worlds import DATE, aircraft, closure, day, request

ALONE = "A 08:00-08:40 B 09:10-09:50 [R1] C 10:20-11:30 A"
SHARED = "A 08:00-08:40 B 09:10-09:50 [R1] C 10:20-11:00 [R1 R2] D 11:30-13:10 A"
HELD = "A 08:00-08:40 B 09:30-10:10 [R1] C 10:40-11:50 A"
LEG = re.compile(r"(\w+) ([\d:]+)-([\d:]+) (?:\[(.*?)\] )?(?=(\w+))")


def faults(document, route, *, figures=False, frozen=False, name="P1", **changes):
    """The rules that P1's route breaks, and by how much."""
    parsed = parse_day(document)
    legs = [
        {"id": f"L{place}", "from": origin, "to": to, "takeoff": takeoff, "landing": landing}
        | {"patients": patients.split(), "frozen": frozen}
        for place, (origin, takeoff, landing, patients, to) in enumerate(LEG.findall(route))
    ]
    plan = {
        "date": DATE, "version": 1, "seq": 0, "as_of": "00:00", "unserved": [],
        "routes": [{"aircraft": name, "legs": legs}],
        "cost": {"fuel": 1500, "charter": 3000, "detention": 0, "total": 4500},
        "solve": solve(4500, 4500),
    } | changes  # fmt: skip
    setting = Setting(parsed.calendar, [*"ABCDEFZ"])
    found = check_plan(open_day(parsed), parse(Plan, plan, setting))
    kept = (v for v in found if figures or v.rule not in ("cost", "objective"))
    return [(v.rule, v.excess and round(v.excess)) for v in kept]


def solve(objective, bound, status="optimal"):
    return {"status": status, "objective": objective, "bound": bound, "columns": 0, "seconds": 0}


def alone(**changes):
    return day([request(**changes)])


def shared(*, second=None, **changes):
    return day([request("R1", "B", "D", **changes), request("R2", "C", "D", **second or {})])


def flown_by(**changes):
    return day(fleet=[aircraft(**changes)])


def ruled(document, **rules):
    return document | {"rules": rules}


def closed(*span):
    return day(closures=[closure(*span)])


def fogbound(**changes):
    document = flown_by(start="06:00", **changes) | {"closures": [closure("A", "06:00", "08:00")]}
    return ruled(document, max_duty_min=210)


def known(minutes, **owner):
    return day(flight_times=[{"from": "C", "to": "A", "minutes": minutes} | owner])


@pytest.mark.parametrize(
    ("route", "at_the_limit", "past_it", "broken"),
    [
        (ALONE, flown_by(start="08:00"), flown_by(start="08:01"), ("before_start", 1)),
        (ALONE, ruled(day(), max_duty_min=210), ruled(day(), max_duty_min=209), ("duty", 1)),
        (ALONE, ruled(flown_by(duty_extension_min=10), max_duty_min=200),
         ruled(flown_by(duty_extension_min=9), max_duty_min=200), ("duty", 1)),
        (ALONE, fogbound(latest_start="08:00"), fogbound(latest_start="07:59"), ("duty", 1)),
        (ALONE, ruled(day(), notice_min=480), ruled(day(), notice_min=481), ("notice", 1)),
        (ALONE, flown_by(callout_min=480), flown_by(callout_min=481), ("notice", 1)),
        (ALONE, day(), alone(infectious=True), ("turnaround", 45)),
        (ALONE, closed("C", "09:00", "09:50"), closed("C", "09:00", "09:51"),
         ("closed_airport", 1)),
        (ALONE, closed("B", "09:11", "09:30"), closed("B", "09:10", "09:30"),
         ("closed_airport", 20)),
        (ALONE, known(70), known(71, aircraft="P1"), ("flight_time", 1)),
        (ALONE, flown_by(max_leg_nm=240), flown_by(max_leg_nm=239), ("range", 1)),
        (ALONE, flown_by(barred_airports=["D"]), flown_by(barred_airports=["C"]),
         ("barred_airport", None)),
        (ALONE, alone(pickup_after="09:10"), alone(pickup_after="09:11"), ("early_pickup", 1)),
        (ALONE, alone(pickup_before="09:10"), alone(pickup_before="09:09"), ("late_pickup", 1)),
        (ALONE, alone(dropoff_after="09:50"), alone(dropoff_after="09:51"), ("early_dropoff", 1)),
        (ALONE, alone(dropoff_before="09:50"), alone(dropoff_before="09:49"), ("late", 1)),
        (ALONE, alone(max_time_min=40), alone(max_time_min=39), ("ride_time", 1)),
        (ALONE, alone(stretchers=2), alone(stretchers=3), ("stretchers", 1)),
        (ALONE, day([request(level_of_care="advanced")], [aircraft(level_of_care="advanced")]),
         day([request(level_of_care="critical")], [aircraft(level_of_care="advanced")]),
         ("level_of_care", None)),
        (ALONE, day(), alone(origin="D"), ("wrong_origin", None)),
        (ALONE, day(), alone(destination="D"), ("wrong_destination", None)),
        (SHARED, ruled(shared(), max_ride_factor=1, ride_allowance_min=40),
         ruled(shared(), max_ride_factor=0.99, ride_allowance_min=40), ("ride_time", 1)),
        (SHARED, shared(max_legs=2), shared(max_legs=1), ("too_many_legs", 1)),
        (SHARED, shared(escorts=1), shared(escorts=2), ("escorts", 1)),
        (SHARED, shared(), shared(solitary=True), ("flies_alone", None)),
        (SHARED, shared(), shared(second={"priority": "emergent"}), ("flies_alone", None)),
        (SHARED, ruled(shared(priority="urgent"), max_requests_per_aircraft=1),
         ruled(shared(), max_requests_per_aircraft=1), ("too_many_requests", 1)),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)  # fmt: skip
def test_a_rule_is_kept_at_its_limit_and_broken_past_it(route, at_the_limit, past_it, broken):
    assert faults(at_the_limit, route) == []
    assert faults(past_it, route) == [broken]


@pytest.mark.parametrize(
    "cause",
    [
        alone(pickup_after="09:30"),
        alone(dropoff_after="10:10"),
        closed("B", "09:00", "09:30"),
        closed("C", "09:00", "10:10"),
    ],
)
def test_a_leg_may_wait_only_for_a_reason(cause):
    assert faults(cause, HELD) == []
    assert faults(day(), HELD) == [("not_earliest", 20), ("not_earliest", 20)]


def test_a_pickup_is_held_back_just_enough_to_keep_the_ride_limit():
    document = shared(max_time_min=120, second={"pickup_after": "12:00"})
    route = "A 08:00-08:40 B {} [R1] C 12:00-12:40 [R1 R2] D 13:10-14:50 A".format

    assert faults(document, route("10:39-11:19")) == [("ride_time", 1)]
    assert faults(document, route("10:40-11:20")) == []
    assert faults(document, route("10:41-11:21")) == [("not_earliest", 1)]


@pytest.mark.parametrize(
    ("route", "rule"),
    [
        ("A 08:00-08:40 B 09:10-09:50 [R1] C", "stranded"),
        ("B 08:00-08:40 [R1] C 09:10-10:20 A", "broken_chain"),
        ("A 08:00-08:40 B 09:10-09:50 [R1] C 10:20-11:00 B 11:30-12:10 A", "needless_landing"),
        ("A 08:00-08:40 B 09:10-09:50 [R1] C 10:20-11:00 [R1] B 11:30-12:10 A", "carried_past"),
        (f"{ALONE} 12:00-12:40 B 13:10-13:50 [R1] C 14:20-15:30 A", "served_twice"),
        (ALONE.replace("10:20-11:30", "10:20-11:00 CYYZ 11:30-12:10"), "needless_landing"),
        (ALONE.replace("[R1]", "[R1 R1]"), "repeated"),
        (ALONE.replace("[R1]", "[R1 R9]"), "unknown_request"),
        (ALONE.replace("B", "Z"), "unknown_airport"),
        ("", "missing_request"),
    ],
)
def test_a_route_of_the_wrong_shape_is_named(route, rule):
    assert (rule, None) in faults(day(), route)


def test_a_request_is_served_or_unserved_but_not_both():
    left_out = [{"request": "R1", "reason": "deadline", "message": ""}]

    assert faults(day(), "", unserved=left_out) == []
    assert faults(day(), ALONE, unserved=left_out) == [("repeated", None)]


def test_a_plan_for_another_day_or_fleet_is_named():
    assert faults(day(), ALONE, date="2027-01-13") == [("wrong_date", None)]
    assert ("unknown_aircraft", None) in faults(day(), ALONE, name="P9")


def test_an_alert_of_the_right_size_excuses_an_urgent_patient_but_never_a_routine_one():
    def alert(minutes):
        return [{"kind": "late", "request": "R1", "minutes": minutes, "message": ""}]

    urgent = alone(priority="urgent", dropoff_before="09:30")
    assert faults(urgent, ALONE, alerts=alert(20)) == []
    assert faults(urgent, ALONE, alerts=alert(19)) == [("late", 20)]
    assert faults(alone(dropoff_before="09:30"), ALONE, alerts=alert(20)) == [("late", 20)]


def test_an_alert_does_not_excuse_an_aircraft_that_could_fly_home():
    alerts = [{"kind": "stranded", "aircraft": "P1", "message": ""}]

    assert faults(day(), "A 08:00-08:40 B 09:10-09:50 [R1] C", alerts=alerts) == [
        ("stranded", None)
    ]


@pytest.mark.parametrize(
    "claims", [{}, {"as_of": "23:00"}, {"as_of": "23:00", "version": 5, "seq": 4}]
)
def test_marking_legs_frozen_hides_no_breach(claims):
    assert ("late", 1) in faults(alone(dropoff_before="09:49"), ALONE, frozen=True, **claims)


def test_a_lawful_repair_passes_without_its_events_or_standing_plan():
    assert faults(day(), HELD, frozen=True, as_of="23:00", version=5, seq=4) == []


def test_every_figure_is_worked_out_again():
    def wrong(document, route=ALONE, **changes):
        return faults(document, route, figures=True, **changes)

    assert wrong(day()) == []
    assert wrong(alone(level_of_care="advanced")) == [
        ("cost", 400),
        ("cost", 400),
        ("objective", 400),
    ]
    assert wrong(alone(priority="urgent", pickup_after="09:00")) == [("objective", 25_000)]
    assert wrong(day(), solve=solve(4500, 4400)) == [("objective", 100)]
    assert wrong(day(), solve=solve(4500, 4400, "feasible")) == []
    assert wrong(day(), solve=solve(4500, 4600, "feasible")) == [("objective", 100)]
    assert wrong(ruled(day(), free_ground_min=29)) == [
        ("cost", 10),
        ("cost", 10),
        ("objective", 10),
    ]


TIME = st.sampled_from(["00:00", "08:00", "08:40", "23:59"])
STOP = st.tuples(st.sampled_from("AABCD"), TIME, TIME, st.sets(st.sampled_from(["R1", "R2", "R9"])))


@settings(max_examples=150)
@given(st.lists(STOP, max_size=5), st.booleans(), st.sampled_from(["L0", "L1", "L9"]))
def test_nonsense_is_reported_and_never_raises(stops, frozen, leg):
    route = "".join(f"{at} {up}-{down} [{' '.join(load)}] " for at, up, down, load in stops) + "B"
    handover = {"request": "R1", "aircraft": "P7", "leg": leg, "airport": "D", "ready": "09:00"}
    document = shared(infectious=True) | {"aircraft": [aircraft(latest_start="09:00")]}

    assert faults(document, route, frozen=frozen, handovers=[handover | {"cause": "diverted"}])


@pytest.mark.parametrize(
    ("first", "plane", "found"),
    [
        ({"stretchers": 0, "escorts": 1}, {}, []),
        ({"stretchers": 0, "escorts": 2}, {}, [("seats", 1)]),
        ({"stretchers": 0, "escorts": 2}, {"seats": 3}, []),
        ({"weight_kg": 90.5}, {"payload_kg": 90.5}, []),
        ({"weight_kg": 90.6}, {"payload_kg": 90.5}, [("weight", None)]),
        ({"pickup_ground_min": 30, "dropoff_ground_min": 30}, {}, []),
        ({"pickup_ground_min": 31}, {}, [("turnaround", 1)]),
        ({"dropoff_ground_min": 31}, {}, [("turnaround", 1)]),
        ({}, {"max_flight_min": 150}, []),
        ({}, {"max_flight_min": 149}, [("flight_hours", 1)]),
    ],
)
def test_seats_weight_time_at_the_bedside_and_flying_hours_are_held_to_their_limits(
    first, plane, found
):
    assert faults(day([request(**first)], [aircraft(**plane)]), ALONE) == found


@pytest.mark.parametrize(("grace_min", "found"), [(5, []), (4, [("late", 5)])])
def test_a_routine_patient_may_be_late_within_the_grace_period_if_an_alert_says_so(
    grace_min, found
):
    document = day([request(dropoff_before="09:45")], rules={"grace_min": grace_min})
    alert = {"kind": "late", "request": "R1", "minutes": 5, "message": ""}

    assert faults(document, ALONE, alerts=[alert]) == found
    assert faults(document, ALONE) == [("late", 5)]


def test_a_return_may_not_fly_without_its_outbound():
    outbound = request("OUT", "A", "B", dropoff_before="09:00")
    document = day([outbound, request(pickup_after="09:00", return_of="OUT")])
    left_out = [{"request": "OUT", "reason": "", "message": ""}]

    assert faults(document, ALONE.replace("08:40", "08:40 [OUT]")) == []
    assert faults(document, ALONE, unserved=left_out) == [("outbound_unserved", None)]
