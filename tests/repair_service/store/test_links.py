"""Tomorrow follows today, in a real service on both databases. P1 takes R1 from 08:00 to 11:30."""

import json
import subprocess
import sys

import pytest

from repair_service.operations.archive import archive
from repair_service.store import links
from tests import worlds
from tests.centre import DAY
from tests.servers import ROOT, Server
from tests.worlds import aircraft, request

LINK = ("previous_day_changed", "(previous day)")


def senders(desk, days):
    return [(event["type"], event["sender"]) for event in desk.log(days)]


def test_an_ordinary_day_gets_no_event(desk):
    desk.seed(0)
    desk.seed(1)
    desk.send(0, "aircraft_delayed", aircraft="P1", until="09:00")
    assert (desk.log(1), desk.plan(1)["version"]) == ([], 1)


def test_a_breakdown_and_its_mending_pass_down_the_chain_and_over_gaps(desk, replicas):
    for days in (0, 1, 4):
        desk.seed(days)
    replicas[1].send(0, "aircraft_unavailable", aircraft="P1")
    desk.send(0, "wind_changed", wind={"from_deg": 0, "speed_kt": 5})
    assert [(desk.flying(days), senders(desk, days)) for days in (1, 4)] == [(set(), [LINK])] * 2
    assert "P1" in desk.plan(1)["changes"]["summary"]

    desk.send(0, "aircraft_available", aircraft="P1")
    assert [desk.flying(days) for days in (1, 4)] == [{"R1"}] * 2


def test_a_day_that_has_only_followed_can_be_seeded_again_in_every_way(desk):
    fleet = [aircraft(), aircraft("SPARE", "D")]
    desk.seed(0)
    desk.seed(1, fleet=fleet)
    # With no wait for today's repair, which the answer must allow for even so.
    breakdown = {"id": "e", "type": "aircraft_unavailable", "aircraft": "P1"}
    desk.http.post(desk.path(0, "/events"), json=breakdown)

    plan = desk.seed(1, fleet=fleet)
    assert [route["aircraft"] for route in plan["routes"] if route["legs"]] == ["SPARE"]
    sheet = "ID,Origin,Destination\nS1,B,C\n"
    assert desk.http.put(desk.path(1, "/sheets"), content=sheet).is_success
    desk.http.post(desk.path(1, "/bookings"), json=request("B1"))
    desk.http.post(desk.path(1, "/nightly"))
    assert (desk.flying(1), senders(desk, 1)) == ({"S1", "B1"}, [LINK])

    desk.send(1, "aircraft_locked", aircraft="SPARE")
    day = worlds.day(date=str(desk.today + DAY))
    assert desk.http.put(desk.path(1), json=day).status_code == 409


def test_the_nightly_job_leaves_a_grounded_aircraft_where_it_broke_down(desk):
    day = worlds.sample_day("cases/nightly-forgets-aircraft") | {"date": str(desk.today)}
    [breakdown] = worlds.sample_events("cases/nightly-forgets-aircraft")
    desk.http.put("/api/standing", json=day)
    desk.http.put(desk.path(0), json=day)
    desk.set_clock(breakdown["at"])
    desk.send(0, **breakdown)
    desk.http.post(desk.path(1, "/bookings"), json=request("B1", "CYQT", "CYHD"))

    desk.http.post(desk.path(1, "/nightly"))

    tomorrow = desk.http.get(desk.path(1)).json()
    assert (tomorrow["unavailable"], tomorrow["duties"]["A"]["airport"]) == (["A"], "CYQK")
    assert (desk.flying(1), desk.plan(1)["version"]) == (set(), 1)
    desk.send(1, "aircraft_available", aircraft="A")
    assert desk.plan(1)["routes"][0]["legs"][0]["from"] == "CYQK"


def test_the_standing_fleet_keeps_shifts_and_a_stranded_crew_flies_on_after_its_rest(desk):
    shifts = [
        aircraft("day", airframe="P", crew="Red", max_duty_min=600, start_airport="B"),
        aircraft("night", airframe="P", crew="Blue", start="20:00", may_end_away=True),
    ]
    kept = desk.http.put("/api/standing", json=worlds.day(fleet=shifts)).json()["aircraft"]
    assert [
        (a["crew"], a["max_duty_min"], a["may_end_away"], a["start_airport"]) for a in kept
    ] == [
        ("Red", 600, False, None),
        ("Blue", None, True, None),
    ]
    desk.seed(0, [request(dropoff_before="12:00")], shifts)
    desk.set_clock("08:30")
    desk.send(0, "aircraft_delayed", aircraft="day", until="23:00")
    desk.http.post(desk.path(1, "/nightly"))

    routes = {route["aircraft"]: route["legs"] for route in desk.plan(1)["routes"]}
    assert [(leg["from"], leg["to"]) for leg in routes["day"]] == [("C", "A")]
    assert desk.http.get(desk.path(0)).json()["unavailable"] == ["night"]


