"""The weather in the service. Reports are in UTC, five hours ahead of the desk's clock."""

import json
import re
from contextlib import ExitStack

import pytest

from repair_service.store import outbox
from tests import skies, worlds
from tests.centre import DAY, Centre
from tests.feeds import NOTHING, RUBBISH, Feed
from tests.receivers import SECRET
from tests.skies import BULLETIN, FOG, GOOD, RUNWAYS, aircraft, metar, taf

TRIP = worlds.request(origin="CYQK", destination="CYQT")
CALL = {"id": "E1", "origin": "ypm", "destination": "CYQT"}


@pytest.fixture
def replica(desk, tmp_path):
    """Makes another service on the desk's database and clock, with settings of its own."""
    with ExitStack() as stack:

        def made(**settings):
            centre = Centre(tmp_path, desk.portal, desk.service.settings.db, **settings)
            centre.inbox.mkdir(exist_ok=True)
            centre.today, centre.now = desk.today, desk.now
            stack.enter_context(centre.service.database)
            return centre

        yield made


def dated(centre, text):
    """The 12th and the 13th stand for the centre's today and tomorrow."""
    return re.sub(
        r"(?<![\d-])1([23])(?=\d{4}\b|\d{4}Z|\d\d/|\d\d )",
        lambda day: f"{(centre.today + (int(day[1]) - 2) * DAY).day:02}",
        text,
    )


def paste(centre, *reports):
    text = dated(centre, "\n".join(reports))
    response = centre.http.post(centre.path(0, "/weather/reports"), content=text)
    assert response.is_success, response.text
    return response.json()


def weather(centre, days=0):
    return centre.http.get(centre.path(days, "/weather")).json()


def decide(centre, decision, *proposals):
    body = {"decision": decision, "proposals": [proposal["id"] for proposal in proposals]}
    return centre.http.post(centre.path(0, "/weather/decisions"), json=body)


def closures(centre, days=0):
    day = centre.http.get(centre.path(days)).json()["day"]
    return [(c["from"][11:16], c["until"][11:16], c["aircraft"]) for c in day["closures"]]


def open_day(desk, *fleet, days=0):
    desk.seed(days, [TRIP], fleet or [aircraft()], airports=[])


def test_a_closure_is_proposed_with_its_patients_and_any_replica_can_accept_it(desk, replica):
    open_day(desk)
    desk.set_clock("09:55")
    hook = {"url": "http://127.0.0.1:1/never-sent", "secret": SECRET}
    other = replica(webhooks={"weather": hook})
    received = paste(other, metar(FOG, "121450"), "rubbish", metar(GOOD, "121900", "CYQT"))
    assert (received["read"], received["new"], len(received["problems"])) == (1, 1, 2)
    assert "in the future" in received["problems"][1]["message"]
    kenora, thunder_bay = received["weather"]["airports"]
    assert (kenora["category"], kenora["metar"]["age_min"]) == ("LIFR", 5)
    assert (thunder_bay["category"], thunder_bay["why_unknown"]) == ("unknown", "No report.")
    [early] = received["weather"]["proposals"]
    assert (early["closes"], early["legs"], early["urgent"]) == (True, [], False)

    other.set_clock("10:05")
    [proposal] = paste(other, metar(FOG, "121500"))["weather"]["proposals"]
    assert (proposal["urgent"], proposal["patients"]) == (True, ["R1"])
    assert [(leg["movement"], leg["airborne"]) for leg in proposal["legs"]] == [("landing", True)]
    assert "skymend_weather_proposals_urgent 1" in other.http.get("/metrics").text
    with other.service.database.read() as connection:
        paged, _ = outbox.due(connection, "weather", other.now)
    assert json.loads(paged.body)["data"]["proposal"]["id"] == proposal["id"]

    desk.set_clock("10:05")
    assert closures(desk) == []
    assert decide(desk, "accept", early, proposal).status_code == 409
    for centre in (desk, other):
        assert decide(centre, "accept", proposal).json()["proposals"] == []
    assert paste(desk, metar(FOG, "121500"))["new"] == 0
    assert (closures(desk), len(desk.log(0))) == ([("10:05", "11:10", None)], 1)
    assert "closed_airport" in [alarm["kind"] for alarm in desk.plan(0)["alarms"]]

    desk.set_clock("11:10")
    kenora = weather(desk)["airports"][0]
    assert (kenora["category"], kenora["metar"]["state"]) == ("unknown", "stale")


