"""`POST /api/events` at 02:00. N flies from 18:00 to 06:00, and D from 08:00 to 20:00."""

import pytest

from tests import worlds
from tests.worlds import aircraft, request

FLEET = [aircraft("D"), aircraft("N", start="18:00")]


@pytest.fixture
def night(server, dates):
    """Yesterday's plan, in which N picks up LATE at 03:00. Each of the three days has an R1."""
    late = request("LATE", pickup_after=f"{dates[1]}T03:00")
    plan = server.seed(worlds.day([request(dropoff_before="12:00"), late], FLEET, date=dates[0]))
    for date in dates[1:]:
        server.seed(worlds.day(None, FLEET, date=date))
    return plan


@pytest.fixture
def send(server, dates, night):
    def sent(type, id="e", at="02:00", **fields):
        event = {"id": id, "type": type, "at": at if "T" in at else f"{dates[1]}T{at}", **fields}
        return server.http.post("/api/events", json=event).json()

    return sent


def went_to(answer, dates):
    assert "days" in answer, answer
    return [dates.index(day["date"]) for day in answer["days"]]


@pytest.mark.parametrize(
    ("type", "fields", "days"),
    [
        ("aircraft_delayed", {"aircraft": "N", "until": "03:30"}, [0]),
        ("aircraft_delayed", {"aircraft": "D", "until": "09:00"}, [1]),
        ("aircraft_delayed", {"aircraft": "D", "until": "09:00", "at": "22:00"}, [2]),
        ("aircraft_unavailable", {"aircraft": "D", "at": "22:00"}, [1]),
        ("aircraft_added", {"aircraft": aircraft("X")}, [1]),
        ("request_cancelled", {"request": "LATE"}, [0]),
        ("request_cancelled", {"request": "R1"}, [1]),
        ("request_added", {"request": request("E", priority="emergent")}, [0]),
        ("request_added", {"request": request("E", pickup_after="09:00")}, [1]),
        ("request_added", {"request": request("E", stretchers=9)}, [1]),
        ("wind_changed", {"wind": {"from_deg": 90, "speed_kt": 5}}, [0, 1]),
        ("airport_added", {"airport": {"code": "G", "lat": 1, "lon": 1}}, [0, 1, 2]),
        ("told", {"version": 1, "request": "LATE"}, [0]),
        ("weather_delay", {"airports": ["F"], "until": "09:00"}, [0, 1]),
        ("weather_delay", {"airports": ["F"], "from": "07:00", "until": "09:00"}, [1]),
        ("weather_delay", {"airports": ["F"], "until": "01:00", "at": "23:00"}, [1, 2]),
    ],
)
def test_an_event_goes_to_the_days_that_it_concerns(send, dates, type, fields, days):
    assert went_to(send(type, **fields), dates) == days


def test_a_report_goes_to_the_day_of_its_leg(send, night, dates):
    [leg] = [leg for r in night["routes"] for leg in r["legs"] if "LATE" in leg["patients"]]
    send("leg_departed", "off", "03:00", leg=leg["id"])
    assert went_to(
        send("leg_estimated", "eta", "03:10", leg=leg["id"], landing="04:30"), dates
    ) == [0]
    assert went_to(send("leg_arrived", at="09:00", leg=leg["id"]), dates) == [0]


def test_a_dry_run_names_the_days_and_stores_nothing(server, night, dates):
    fog = {"type": "weather_delay", "at": f"{dates[1]}T02:00", "airports": ["F"], "until": "09:00"}
    assert server.http.post("/api/events/days", json=fog).json() == {"dates": dates[:2]}
    assert server.http.get(f"/api/days/{dates[0]}/events").json() == []


def test_a_crew_is_told_in_the_day_whose_plan_lists_it_and_never_by_a_guess(server, send, dates):
    send("aircraft_delayed", aircraft="D", until="09:00")
    version = server.connect(dates[1]).plan(1)["version"]
    send("request_cancelled", "next", request="LATE")
    server.connect(dates[0]).plan(1)
    send("wind_changed", "calm", wind={"from_deg": 0, "speed_kt": 0})
    server.connect(dates[1]).plan(2)

    assert "Give the date" in send("told", "all", version=version)["errors"][0]["message"]
    assert went_to(send("told", "one", version=version, aircraft="D"), dates) == [1]


def test_a_reopening_and_a_retraction_follow_the_closure(send, dates):
    send("weather_delay", "fog", airports=["F"], until="09:00")
    assert went_to(send("airport_reopened", "clear", "02:30", airport="F"), dates) == [0, 1]
    assert went_to(send("event_retracted", "undo", "07:00", event="clear"), dates) == [0, 1]


def test_a_call_sent_again_gets_the_same_answer_and_another_with_its_id_is_refused(send):
    call = request("E", priority="emergent", dropoff_before="05:00")
    assert send("request_added", request=call) == send("request_added", request=call)
    assert "is repeated" in send("request_added", "again", request=call)["errors"][0]["message"]


