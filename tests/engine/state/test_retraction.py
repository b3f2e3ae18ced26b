"""Undoing a mistaken event, and reading the log back."""

from functools import reduce

import pytest

import engine
from engine import LoggedEvent
from tests.desk import Desk
from tests.reading import dear_aircraft, legs, refusal, route, shared_day, unserved
from tests.worlds import aircraft, day, event, request

FLIGHT = {"aircraft": "P1", "from": "B", "to": "E", "takeoff": "09:00", "landing": "10:00"}
MISTAKES = [
    ("aircraft_unavailable", None, {"aircraft": "P1"}),
    ("aircraft_diverted", None, {"aircraft": "P1", "until": "15:00"}),
    ("aircraft_delayed", None, {"aircraft": "P1", "until": "19:50"}),
    ("aircraft_delayed", 0, {"aircraft": "P1", "until": "12:00"}),
    ("aircraft_available", None, {"aircraft": "P1", "airport": "F"}),
    ("patient_set_down", None, {"request": "R1"}),
    ("request_cancelled", None, {"request": "R2"}),
    ("request_added", None, {"request": request("E1", "C", "A", priority="emergent")}),
    ("weather_delay", None, {"airports": ["D"], "until": "23:00"}),
    ("leg_departed", 0, {}),
    ("leg_departed", 1, {"patients": []}),
    ("leg_departed", 3, {}),
    ("leg_arrived", 0, {"airport": "E"}),
    ("flight_recorded", None, FLIGHT),
    ("flight_recorded", None, FLIGHT | {"from": "F"}),
]


def undo(mistake, at="10:00"):
    return event("event_retracted", at, id=f"undo {mistake['id']}", event=mistake["id"])


@pytest.mark.parametrize(("kind", "place", "fields"), MISTAKES)
def test_retracting_a_mistake_gives_back_the_plan_that_it_spoiled(kind, place, fields):
    desk = Desk(shared_day())
    before = desk.send(event("airport_reopened", "10:00", airport="F"))
    named = {} if place is None else {"leg": legs(before)[place].id}
    mistake = event(kind, "10:00", **fields | named)
    spoiled = desk.send(mistake)
    after = desk.send(undo(mistake))
    assert (spoiled.routes, spoiled.handovers) != (before.routes, ())
    assert (after.routes, after.handovers, after.alerts) == (before.routes, (), ())
    assert after.solve.objective == pytest.approx(before.solve.objective)
    assert [logged.event.type for logged in desk.state.log.values()][1:] == [
        kind,
        "event_retracted",
    ]


def test_retracting_a_correction_brings_back_the_first_report_and_then_the_plan():
    desk = Desk(day())
    leg = legs(desk.plan)[0].id
    first, second = event("leg_departed", "08:10", leg=leg), event("leg_departed", "08:20", leg=leg)
    desk.send(first)
    desk.send(second)
    assert route(desk.send(undo(second, "08:30"))).startswith("A 08:10-08:50 B |")
    assert route(desk.send(undo(first, "08:30"))).startswith("A 08:00-08:40 B |")


def test_retracting_a_takeoff_keeps_the_landing_reported_since():
    desk = Desk(day())
    leg = legs(desk.plan)[0].id
    takeoff, landing = (
        event("leg_departed", "08:30", leg=leg),
        event("leg_arrived", "09:15", leg=leg),
    )
    desk.send(takeoff)
    desk.send(landing)
    plan = desk.send(undo(takeoff))
    assert route(plan) == "A 08:00-09:15 B 09:45-10:25 [R1] C | 10:55-12:05 A"


def test_a_patient_who_has_flown_on_stays_handed_over_when_the_breakdown_is_retracted():
    desk = Desk(shared_day(dear_aircraft()))
    desk.send(mistake := event("aircraft_unavailable", "09:20", aircraft="P1"))
    plan = desk.send(undo(mistake, "10:30"))
    assert route(plan).endswith("[R1] C | 10:30-11:40 A")
    assert route(plan, "P2") == "C 10:20-11:00 [R1 R2] D | 11:30-12:10 C"