def test_a_dismissed_proposal_returns_with_the_next_report_and_a_call_brings_its_own(desk):
    open_day(desk)
    desk.set_clock("09:00")
    received = paste(desk, metar(FOG), BULLETIN)["weather"]
    assert [proposal["kind"] for proposal in received["proposals"]] == ["metar", "winds"]
    decide(desk, "dismiss", received["proposals"][0])
    decide(desk, "accept", received["proposals"][1])
    desk.set_clock("09:30")
    assert weather(desk)["proposals"] == []
    assert len(desk.http.get(desk.path(0)).json()["day"]["winds"]) == 12
    later = metar(FOG, "121430"), metar(FOG, "121430", "CYPM")
    assert len(paste(desk, *later)["weather"]["proposals"]) == 1
    desk.send(0, "request_added", request=CALL)
    assert {proposal["airport"] for proposal in weather(desk)["proposals"]} == {"CYPM", "CYQK"}


def test_tomorrow_is_planned_with_its_forecast_and_stays_open_to_another_fleet(desk):
    low_minima = aircraft("P2", min_ceiling_ft=200, fuel_cost_per_hour=9000)
    assert desk.http.put(
        "/api/standing",
        json=skies.day(aircraft(latest_start="10:00", max_duty_min=480), low_minima),
    ).is_success
    open_day(desk, aircraft("GONE"), low_minima)
    assert desk.http.post(desk.path(1, "/bookings"), json=TRIP).is_success
    desk.set_clock("18:50")
    low_all_day = taf("27010KT P6SM OVC003", "122340", "1300/1324")
    decide(desk, "accept", *paste(desk, low_all_day)["weather"]["proposals"])
    assert closures(desk) == [("19:00", "19:00", ["GONE"])]

    desk.beat("19:00")
    assert closures(desk, 1) == [("19:00", "19:00", ["P1"])]
    assert weather(desk, 1)["proposals"] == []
    first = desk.http.get(desk.path(1, "/plans/1")).json()
    assert [route["aircraft"] for route in first["routes"] if route["legs"]] == ["P2"]

    assert [desk.http.get(desk.path(n)).json()["under_way"] for n in (0, 1)] == [True, False]
    open_day(desk, aircraft("NEW"), days=1)
    [proposal] = weather(desk, 1)["proposals"]
    assert (closures(desk, 1), proposal["patients"]) == ([], ["R1"])


def test_a_routed_closure_reaches_each_day_with_the_aircraft_that_it_has(desk):
    open_day(desk, aircraft(), aircraft("P2"))
    open_day(desk, aircraft("P2"), days=1)
    until = f"{desk.today + DAY}T12:00"
    risk = {"id": "r", "type": "weather_risk", "airports": ["CYQK"], "until": until}
    risk |= {"probability": 0.3, "aircraft": ["P1", "P2"], "source": "taf"}
    lift = {"id": "l", "type": "airport_reopened", "airport": "CYQK", "source": "taf"}
    fuel = {"id": "f", "type": "airport_changed", "airport": "CYQK", "changes": {"fuel": True}}
    for event in (risk, risk, lift, fuel):
        assert len(desk.http.post("/api/events", json=event).json()["days"]) == 2
    assert [event["aircraft"] for event in desk.log(1) if event["id"] == "r"] == [["P2"]]
    open_day(desk, aircraft("P2"), days=1)
    assert {"r", "l", "f"} <= {event["id"] for event in desk.log(1)}


def test_runways_reach_seeded_days_events_and_calls(desk, replica, tmp_path, monkeypatch):
    (tmp_path / "runways.csv").write_text(RUNWAYS)
    known = replica(runways=tmp_path / "runways.csv").service.event_log.runways
    monkeypatch.setattr(desk.service.event_log, "runways", known)
    open_day(desk, aircraft(surfaces=["paved"]))
    assert all(a["runways"] for a in desk.http.get(desk.path(0)).json()["day"]["airports"])
    standing = desk.http.put("/api/standing", json=desk.http.get(desk.path(0, "/seeded")).json())
    assert [airport["runways"] for airport in standing.json()["airports"]] == [[], []]
    for path in ("/api/options", desk.path(0, "/options")):
        options = desk.http.post(path, json={"request": CALL}).json()
        assert [out["reason"] for out in options["ruled_out"]] == ["runway"]
    added = {"type": "request_added", "request": CALL}
    preview = desk.http.post(desk.path(0, "/preview"), json={"events": [added]}).json()
    desk.send(0, **added)
    for plan in (preview, desk.plan(0)):
        assert [entry["reason"] for entry in plan["unserved"]] == ["runway"]