def test_an_event_that_one_day_refuses_reaches_none(server, send, dates):
    taken = worlds.event("aircraft_locked", "01:00", id="e", aircraft="D")
    server.http.post(f"/api/days/{dates[1]}/events", json=taken)
    assert send("weather_delay", airports=["F"], until="09:00")["type"] == "rejected"
    assert server.http.get(f"/api/days/{dates[0]}/events").json() == []
    assert send("request_cancelled", "next", request="LATE")["days"][0]["seq"] == 1


def test_an_id_that_two_waiting_patients_share_needs_a_date(server, send, dates):
    server.http.post(f"/api/days/{dates[1]}/bookings", json=request("LATE"))
    assert "Give the date" in send("request_cancelled", request="LATE")["errors"][0]["message"]


def test_a_closure_that_outlasts_the_days_told_has_a_warning(send, dates):
    answer = send("weather_delay", airports=["F"], until=f"{int(dates[0][:4]) + 1}-06-01T00:00")
    assert "has not been told" in answer["warnings"][0]["message"]


def test_an_airframe_is_mended_in_the_day_that_grounded_it(server, send, dates):
    breakdown = worlds.event("aircraft_unavailable", "01:00", aircraft="N")
    server.http.post(f"/api/days/{dates[1]}/events", json=breakdown)
    assert went_to(send("aircraft_available", aircraft="N"), dates) == [1]


def test_news_that_was_routed_to_tomorrow_outlasts_each_seeding_of_it(server, send, dates):
    path, late = f"/api/days/{dates[2]}", {"at": "23:00"}
    call = request("E", "G", "F", priority="emergent", pickup_after=f"{dates[2]}T09:00")
    send("airport_added", "strip", **late, airport={"code": "G", "lat": 0, "lon": 9})
    send("weather_delay", "fog", **late, airports=["B"], until=f"{dates[2]}T10:00")
    send("weather_delay", "slip", **late, airports=["C"], until=f"{dates[2]}T10:00")
    send("event_retracted", "undo", **late, event="slip")
    assert went_to(send("request_added", "call", **late, request=call), dates) == [2]
    first = {event["id"]: event | {"seq": 0} for event in server.http.get(f"{path}/events").json()}

    for requests in ([request("NEW")], []):
        again = worlds.day(requests, FLEET, date=dates[2], airports=worlds.AIRPORTS[:3])
        plan = server.seed(again)
        log = [e for e in server.http.get(f"{path}/events").json() if e["sender"][0] != "("]
        assert [e | {"seq": 0} for e in log] == [first[id] for id in ("strip", "fog", "call")]
        assert any("E" in leg["patients"] for route in plan["routes"] for leg in route["legs"])
        assert plan["to_tell"] == []

    clash = server.http.put(path, json=again | {"requests": [request("E")]})
    assert (clash.status_code, 'the event \\"call\\"' in clash.text) == (409, True)
    server.seed(
        worlds.day(
            [request("E", "G", "F")],
            FLEET,
            date=dates[2],
            airports=[*worlds.AIRPORTS, {"code": "G", "lat": 0, "lon": 9}],
        )
    )
    server.http.post(f"{path}/events", json=worlds.event("airport_reopened", "08:00", airport="B"))
    assert "already has events" in server.http.put(path, json=again).text


def test_a_long_closure_and_its_retraction_reach_the_days_seeded_beyond_tomorrow(send, dates):
    eve = {"at": f"{dates[0]}T07:00"}
    fog = send("weather_delay", "fog", airports=["F"], until=f"{dates[2]}T09:00", **eve)
    assert went_to(fog, dates) == [0, 1, 2]
    assert went_to(send("event_retracted", event="fog", **eve), dates) == [0, 1, 2]


def test_the_present_takes_the_zone_of_a_standing_fleet_that_is_newer_than_its_day(desk):
    desk.seed(0, timezone="America/Winnipeg")
    assert desk.http.get("/api/now").json()["timezone"] == "America/Winnipeg"
    desk.http.put("/api/standing", json=worlds.day())
    assert desk.http.get("/api/now").json()["timezone"] == "America/Toronto"


def test_a_breakdown_reaches_last_nights_crew_though_its_day_has_no_shift_of_that_id(server, dates):
    late = request("LATE", pickup_after=f"{dates[1]}T03:00")
    server.seed(worlds.day([late], [aircraft("N", start="18:00", airframe="F")], date=dates[0]))
    server.seed(worlds.day(None, [aircraft("D", airframe="F")], date=dates[1]))
    broken = {"id": "e", "type": "aircraft_unavailable", "at": f"{dates[1]}T02:00", "aircraft": "D"}

    answers = [server.http.post("/api/events", json=broken).json() for _ in range(2)]

    assert (went_to(answers[0], dates), answers[1]) == ([0], answers[0])
    assert [left["request"] for left in server.connect(dates[0]).plan(1)["unserved"]] == ["LATE"]