def test_events_about_a_retracted_request_or_aircraft_lose_their_effect():
    desk = Desk(day())
    call = event("request_added", "07:00", request=request("R2"))
    extra = event("aircraft_added", "07:00", aircraft=aircraft("P2", "B"))
    desk.send(call, extra)
    desk.send(
        event("request_changed", "07:01", request="R2", changes={"escorts": 1}),
        event("request_pinned", "07:01", request="R1", aircraft="P2"),
        event("aircraft_locked", "07:01", aircraft="P2"),
    )
    plan = desk.send(undo(call, "07:02"), undo(extra, "07:02"))
    assert (plan.routes, unserved(plan)) == (desk.plans[0].routes, [])


def test_a_request_or_aircraft_that_has_flown_cannot_be_retracted():
    desk = Desk(day([], []))
    call = event("request_added", "07:00", request=request())
    extra = event("aircraft_added", "07:00", aircraft=aircraft())
    desk.send(call, extra)
    assert "a patient would be lost. R1 has flown" in refusal(desk, undo(call))
    assert "Send aircraft_unavailable" in refusal(desk, undo(extra))


def test_a_retraction_that_would_leave_a_senseless_request_is_refused():
    desk = Desk(day())
    first = event("request_changed", "07:00", request="R1", changes={"origin": "A"})
    desk.send(first, event("request_changed", "07:01", request="R1", changes={"destination": "B"}))
    assert "B as both its origin and its destination" in refusal(desk, undo(first, "07:02"))


def test_an_event_is_retracted_once_and_a_retraction_never():
    desk, mistake = Desk(day()), event("aircraft_locked", "07:00", aircraft="P1")
    desk.send(mistake, undo(mistake))
    assert "retracted already" in refusal(desk, undo(mistake) | {"id": "again"})
    assert "Send the first event again" in refusal(desk, undo(undo(mistake)))


def eventful_day():
    desk = Desk(shared_day(dear_aircraft()))
    first, second = (leg.id for leg in legs(desk.plan)[:2])
    desk.send(event("leg_departed", "08:05", leg=first))
    desk.send(event("leg_arrived", "08:50", leg=first))
    desk.send(mistake := event("leg_arrived", "09:55", leg=second, airport="E"))
    desk.send(undo(mistake))
    desk.send({"id": "rules", "type": "rules_changed", "changes": {"notice_min": None}})
    call = request("E1", "C", "B", priority="emergent")
    desk.send(event("option_chosen", "10:05", request=call, aircraft="P2", version=6))
    return desk


def test_the_stored_log_alone_rebuilds_the_state():
    state = eventful_day().state
    stored = [LoggedEvent.model_validate_json(e.model_dump_json()) for e in state.log.values()]
    seeded = engine.Day.model_validate_json(state.seeded.model_dump_json())
    assert reduce(engine.apply, stored, engine.open_day(seeded)) == state


def test_the_portable_log_names_no_leg_or_version_and_replays_to_the_same_day():
    live, replayed = eventful_day(), Desk(shared_day(dear_aircraft()))
    for sent in (entry.model_dump(mode="json") for entry in engine.portable(live.state)):
        assert (sent.get("leg"), sent.get("version"), bool(sent["at"])) == (None, None, True)
        replayed.send(sent)
    for name in ("P1", "P2"):
        assert route(replayed.plan, name) == route(live.plan, name)


@pytest.mark.parametrize("events_since", [0, 63, 64, 100])
def test_a_mistake_is_undone_however_long_ago_and_stays_undone(events_since):
    desk = Desk(day())
    first, second = (event("request_added", "07:00", id=id, request=request(id)) for id in "XY")
    ticks = [
        event("airport_reopened", "07:00", id=f"t{n}", airport="F") for n in range(events_since)
    ]
    for sent in (first, second, *ticks, undo(first, "07:00"), undo(second, "07:00")):
        desk.log(sent)
    assert list(desk.state.requests) == ["R1"]


def test_a_retracted_diversion_does_not_stand_for_the_crews_callout():
    desk = Desk(day(fleet=[aircraft(callout_min=30)]))
    desk.send(mistake := event("aircraft_diverted", "07:50", aircraft="P1", until="12:00"))
    assert route(desk.send(undo(mistake))).startswith("A 10:30")
