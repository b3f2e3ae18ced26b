import pytest

from tests import worlds


@pytest.fixture
def bookings(date):
    return f"/api/days/{date}/bookings"


def flying(plan):
    return {p for route in plan["routes"] for leg in route["legs"] for p in leg["patients"]}


def test_bookings_wait_for_their_day_and_twins_are_two_patients(server, date, bookings):
    trip = {"origin": "yrl", "destination": "yqt"}
    for _ in range(2):
        assert server.http.post(bookings, json=trip).json()["status"] == "booked"
    assert len(server.http.get(f"/api/days/{date}/draft").json()["requests"]) == 2
    assert server.http.get(f"/api/days/{date}/plan").status_code == 404


def test_a_booking_replans_a_day_that_has_no_events_and_leaves_it_open(server, day, date, bookings):
    server.seed(day)
    planner = server.connect(date)
    planner.plan()
    server.http.post(bookings, json=worlds.request("B/1"))
    assert flying(planner.plan()) == {"R1", "B/1"}
    assert server.http.delete(f"{bookings}/B/1").status_code == 204
    assert flying(planner.plan()) == {"R1"}
    assert server.http.get(f"/api/days/{date}/events").json() == []


def test_once_a_day_has_events_a_booking_becomes_one(server, day, date, bookings):
    server.seed(day)
    server.connect(date).report(
        worlds.event("aircraft_delayed", "06:00", aircraft="P1", until="08:10")
    )
    server.http.post(bookings, json=worlds.request("B1"))
    server.http.put(f"{bookings}/B1", json=worlds.request("B1", escorts=1))
    server.http.delete(f"{bookings}/B1")
    log = server.http.get(f"/api/days/{date}/events").json()
    assert [event["type"] for event in log[1:]] == [
        "request_added",
        "request_changed",
        "request_cancelled",
    ]
    assert log[2]["changes"] == {"escorts": 1}


def test_a_refused_withdrawal_keeps_the_booking(server, day, date, bookings):
    server.seed(day)
    server.http.post(bookings, json=worlds.request("B1", "A", "B"))
    dispatcher = server.connect(date)
    dispatcher.report(worlds.event("aircraft_delayed", "18:00", aircraft="P1", until="19:00"))
    dispatcher.plan(1)
    assert server.http.delete(f"{bookings}/B1").status_code == 422
    assert [booking["status"] for booking in server.http.get(bookings).json()] == ["planned"]


def test_a_booking_never_takes_another_patients_place(server, day, bookings):
    server.seed(day)
    assert server.http.post(bookings, json=worlds.request("R1", "D", "E")).status_code == 409
    assert server.http.get(bookings).json() == []


def test_a_booking_that_a_seeded_day_lacks_shows_as_left_out(server, day, bookings):
    server.http.post(bookings, json=worlds.request("B1", "YRL", "YQT"))
    server.seed(day)
    assert [booking["status"] for booking in server.http.get(bookings).json()] == ["left_out"]


@pytest.mark.parametrize("stage", ["unplanned", "seeded", "under way"])
def test_a_booking_is_found_by_any_spelling_of_its_id(server, day, date, bookings, stage):
    first, other = "Caf\u00e9", "Cafe\u0301"
    if stage != "unplanned":
        server.seed(day)
    if stage == "under way":
        server.connect(date).report(worlds.event("rules_changed", "06:00", changes={}))
    trip = {"origin": "YRL", "destination": "YQT"}
    server.http.post(bookings, json=trip | {"id": first})

    assert server.http.post(bookings, json=trip | {"id": other, "escorts": 1}).status_code == 409
    changed = server.http.put(f"{bookings}/{other}", json=trip | {"id": first, "escorts": 1})
    assert changed.json()["request"]["escorts"] == 1
    assert [each["request"]["id"] for each in server.http.get(bookings).json()] == [first]
    assert server.http.delete(f"{bookings}/{other}").status_code == 204
    assert server.http.get(bookings).json() == []
