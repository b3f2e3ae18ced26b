"""`/api/now` and `/api/options`. N flies from 18:00 to 06:00, and D from 08:00 to 20:00."""

import pytest

from tests import worlds
from tests.worlds import aircraft, request

FLEET = [aircraft("D"), aircraft("N", start="18:00")]


def seed(server, date, requests=(), fleet=FLEET, **changes):
    return server.seed(worlds.day(requests, fleet, date=date, **changes))


def in_play(server, at):
    return server.http.get("/api/now", params={"at": at}).json()["dates"]


def ask(server, at, best=None, **changes):
    call = {"request": request("E1", **changes), "at": at, "best": best}
    return server.http.post("/api/options", json=call)


def ranking(answer):
    return [(o["date"], o["aircraft"]) for o in answer.json()["options"]]


def test_yesterday_is_in_play_until_its_last_duty_ends(server, dates):
    seed(server, dates[0])
    assert in_play(server, f"{dates[0]}T23:59") == dates[:1]
    assert in_play(server, f"{dates[1]}T05:59") == dates[:2]
    assert in_play(server, f"{dates[1]}T06:00") == dates[1:2]


def test_a_leg_with_no_reported_landing_keeps_its_day_in_play(server, dates):
    leg = seed(server, dates[0], [request()], FLEET[:1])["routes"][0]["legs"][-1]["id"]
    socket = server.connect(dates[0])
    socket.plan(socket.report(worlds.event("leg_departed", "10:20", leg=leg))["seq"])
    assert in_play(server, f"{dates[1]}T09:00") == dates[:2]
    socket.plan(socket.report(worlds.event("leg_arrived", "11:30", leg=leg))["seq"])
    assert in_play(server, f"{dates[1]}T09:00") == dates[1:2]


def test_today_is_taken_in_the_zone_of_the_days(server, dates):
    seed(server, dates[1], timezone="Australia/Sydney")
    answer = server.http.get(f"/api/now?at={dates[0]}T20:00+00:00").json()
    assert (answer["today"], answer["timezone"]) == (dates[1], "Australia/Sydney")


@pytest.mark.parametrize("at", [None, "02:00", "2027-01-12", "0001-01-01T00:00"])
def test_the_events_clock_needs_a_full_time(server, at):
    answer = server.http.get("/api/now", params={"at": at} if at else {})
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, "at")


def test_a_call_at_two_goes_to_yesterdays_night_crew(server, dates):
    seed(server, dates[0])
    # Waiting is free under today's rules, which must not make today the better choice.
    seed(server, dates[1], rules={"delay_cost_per_hour": {"emergent": 0}})

    answer = ask(server, f"{dates[1]}T02:00", dropoff_before="04:00")

    assert ranking(answer) == [(dates[0], "N"), (dates[1], "D"), (dates[1], "N")]
    assert [(o["date"], o["aircraft"]) for o in answer.json()["ruled_out"]] == [(dates[0], "D")]
    assert answer.json()["unplanned"] == dates[2:]
    best = answer.json()["options"][0]
    assert best["event"]["request"]["dropoff_before"][:16] == f"{dates[1]}T04:00"
    socket = server.connect(best["date"])
    plan = socket.plan(socket.report(best["event"])["seq"])
    [leg] = [leg for route in plan["routes"] for leg in route["legs"] if leg["patients"]]
    assert leg["takeoff"] == best["pickup"]
    assert leg["takeoff"][:16] == f"{dates[1]}T03:10"
    assert "is repeated" in ask(server, f"{dates[1]}T02:01").text


@pytest.mark.parametrize("priced_alike", [True, False])
def test_the_best_few_of_several_days_head_their_whole_list(server, dates, priced_alike):
    """Yesterday's crews are far away, and where waiting is free, today's cheapest is the last."""
    seed(server, dates[0], fleet=[aircraft(f"N{n}", "F", start="18:00") for n in (1, 2)])
    fleet = [
        aircraft(f"D{n}", "B", start=f"02:{n}0", fuel_cost_per_hour=900 - n) for n in (1, 2, 3)
    ]
    rules = {} if priced_alike else {"delay_cost_per_hour": {"emergent": 0}}
    seed(server, dates[1], fleet=fleet, rules=rules)
    seed(server, dates[2], fleet=FLEET)
    at = f"{dates[1]}T00:30"

    whole, few = (ask(server, at, best, pickup_after="02:00") for best in (None, 2))

    assert ranking(few) == ranking(whole)[:2] == [(dates[1], "D1"), (dates[1], "D2")]
    assert few.json()["order_proven"] == priced_alike
    unranked = [(each["date"], each["aircraft"]) for each in few.json()["unranked"]]
    assert sorted(unranked) == sorted(ranking(whole)[2:])


def test_a_routine_patient_does_not_wait_a_day_for_a_cheaper_flight(server, dates):
    seed(server, dates[0], fleet=[aircraft(base="D")])
    seed(server, dates[1], fleet=[aircraft(base="B")])
    answer = ask(server, f"{dates[0]}T09:00", priority="non_urgent")
    assert ranking(answer) == [(dates[0], "P1"), (dates[1], "P1")]


def test_a_day_that_lacks_the_airstrip_is_ruled_out_and_the_others_answer(server, dates):
    seed(server, dates[0], fleet=FLEET[1:], airports=worlds.AIRPORTS[:2])
    seed(server, dates[1], fleet=FLEET[:1])
    answer = ask(server, f"{dates[1]}T02:00")
    assert ranking(answer) == [(dates[1], "D")]
    assert 'no airport "C"' in answer.json()["ruled_out"][0]["message"]
    assert ask(server, f"{dates[1]}T02:00", origin="Z9").status_code == 422