def test_the_poller_shows_each_failure_keeps_to_the_limits_and_lifts_nothing(desk, replica):
    open_day(desk)
    with Feed() as feed:
        polling = replica(weather_url=feed.url, weather_apply="automatic")
        impatient = replica(weather_url=feed.url, weather_timeout_s=0.1)
        assert weather(desk)["feed"]["state"] == "off"

        def poll(time, answer=200, by=polling):
            """The requests that were made, and the state that is then shown."""
            feed.answer, feed.asked = answer, []
            for centre in (desk, polling, impatient):
                centre.set_clock(time)
            desk.portal.call(by.service.weather.poller.poll_if_due)
            return len(feed.asked), weather(polling)["feed"]["state"]

        feed.reports = [dated(desk, metar(FOG)), dated(desk, taf(GOOD))]
        assert poll("09:00") == (2, "ok")
        assert feed.asked == [(kind, ["CYQK", "CYQT"]) for kind in ("metar", "taf")]
        assert paste(polling, metar(FOG))["new"] == 0
        assert poll("09:01") == (0, "ok")
        assert poll("09:02", 204) == (2, "ok")
        assert poll("09:04", 500) == (2, "failing")
        assert poll("09:06", RUBBISH) == (2, "failing")
        assert poll("09:08", 429) == (1, "failing")
        assert poll("09:17") == (0, "failing")
        assert poll("09:18", NOTHING, impatient)[1] == "failing"
        assert weather(polling)["feed"]["message"] == "The weather feed gave no answer in 0.1 s."
        assert poll("09:20")[1] == "ok"
        assert (closures(desk), len(desk.log(0))) == ([("09:00", "10:10", None)], 1)


def test_the_nightly_job_fetches_the_forecast_for_an_airport_that_a_sheet_brings(desk, replica):
    assert desk.http.put("/api/standing", json=skies.day()).is_success
    desk.set_clock("19:00")
    with Feed() as feed:
        nightly = replica(weather_url=feed.url, weather_timeout_s=2.4)
        sheet = nightly.inbox / f"{desk.today + DAY}.csv"
        sheet.write_text("Id,Origin,Destination\nR1,CYHD,CYQT\n")
        feed.reports, feed.delay_s = [dated(desk, taf(FOG, "122340", "1300/1318", "CYHD"))], 0.85
        assert nightly.http.post(desk.path(1, "/nightly")).json()["status"] == "done"
    assert feed.asked == [("taf", ["CYHD", "CYQK", "CYQT"])]
    assert closures(desk, 1) == [("19:00", "13:00", None)]
    assert weather(nightly, 1)["feed"]["state"] == "slow"


def test_under_the_events_clock_reports_move_the_day_and_the_socket_says_so(server, date, tmp_path):
    server.seed(skies.day(date=date))
    socket = server.connect(date, heartbeat=True)
    before = socket.receive("status")["weather"]
    text = metar(FOG, f"{date[-2:]}1400")
    path = f"/api/days/{date}/weather"
    [proposal] = server.http.post(f"{path}/reports", json={"text": text}).json()["weather"][
        "proposals"
    ]
    assert socket.receive("status")["weather"] > before
    server.http.post(
        f"{path}/decisions", json={"decision": "accept", "proposals": [proposal["id"]]}
    )
    assert socket.plan(1)["as_of"][11:16] == "09:00"

    grib = skies.write_grib(tmp_path / "gfs", levels=[500]).read_bytes()
    received = server.http.post(f"{path}/reports", content=grib).json()
    assert (received["new"], "is not for" in received["problems"][0]["message"]) == (1, True)
    for rubbish in (b"", b"rubbish", grib[:-30]):
        assert server.http.post(f"{path}/reports", content=rubbish).status_code == 422
