"""An older event that arrives late does not undo a newer one."""

from functools import reduce

import pytest

from engine import LoggedEvent, apply, open_day
from tests.desk import Desk
from tests.reading import dear_aircraft, legs, route, shared_day
from tests.worlds import day, event, request, sample_day, sample_events

PIN, PAIR = {"request": "R1", "aircraft": "P2"}, {"requests": ["R1", "R2"]}
P1 = {"aircraft": "P1"}

# Two events on each subject, which contradict each other.
CONTRADICTIONS = {
    "delay": [("aircraft_delayed", P1 | {"until": t}) for t in ("09:00", "10:00")],
    "wind": [("wind_changed", {"wind": {"from_deg": 90, "speed_kt": kt}}) for kt in (20, 40)],
    "service": [("aircraft_unavailable", P1), ("aircraft_available", P1)],
    "request": [("request_changed", {"request": "R1", "changes": {"escorts": n}}) for n in (1, 2)],
    "aircraft": [("aircraft_changed", P1 | {"changes": {"airspeed_kt": n}}) for n in (200, 300)],
    "rules": [("rules_changed", {"changes": {"unserved_cost": {"urgent": n}}}) for n in (7, 8)],
    "pin": [("request_pinned", PIN), ("request_unpinned", {"request": "R1"})],
    "bar": [("request_barred", PIN), ("request_unbarred", PIN)],
    "apart": [
        ("requests_kept_apart", PAIR),
        ("requests_allowed_together", {"requests": ["R2", "R1"]}),
    ],
    "lock": [("aircraft_locked", P1), ("aircraft_unlocked", P1)],
    "diversion": [("aircraft_diverted", P1 | {"until": t}) for t in ("09:00", "10:00")],
}


def facts(state):
    until = (
        [each.until for each in state.diversions.values()],
        [each.until for each in state.delays.values()],
    )
    orders = state.pins, state.bars, state.apart, list(state.locks)
    return state.day, until, orders, state.out_of_service("P1")


def after(*events):
    desk = Desk(shared_day(dear_aircraft()))
    for each in events:
        desk.log(each)
    return desk


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize("subject", CONTRADICTIONS)
def test_the_order_of_arrival_does_not_matter(subject, swapped):
    (first, fields), (second, others) = CONTRADICTIONS[subject][:: -1 if swapped else 1]
    older, newer = event(first, "07:00", **fields), event(second, "07:30", **others)

    assert facts(after(older, newer).state) != facts(after(older).state)
    assert facts(after(newer, older).state) == facts(after(older, newer).state)


def test_a_stale_delay_reopens_its_leg_and_the_newer_delay_holds_it():
    desk = Desk(sample_day("cases/stale-delay"))
    for each in sample_events("cases/stale-delay"):
        plan = desk.send(each)

    assert route(plan, "A").startswith("CYQT 14:00")
    assert [cause.overtaken for cause in plan.changes.events] == [True]
    assert plan.changes.summary.endswith("Event e2 arrived late, and a newer one stands.")


def test_a_stale_delay_does_not_deny_a_takeoff_that_came_after_it():
    desk = Desk(day())
    leg = legs(desk.plan)[0].id
    desk.send(event("aircraft_delayed", "08:20", until="08:30", leg=leg, **P1))
    flying = route(desk.send(event("rules_changed", "08:45", changes={})))
    stale = event("aircraft_delayed", "08:05", until="09:00", leg=leg, **P1)

    assert route(desk.send(stale)) == flying


def test_a_stale_change_keeps_the_fields_that_nothing_newer_has_set():
    desk = after(
        event("request_changed", "07:30", request="R1", changes={"escorts": 2}),
        event("request_changed", "07:00", request="R1", changes={"escorts": 1, "solitary": True}),
    )

    assert (desk.state.requests["R1"].escorts, desk.state.requests["R1"].solitary) == (2, True)


def test_a_stale_cancellation_spares_a_request_that_was_booked_again():
    desk = after(
        event("request_cancelled", "07:00", request="R1"),
        event("request_added", "07:30", request=request()),
        event("request_cancelled", "07:10", request="R1"),
    )

    assert "R1" in desk.state.requests


def test_a_stale_booking_does_not_bring_back_a_cancelled_request():
    desk = after(
        event("request_cancelled", "07:30", request="R1"),
        event("request_added", "07:00", request=request()),
    )

    assert "R1" in desk.state.cancelled


def test_a_stale_reopening_does_not_end_a_closure_that_was_reported_after_it():
    fog = event("weather_delay", "07:30", airports=["B"], until="12:00") | {"from": "06:30"}
    reopened = event("airport_reopened", "07:00", airport="B")

    assert after(fog, reopened).state.day.closures == after(fog).state.day.closures


@pytest.mark.parametrize(("stood_down", "until"), [("07:10", "11:00"), ("07:40", "07:40")])
def test_of_a_diversion_and_a_stand_down_the_later_stands(stood_down, until):
    first = event("aircraft_diverted", "07:00", until="09:00", **P1)
    rivals = [
        event("aircraft_diverted", "07:30", until="11:00", **P1),
        event("aircraft_available", stood_down, **P1),
    ]
    newest_first = sorted(rivals, key=lambda each: each["at"], reverse=True)

    assert f"{legs(after(first, *newest_first).send())[0].landing:%H:%M}" == until


def test_an_older_record_of_a_flight_does_not_replace_a_newer():
    desk = Desk(day())
    flight = P1 | {"from": "A", "to": "B", "takeoff": "08:00", "leg": legs(desk.plan)[0].id}
    desk.send(event("flight_recorded", "09:05", landing="08:55", **flight))
    plan = desk.send(event("flight_recorded", "08:50", landing="08:45", **flight))

    assert route(plan).startswith("A 08:00-08:55 B")


def test_the_older_event_stands_once_the_newer_is_retracted():
    desk = after(
        event("request_changed", "07:30", id="newer", request="R1", changes={"escorts": 2}),
        event("request_changed", "07:00", request="R1", changes={"escorts": 1}),
        event("event_retracted", "07:40", event="newer"),
    )

    assert desk.state.requests["R1"].escorts == 1


def test_a_log_that_lacks_the_mark_is_read_as_it_was_flown():
    desk = after(
        event("request_changed", "07:30", request="R1", changes={"destination": "E"}),
        event("request_changed", "07:00", request="R1", changes={"destination": "F"}),
    )
    stored = (x.model_dump_json(exclude={"late"}) for x in desk.state.log.values())
    state = reduce(apply, map(LoggedEvent.model_validate_json, stored), open_day(desk.state.seeded))

    assert state.requests["R1"].destination == "F"
