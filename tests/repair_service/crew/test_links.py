"""What a crew's link shows and may send. `access/test_access.py` tries it on every route."""

import datetime as dt

import pytest

from tests.servers import bearer
from tests.worlds import aircraft, day, request


class Link:
    def __init__(self, desk, id):
        self.http = desk.http
        self.http.delete(f"/api/crew-links/{id}")
        token = self.http.post("/api/crew-links", json={"aircraft": id}).json()["token"]
        self.headers = bearer(token)

    def look(self):
        return self.http.get("/api/crew", headers=self.headers)

    def send(self, date, **event):
        event = {"id": repr(event)[:120]} | event
        return self.http.post(f"/api/crew/days/{date}/events", json=event, headers=self.headers)


def seed(desk, date, trips, fleet):
    response = desk.http.put(f"/api/days/{date}", json=day(trips, fleet, date=str(date)))
    assert response.is_success, response.text
    return {route["aircraft"]: route["legs"] for route in response.json()["routes"]}


def repair(desk, date, **event):
    sent = desk.http.post(f"/api/days/{date}/events", json={"id": event["type"]} | event)
    assert sent.is_success, sent.text
    # The report waits for the repair.
    desk.http.get(f"/api/days/{date}/report")


@pytest.fixture
def legs(desk, date):
    trips = [request("R1", "A", "B"), request("R2", "F", "E", note="Mrs Example")]
    return seed(desk, date, trips, [aircraft("P1"), aircraft("P2", "F")])


def test_a_link_shows_no_other_aircraft_even_one_that_took_its_patient(desk, date, legs):
    link = Link(desk, "P1")
    [duty] = [duty for duty in link.look().json()["duties"] if duty["date"] == date]
    assert (duty["legs"], [each["id"] for each in duty["patients"]]) == (legs["P1"], ["R1"])

    repair(desk, date, type="request_pinned", request="R1", aircraft="P2")

    page = link.look()
    assert "with another patient" in page.json()["duties"][0]["change"]["was"]
    for foreign in ('"P2', " P2", "R1", "R2", "Example", legs["P2"][0]["id"]):
        assert foreign not in page.text


def test_a_link_reports_for_itself_alone_and_once_and_the_log_names_it(desk, date, legs):
    link, own, other = Link(desk, "P1"), legs["P1"][0]["id"], legs["P2"][0]["id"]
    desk.set_clock("08:10")
    refused = [
        {"type": "told", "version": 1},
        {"type": "told", "version": 1, "aircraft": "P2"},
        {"type": "told", "version": 1, "request": "R1"},
        {"type": "leg_departed", "leg": other},
        {"type": "leg_departed", "leg": "nothing"},
        {"type": "leg_departed", "leg": own, "patients": ["R2"]},
        {"type": "leg_arrived", "leg": other},
        {"type": "leg_estimated", "leg": other, "landing": "09:00"},
        {"type": "aircraft_unavailable", "aircraft": "P1"},
        {"type": ["told"]},
    ]
    taken = [
        {"type": "told", "version": 1, "aircraft": "P1"},
        {"type": "leg_departed", "leg": own, "at": "08:02"},
        {"type": "leg_estimated", "leg": own, "landing": "09:00"},
        {"type": "leg_arrived", "leg": own},
    ]

    assert {link.send(date, **event).status_code for event in refused} == {403}
    assert {link.send(date, **event).status_code for event in taken * 2} == {200}

    log = desk.http.get(f"/api/days/{date}/events").json()
    assert [e["type"] for e in log if e["sender"] == "crew of P1"] == [e["type"] for e in taken]


def test_a_link_follows_its_aircraft_across_midnight_and_into_the_next_day(desk, date):
    first, second = (dt.date.fromisoformat(date) + dt.timedelta(days=n) for n in (0, 1))
    night = [aircraft("N1", start="23:00")]
    last_leg = seed(desk, first, [request()], night)["N1"][-1]
    seed(desk, second, [request("R7")], night)
    link = Link(desk, "N1")

    def dates_at(time):
        desk.today = second
        desk.set_clock(time)
        return [duty["date"] for duty in link.look().json()["duties"]]

    assert dates_at("02:40") == [str(first), str(second)]
    assert link.send(first, type="leg_arrived", leg=last_leg["id"]).is_success
    assert dates_at("18:00") == [str(second)]


def test_an_aircraft_has_one_link_until_it_is_revoked_whatever_its_id(desk):
    link = Link(desk, "Air 7/N")
    assert desk.http.post("/api/crew-links", json={"aircraft": "Air 7/N"}).status_code == 409
    assert "Air 7/N" in [each["aircraft"] for each in desk.http.get("/api/tokens").json()]
    assert link.look().json()["duties"] == []

    renewed = Link(desk, "Air 7/N")

    assert (link.look().status_code, renewed.look().status_code) == (401, 200)
