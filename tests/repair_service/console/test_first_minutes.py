"""From an empty database, in Brisbane. It is Tuesday morning there, and still Monday in Toronto."""

import datetime as dt
import re

import pytest
from playwright.sync_api import expect

from tests.repair_service.console.windows import send
from tests.set_clock import ServerWithClock
from tests.worlds import aircraft, day, event, request

TODAY = "2031-01-07"
NOW = dt.datetime.fromisoformat(f"{TODAY}T06:30+10:00")


@pytest.fixture
def empty(tmp_path):
    with ServerWithClock(tmp_path, NOW) as running:
        yield running


def test_a_brisbane_desk_gets_to_its_first_plan_and_adds_an_airstrip_in_mid_call(empty, visit):
    console = visit("", at=empty, timezone_id="Australia/Brisbane")
    page = console.page
    expect(page.get_by_label("Time zone", exact=True)).to_have_value("Australia/Brisbane")
    page.get_by_label("Currency", exact=True).fill("aud")
    console.button("Save and go on").click()

    console.button("Add aircraft").click()
    expect(console.field("Airspeed, kt")).to_have_accessible_description(re.compile("knots"))
    rates = {f"{rate} an hour": "900" for rate in ("Fuel", "Charter", "Advanced", "Detention")}
    console.fill({"Aircraft id": "BNE-1", "Base": "YBBN", "Duty starts": "700"} | rates)
    console.fill({"Airspeed, kt": "260", "Stretchers": "1", "Seats, by stretchers used": "2"})
    console.fill({"Level of care": ("critical",)})
    console.submit("Add")
    page.get_by_role("link", name="Go on to the first plan").click()
    page.get_by_role("link", name="Plan today, Tue 7 Jan").click()
    console.button("Add request").click()
    console.fill({"Origin": "YROM", "Destination": "YBBN", "Request id": "R1"})
    console.submit("Add")
    console.button("Solve").click()
    expect(console.region("Plan")).to_contain_text(re.compile(r"A\$[\d,]+.*1 of 1"))
    page.get_by_role("link", name="Live").click()
    expect(page.locator(".top")).to_contain_text(re.compile("Tue 07 Jan 2031.*06:30 AEST"))
    assert empty.http.get("/api/nightly").json()["today"] == TODAY

    page.get_by_role("button", name="Emergent call").click()
    console.fill({"Destination": "YBBN", "Note": "crush injury", "Request id": "E1"})
    console.field("Origin").fill("Qx Mine")
    page.get_by_role("option", name="Add an airstrip").click()
    console.fill({"Latitude": "south 26 30.6", "Longitude": "150 15"})
    console.field("Longitude").press("Enter")
    expect(console.field("Longitude")).to_have_accessible_description(re.compile("E or W"))
    console.fill({"Longitude": "15015E"})
    console.field("Longitude").press("Enter")
    expect(console.field("Origin")).to_have_value("QXMINE")
    console.field("Origin").press("Enter")
    console.submit("Send BNE-1")

    added, call = empty.http.get(f"/api/days/{TODAY}/events").json()
    assert added["airport"] == added["airport"] | {"name": "Qx Mine", "lat": -26.51, "lon": 150.25}
    assert (call["request"]["origin"], call["request"]["note"]) == ("QXMINE", "crush injury")

    page.get_by_role("link", name="Day report").click()
    expect(console.region("Response and lateness")).to_contain_text(re.compile(r"Emergent1 of 1\d"))
    expect(console.region("Duty hours")).to_contain_text("BNE-107:00")

    page.get_by_role("button", name="administrator").click()
    page.get_by_role("link", name="Time zone, currency and fleet").click()
    page.get_by_label("Time zone", exact=True).fill("Pacific/Honolulu")
    console.button("Save").click()
    page.get_by_role("link", name="First plan").click()
    expect(page.get_by_role("link", name="Plan today, Mon 6 Jan")).to_be_visible()


def test_the_palette_knows_a_desks_words_and_offers_the_leg_that_is_due(server, visit, date):
    fleet = [aircraft("YQT-1"), aircraft("YTS-2", "F", start="08:10")]
    plan = server.seed(day([request(), request("R2", "F", "E")], fleet, date=date))
    first, other = (route["legs"][0]["id"] for route in plan["routes"])
    send(server, date, event("leg_departed", "08:10", leg=other))
    send(server, date, event("leg_arrived", "09:45", leg=first))
    console = visit(date)
    expect(console.region("Summary")).to_be_visible()
    console.page.keyboard.press("r")
    search, best = console.field("What happened?"), console.form.locator(".menu button").first

    for words, title in {
        "breakdown": "out of service",
        "AOG": "out of service",
        "fog": "weather",
        "late": "Delay an aircraft",
        "delay": "Delay an aircraft",
        "ETA": "New estimate",
        "yqt1": "Show YQT-1",
        "YQT-1 is late": "YQT-1: Delay an aircraft",
        "landed": "Report a landing",
    }.items():
        search.fill(words)
        expect(best).to_contain_text(title)
    search.press("Enter")
    expect(console.field("Leg").locator("option").nth(1)).to_have_text(re.compile("YTS-2.*Overdue"))

    console.page.keyboard.press("Escape")
    console.page.keyboard.press("r")
    search.fill("yts-2 landed")
    search.press("Enter")
    expect(console.field("Leg")).to_have_value(other)


def test_every_view_survives_a_reload_and_back(server, visit, date):
    server.seed(day([request("R 1&2")], date=date))
    send(server, date, event("aircraft_delayed", "07:00", aircraft="P1", until="09:00"))
    console = visit(date)
    page, details = console.page, console.region("Request R 1&2")
    page.get_by_role("button", name="Version 1").click()
    expect(console.region("Summary")).to_contain_text("Old version 1")
    console.row("R 1&2").get_by_role("button", name="R 1&2").click()
    page.get_by_role("link", name="Planning").click()
    page.get_by_role("button", name="Wind and rules").click()

    page.reload()
    expect(page.get_by_text("minutes on the ground between two flights")).to_be_visible()
    page.go_back()
    expect(console.row("R 1&2")).to_be_visible()
    page.go_back()
    page.reload()
    expect(details).to_be_visible()
    expect(console.region("Summary")).to_contain_text("Old version 1")
    page.go_back()
    expect(details).to_have_count(0)
    page.go_back()
    expect(console.region("Summary")).not_to_contain_text("Old version")
    assert "token" not in page.url
