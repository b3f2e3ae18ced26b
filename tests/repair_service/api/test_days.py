"""Seeding and reading days over HTTP, on a real server."""

import pytest

from tests import worlds
from tests.worlds import event, request


def post(server, date, document):
    return server.http.post(f"/api/days/{date}/events", json=document)


def test_seeding_again_replaces_the_day_and_versions_keep_rising(server, day, date):
    first = server.seed(day)
    watcher = server.connect(date)
    assert watcher.plan() == first

    second = server.seed(day | {"requests": []})

    assert second["version"] > first["version"]
    assert (second["routes"], second["solve"]["objective"]) == ([], 0)
    assert watcher.plan() == second
    assert server.http.get(f"/api/days/{date}/plans/{first['version']}").json() == first
    summaries = server.http.get(f"/api/days/{date}/plans").json()
    assert [summary["cost"] for summary in summaries if summary["final"]] == [4500, 0]


def test_a_day_with_events_cannot_be_seeded_again(server, day, date):
    server.seed(day)
    post(server, date, event("request_cancelled", "07:00", request="R1"))

    assert server.http.put(f"/api/days/{date}", json=day).status_code == 409


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"requests": [request(origin="CYTQQ")]}, "requests[0].origin"),
        ({"colour": "red"}, "colour"),
        ({"date": "2029-01-01"}, "date"),
    ],
)
def test_a_bad_day_is_refused_by_name_and_changes_nothing(server, day, date, changes, field):
    seeded = server.seed(day)

    response = server.http.put(f"/api/days/{date}", json=day | changes)

    assert (response.status_code, response.json()["errors"][0]["field"]) == (422, field)
    assert server.http.get(f"/api/days/{date}/plan").json() == seeded


@pytest.mark.parametrize("part", ["", "/seeded", "/plan", "/plans", "/plans/1", "/events"])
def test_an_unseeded_day_is_not_found(server, date, part):
    response = server.http.get(f"/api/days/{date}{part}")

    assert (response.status_code, date in response.json()["errors"][0]["message"]) == (404, True)


def test_the_log_names_senders_and_retractions(server, day, date):
    server.seed(day)
    post(server, date, {"id": "oops", "type": "request_cancelled", "request": "R1"})
    post(server, date, event("event_retracted", "07:00", id="undo", event="oops"))

    mistake, retraction = server.http.get(f"/api/days/{date}/events").json()

    assert (mistake["seq"], mistake["request"], mistake["retracted_by"]) == (1, "R1", "undo")
    assert (retraction["at"], retraction["sender"]) == (f"{date}T07:00:00-05:00", "administrator")
    assert server.http.get(f"/api/days/{date}/events?after=1").json() == [retraction]


def test_the_day_can_be_read_as_it_stands_and_as_seeded(server, date):
    server.seed(worlds.day([request("R1"), request("R2")], date=date))
    post(server, date, event("request_cancelled", "07:00", request="R1"))
    post(server, date, event("request_pinned", "07:00", request="R2", aircraft="P1"))

    now = server.http.get(f"/api/days/{date}").json()
    seeded = server.http.get(f"/api/days/{date}/seeded").json()

    assert [r["id"] for r in now["day"]["requests"]] == ["R2"]
    assert (now["seq"], now["cancelled"][0]["id"], now["pins"]) == (2, "R1", {"R2": "P1"})
    assert [r["id"] for r in seeded["requests"]] == ["R1", "R2"]
    assert {d["date"]: d["seq"] for d in server.http.get("/api/days").json()}[date] == 2


def test_a_day_read_back_seeds_the_same_plan(server, day, date):
    first = server.seed(day)

    again = server.seed(server.http.get(f"/api/days/{date}/seeded").json())

    assert again["routes"] == first["routes"]
