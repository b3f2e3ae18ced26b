"""Ids that look alike are one id."""

import pytest

from engine import Day, InputError, open_day, parse_day, parse_event, repair
from engine.explain import why_not
from tests.desk import Desk, budget
from tests.reading import legs, refusal
from tests.worlds import AIRPORTS, aircraft, day, event, request, sample_day, sample_events

COMPOSED, DECOMPOSED = "Caf\u00e9-1", "Cafe\u0301-1"
OTHERS = [DECOMPOSED, "Caf\u00e9\u20111", "Caf\u00e9-\uff11", "Caf\u00e9\ufe0f-1"]


def test_a_request_sent_again_in_another_spelling_is_a_duplicate():
    desk = Desk(sample_day("cases/lookalike-ids"))

    assert "is repeated" in refusal(desk, *sample_events("cases/lookalike-ids"))


@pytest.mark.parametrize("other", OTHERS)
def test_a_day_may_not_hold_two_names_that_look_alike(other):
    names = COMPOSED, other
    airports = [*AIRPORTS, *({"code": code, "lat": 1, "lon": 1} for code in names)]

    with pytest.raises(InputError) as refused:
        parse_day(day(map(request, names), map(aircraft, names), airports=airports))
    assert [problem.field for problem in refused.value.problems] == [
        "airports[7].code", "aircraft[1].id", "requests[1].id",
    ]  # fmt: skip


@pytest.mark.parametrize(("first", "then"), [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED)])
def test_any_spelling_finds_the_one_that_the_day_was_given(first, then):
    known = [{"from": "A", "to": then, "minutes": 7, "aircraft": then}]
    airports = [*AIRPORTS, {"code": first, "lat": 1, "lon": 1}]
    desk = Desk(
        day([request(first, then)], [aircraft(first)], airports=airports, flight_times=known)
    )
    pin = event("request_pinned", "07:00", id=first, request=then, aircraft=then)
    ferry, ride, _ = legs(desk.send(pin), first)

    assert (f"{ferry.landing:%H:%M}", ride.from_, ride.patients) == ("08:07", first, (first,))
    assert desk.state.pins == {first: first}
    assert why_not(desk.state, desk.plan, then, None, budget(), then).serving == first
    assert desk.state.already_logged(parse_event(pin | {"id": then}, desk.state.day)).seq == 1
    assert "is repeated" in refusal(desk, event("aircraft_added", "07:00", aircraft=aircraft(then)))

    desk.send(event("event_retracted", "07:05", event=then))
    assert desk.state.pins == {}


def test_a_built_in_airport_is_found_in_wide_letters():
    parsed = parse_day(day([request(origin="\uff39\uff31\uff34")]))

    assert parsed.requests[0].origin == "CYQT"


@pytest.mark.parametrize(("cancelled", "left"), [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED)])
def test_a_stored_day_with_both_spellings_keeps_two_patients(cancelled, left):
    desk = Desk(day([request(COMPOSED), request("twin")]))
    stored = desk.state.seeded.model_dump_json().replace("twin", DECOMPOSED)
    desk.state = open_day(Day.model_validate_json(stored))
    desk.plans = [repair(desk.state, None, None, budget())]
    plan = desk.send(event("request_cancelled", "07:00", request=cancelled))

    assert {patient for leg in legs(plan) for patient in leg.patients} == {left}
