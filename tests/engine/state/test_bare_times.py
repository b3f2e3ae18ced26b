"""A bare time is on the day's date, even when its sender meant the next."""

from datetime import datetime

import pytest

from engine import InputError, LoggedEvent, apply, open_day, parse_event
from engine.explain import options
from tests.desk import Desk, budget
from tests.reading import alerts, messages, refusal, route
from tests.worlds import DATE, aircraft, day, event, request, sample_day, sample_events

NIGHT = day([request(pickup_after="23:30")], [aircraft(start="19:00")])
LATE_EVENING = datetime.fromisoformat(f"{DATE}T23:00-05:00")


def ends(time):
    """Each way to send an end or a deadline, by the field that is refused."""
    call = request("R2", priority="urgent")
    return [
        ("until", {"type": "aircraft_delayed", "aircraft": "P1", "until": time}),
        ("until", {"type": "aircraft_diverted", "aircraft": "P1", "until": time}),
        ("until", {"type": "weather_delay", "airports": ["B"], "until": time}),
        *(
            pair
            for field in ("dropoff_before", "pickup_before")
            for pair in [
                (f"request.{field}", {"type": "request_added", "request": call | {field: time}}),
                (
                    f"request.{field}",
                    {"type": "option_chosen", "request": call | {field: time}}
                    | {"aircraft": "P1", "version": 1},
                ),
                (
                    f"changes.{field}",
                    {"type": "request_changed", "request": "R1", "changes": {field: time}},
                ),
            ]
        ),
    ]


def test_a_delay_past_midnight_is_refused_with_the_next_day_as_the_hint():
    desk = Desk(sample_day("cases/delay-past-midnight"))
    first, second = sample_events("cases/delay-past-midnight")
    desk.send(first)

    assert "For the next day, write 2027-01-13T01:00" in refusal(desk, second)
    assert route(desk.send(second | {"until": "2027-01-13T01:00"}), "A").startswith("CYQT 01:00")


@pytest.mark.parametrize("real_clock", [False, True])
@pytest.mark.parametrize("at", [{"at": "23:00"}, {}])
@pytest.mark.parametrize(("field", "fields"), ends("01:00"))
def test_every_end_long_past_is_refused_on_either_clock(field, fields, at, real_clock):
    desk = Desk(NIGHT, LATE_EVENING if real_clock else None)
    desk.log(event("rules_changed", "23:00", changes={}))
    refused = refusal(desk, {"id": "e", **at, **fields})

    assert refused.startswith(f"{field}: 01:00 is on {DATE}")
    assert "2027-01-13T01:00" in refused


def test_twelve_hours_before_is_taken_but_not_a_minute_more():
    desk = Desk(NIGHT)

    assert refusal(desk, event("aircraft_delayed", "23:00", aircraft="P1", until="10:59"))
    assert desk.send(event("aircraft_delayed", "23:00", aircraft="P1", until="11:00")).seq == 1


def test_a_time_with_its_date_is_taken_at_its_word():
    times = {"pickup_after": f"{DATE}T00:30", "dropoff_before": f"{DATE}T01:00"}
    call = request("R2", priority="urgent", **times)
    plan = Desk(NIGHT).send(event("request_added", "23:00", request=call))

    assert [kind for kind, _, _ in alerts(plan)] == ["late"]


def test_a_closure_past_midnight_is_refused_at_both_ends():
    fog = event("weather_delay", "23:00", airports=["B"], until="03:00") | {"from": "00:30"}
    lines = refusal(Desk(NIGHT), fog).splitlines()

    assert [line.split(":")[0] for line in lines] == ["from", "until"]


def test_a_call_is_refused_before_it_is_ranked():
    desk, call = Desk(NIGHT), request("E1", dropoff_before="01:00")

    with pytest.raises(InputError, match="2027-01-13T01:00"):
        options(desk.state, desk.plan, call, None, budget(), at="23:00")


def test_an_event_that_an_earlier_release_took_is_still_a_repeat():
    desk, delay = Desk(NIGHT), event("aircraft_delayed", "23:00", aircraft="P1", until="01:00")
    sent = parse_event(delay, desk.state.day)
    stored = LoggedEvent(seq=1, event=sent, at=sent.at, as_of=sent.at).model_dump_json()
    state = apply(open_day(desk.state.seeded), LoggedEvent.model_validate_json(stored))

    assert state.already_logged(sent).seq == 1


def test_a_pickup_long_past_is_accepted_with_an_alert_until_it_is_sent_again():
    desk = Desk(day([], [aircraft(start="19:00")]))
    plan = desk.send(event("request_added", "23:00", request=request(pickup_after="01:00")))

    assert alerts(plan) == [("doubtful_time", "R1", 22 * 60)]
    assert "change it to 2027-01-13T01:00" in messages(plan, "doubtful_time")[0]
    assert alerts(desk.send(event("request_changed", "23:01", request="R1", changes={})))

    confirmed = {"pickup_after": f"{DATE}T01:00"}
    assert not alerts(desk.send(event("request_changed", "23:02", request="R1", changes=confirmed)))


def test_the_doubt_ends_once_the_patient_has_left():
    desk = Desk(NIGHT)
    changes = {"pickup_after": "01:00"}

    assert alerts(desk.send(event("request_changed", "22:00", request="R1", changes=changes)))
    assert not alerts(desk.send(event("rules_changed", "23:59", changes={})))


def test_a_crew_whose_start_is_long_past_raises_the_same_alert():
    plan = Desk(NIGHT).send(
        event("aircraft_added", "22:00", aircraft=aircraft("P2", start="00:30"))
    )

    assert alerts(plan) == [("doubtful_time", "P2", 21 * 60 + 30)]