def test_a_takeoff_that_nobody_reported_takes_the_airframe_from_yesterdays_crew(desk):
    desk.seed(0, [], [aircraft("night", airframe="P", start="23:00", max_duty_min=900)])
    desk.seed(1, fleet=[aircraft("day", airframe="P")])
    desk.set_clock("08:05", days=1)

    desk.send(0, "request_added", request=request("E", "A", "B", priority="emergent"))

    assert senders(desk, 0)[-1] == ("airframe_taken_over", "(next day)")
    history = [
        desk.http.get(desk.path(0, f"/plans/{v}")).json() for v in (2, desk.plan(0)["version"])
    ]
    assert [route["legs"] for plan in history for route in plan["routes"] if route["legs"]] == []


def test_a_closure_and_a_known_outage_that_last_past_midnight_reach_the_nightly_plan(desk):
    desk.seed(0)
    until = f"{desk.today + DAY}T10:00"
    desk.send(0, "weather_delay", airports=["YQT"], until=until)
    desk.send(0, "aircraft_unavailable", aircraft="P1", until=until, **{"from": "19:00"})
    desk.http.post(desk.path(1, "/nightly"))
    tomorrow = desk.http.get(desk.path(1)).json()
    [closure], [outage] = tomorrow["day"]["closures"], tomorrow["outages"]["P1"]
    assert (closure["airport"], closure["until"][:16], outage["until"][:16]) == (
        "CYQT",
        until,
        until,
    )


def test_a_fault_in_linking_does_not_keep_a_plan_from_its_crews(desk, monkeypatch, caplog):
    desk.seed(0)
    desk.seed(1)
    with monkeypatch.context() as patched:
        patched.setattr(links, "takeovers", lambda *_: 1 / 0)
        desk.send(0, "aircraft_unavailable", aircraft="P1")
    assert (desk.flying(0), "plan not passed on" in caplog.text) == (set(), True)
    desk.send(0, "aircraft_locked", aircraft="P1")
    assert desk.flying(1) == set()


@pytest.mark.parametrize("replicas", ["sqlite"], indirect=True)
def test_a_day_replays_from_its_own_archive_alone(desk, tmp_path):
    fleet = [aircraft(), aircraft("P2", "C", stretchers=1), aircraft("P3", "F")]
    work = [request(), request("R2", "B", "A", stretchers=2), request("R3", "D", "E")]
    desk.seed(0)
    desk.send(0, "aircraft_unavailable", aircraft="P1")
    desk.seed(1, work, fleet, rules={"change_cost": 40_000})
    desk.send(1, "request_added", request=request("R4", "E", "F"))

    date = desk.today + DAY
    archive(desk.service.database, desk.service.clock, tmp_path, date, date)
    files = [tmp_path / f"{date}{suffix}" for suffix in (".json", ".events.jsonl")]
    command = [sys.executable, "-m", "repair_service", "replay", *files, "--json"]
    replayed = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout

    plans = [json.loads(line) for line in replayed.splitlines()]
    assert [(plan["version"], plan["seq"]) for plan in plans] == [(1, 1), (1, 1), (2, 2)]
    assert plans[-1]["routes"] == desk.plan(1)["routes"]


def test_a_service_killed_before_the_repair_passes_the_change_on_once_it_is_back(tmp_path):
    dates = ["2027-01-12", "2027-01-13"]
    with Server(tmp_path) as server:
        for date in dates:
            server.seed(worlds.day(date=date))
        server.solver().suspend()
        breakdown = worlds.event("aircraft_unavailable", "07:00", aircraft="P1")
        assert server.http.post(f"/api/days/{dates[0]}/events", json=breakdown).is_success
        server.kill()
        server.solver().kill()
        server.start()

        assert server.connect(dates[1]).plan(1)["unserved"][0]["request"] == "R1"
        assert len(server.http.get(f"/api/days/{dates[1]}/events").json()) == 1
