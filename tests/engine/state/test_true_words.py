"""An alert names the true cause, and judges what was flown by the conditions of its time."""

import pytest

from tests.desk import Desk
from tests.reading import alerts, messages, route, shared_day
from tests.worlds import aircraft, day, event, request, sample_day, sample_events


def causes(plan, kind):
    return [[cause.reason for cause in a.causes] for a in plan.alerts if a.kind == kind]


def changed(at, **changes):
    return event("aircraft_changed", at, aircraft="P1", changes=changes)


def test_a_set_down_for_a_barred_airport_says_so_then_and_later():
    desk = Desk(sample_day("cases/barred-blames-duty"))
    (message,) = messages(desk.send(*sample_events("cases/barred-blames-duty")), "handover")

    assert message.startswith("A cannot land at CYQK, so it sets R1 down at CYHD.")
    for at in ("09:30", "22:00"):
        assert messages(desk.send(event("rules_changed", at, changes={})), "handover") == [message]


# At 09:20 P1 is flying R1 from B to C, on the way to D.
STOPPAGES = [
    ("range", "has a range of 100 nm", changed("09:20", max_leg_nm=100)),
    (
        "closure",
        "finds C closed until 21:00",
        event("weather_delay", "09:20", airports=["C"], until="21:00"),
    ),
    (
        "delay",
        "is delayed until 21:00",
        event("aircraft_delayed", "09:20", aircraft="P1", until="21:00"),
    ),
    ("duty", "duty ends at 10:00", event("rules_changed", "09:20", changes={"max_duty_min": 120})),
]


@pytest.mark.parametrize(("reason", "words", "stoppage"), STOPPAGES)
def test_a_set_down_and_a_stranding_name_what_stopped_the_aircraft(reason, words, stoppage):
    plan = Desk(shared_day()).send(stoppage)

    for kind in ("handover", "stranded"):
        (message,) = messages(plan, kind)
        assert causes(plan, kind) == [[reason]]
        assert words in message
        assert ("duty" in message) == (reason == "duty")


def test_a_delay_that_leaves_time_to_deliver_but_not_to_get_home_is_named():
    plan = Desk(shared_day()).send(event("aircraft_delayed", "09:20", aircraft="P1", until="19:00"))

    assert route(plan).endswith("| 19:00-19:40 [R1 R2] D")
    assert causes(plan, "stranded") == [["delay"]]


def test_two_causes_are_both_named_and_a_harmless_one_is_not():
    plan = Desk(shared_day()).send(
        changed("09:20", barred_airports=["D"]),
        event("weather_delay", "09:20", airports=["D"], until="21:00"),
        event("aircraft_delayed", "09:20", aircraft="P1", until="11:00"),
    )

    assert causes(plan, "handover") == [["barred_airport", "closure"]]


def test_a_stranding_still_names_its_closure_once_duty_has_run_out():
    desk = Desk(day())
    desk.send(event("weather_delay", "09:20", airports=["A"], until="23:00"))
    plan = desk.send(event("rules_changed", "21:00", changes={}))

    assert causes(plan, "stranded") == [["closure", "duty"]]


def test_a_diversion_that_outlasts_duty_is_named():
    plan = Desk(day([])).send(
        event("aircraft_diverted", "09:00", aircraft="P1", airport="C", until="19:30")
    )

    assert causes(plan, "stranded") == [["diversion"]]


def test_a_change_of_turnaround_does_not_put_a_patient_back_on_board():
    desk = Desk(shared_day())
    desk.send(changed("09:20", barred_airports=["D"]))
    plan = desk.send(
        changed("10:00", barred_airports=[]),
        event("rules_changed", "10:00", changes={"turnaround_min": 20}),
    )

    assert [(h.request, h.airport) for h in plan.handovers] == [("R1", "C")]


def test_a_change_of_wind_raises_no_alert_for_a_patient_who_has_landed():
    desk = Desk(sample_day("cases/wind-after-delivery"))

    assert alerts(desk.send(*sample_events("cases/wind-after-delivery"))) == []


@pytest.mark.parametrize(
    "news",
    [
        changed("14:00", airspeed_kt=2000),
        event("rules_changed", "14:00", changes={"max_ride_factor": 0.5}),
        event("rules_changed", "14:00", changes={"max_patient_legs": 1}),
        event("rules_changed", "14:00", changes={"max_duty_min": 60}),
    ],
)
def test_nor_does_a_change_of_airspeed_or_rules(news):
    assert alerts(Desk(shared_day()).send(news)) == []


def test_a_breach_that_was_flown_is_not_forgiven_by_a_later_rule():
    desk = Desk(day([request()], [aircraft()]))
    ride = desk.plan.routes[0].legs[1]
    desk.send(event("leg_departed", "09:10", leg=ride.id))
    breach = alerts(desk.send(event("leg_arrived", "12:00", leg=ride.id)))
    plan = desk.send(event("rules_changed", "12:05", changes={"ride_allowance_min": 600}))

    assert alerts(plan) == breach == [("ride_time", "R1", 30)]


def test_a_new_rule_does_judge_a_patient_who_is_in_the_air():
    plan = Desk(day()).send(
        event("rules_changed", "09:20", changes={"max_ride_factor": 0, "ride_allowance_min": 30})
    )

    assert "09:10-09:50 [R1] C |" in route(plan)
    assert alerts(plan) == [("ride_time", "R1", 10)]


def test_remedies_never_extend_one_duty_by_more_than_180_minutes_in_all():
    desk = Desk(sample_day("cases/extensions-stack"))
    first_call, extension, second_call, _ = sample_events("cases/extensions-stack")

    assert desk.send(first_call).unserved[0].remedy.changes.duty_extension_min == 144
    desk.send(extension)
    assert [(left.request, left.remedy) for left in desk.send(second_call).unserved] == [
        ("U2", None)
    ]


@pytest.mark.parametrize(("ready", "total_min"), [("21:10", 180), ("21:11", None)])
def test_what_is_left_of_the_180_minutes_is_still_offered(ready, total_min):
    desk, call = Desk(day([], [aircraft(duty_extension_min=100)])), request("U1", "A", "B")
    (left,) = desk.send(event("request_added", ready, request=call)).unserved

    assert (left.remedy and left.remedy.changes.duty_extension_min) == total_min
