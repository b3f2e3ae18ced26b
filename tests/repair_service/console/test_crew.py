"""A crew's phone, beside the desk's console."""

import datetime as dt
import re

import pytest
from playwright.sync_api import expect

from tests.repair_service.console.windows import Console, send
from tests.set_clock import ServerWithClock
from tests.worlds import AIRPORTS, DATE, aircraft, day, request

PHONE = {"viewport": {"width": 390, "height": 844}, "timezone_id": "Asia/Tokyo"}


def at(time):
    return dt.datetime.fromisoformat(f"{DATE}T{time}-05:00")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with ServerWithClock(tmp_path_factory.mktemp("crew"), at("07:00")) as running:
        running.seed(day())
        yield running


def press(phone, name):
    phone.button(name).click()
    phone.button("Send").click()


def test_a_delay_reaches_a_phone_whose_reports_outlast_a_lost_signal(server, visit, browser):
    desk = visit(DATE)
    delay = {"id": "late", "type": "aircraft_delayed", "aircraft": "P1", "until": "09:00"}
    desk.region("Timeline").get_by_text("P1", exact=True).first.click()
    desk.button("Make a link").click()
    expect(desk.page.get_by_text("shown only this once")).to_be_in_viewport()
    link = desk.page.get_by_label("The crew's link", exact=True).input_value()
    watcher = visit(DATE)
    lines = watcher.region("To tell").get_by_role("listitem")

    with browser.new_context(**PHONE) as context:
        phone, faults = Console(context.new_page()), []
        context.on("weberror", lambda error: faults.append(error.error.stack))
        status = phone.page.get_by_role("status").first
        # The phone's own clock is months from the service's.
        phone.page.goto(link)
        expect(phone.page.locator(".leg").first).to_contain_text("08:00")

        send(server, DATE, delay)
        phone.page.evaluate("dispatchEvent(new Event('online'))")
        expect(lines).to_contain_text(["Crew of P1", "R1"])
        expect(phone.region("What changed")).to_contain_text(re.compile("Now.*09:00.*Was.*08:00"))
        press(phone, "Got it")
        expect(lines).to_have_text([re.compile("Hospitals of R1")])
        expect(phone.region("What changed")).to_have_count(0)

        server.set_clock(at("09:05"))
        phone.page.evaluate("navigator.serviceWorker.ready.then(() => {})")
        phone.page.reload()
        expect(phone.page.get_by_role("banner")).to_contain_text("09:05")
        server.kill()
        press(phone, "Off")
        phone.page.reload()
        expect(status).to_contain_text(re.compile("Out of date.*Not sent yet: Off from A, 09:05"))

        server.set_clock(at("09:30"))
        server.start(ready=False)
        phone.page.reload()
        expect(phone.page.get_by_role("banner")).to_contain_text("09:30")
        expect(status).to_be_empty()
        log = server.http.get(f"/api/days/{DATE}/events").json()
        assert [(e["type"], e["at"][11:16]) for e in log if e["sender"] == "crew of P1"] == [
            ("told", "07:00"),
            ("leg_departed", "09:05"),
        ]

        phone.button("On").click()
        for _ in range(2):
            phone.button("\N{MINUS SIGN}15 min").click()
        phone.button("Send").click()
        expect(status).to_contain_text(re.compile("Refused: On at B, 09:00.*leave at 09:05"))
        assert phone.api_names() == []

        assert server.http.delete("/api/crew-links/P1").is_success
        phone.page.reload()
        expect(status).to_contain_text("This link does not work")
        expect(phone.page.locator(".leg")).to_have_count(0)
        assert not faults
    assert link.split("#")[1] not in server.log


def test_a_token_made_in_the_console_signs_its_owner_in(server, visit):
    desk = visit(DATE)
    desk.button("administrator").click()
    desk.button("Tokens").click()
    desk.fill({"Name": "night desk", "Role": ("Planner",)})
    desk.button("Create token").click()

    token = desk.field("The token of night desk").input_value()

    me = server.http.get("/api/me", headers={"Authorization": f"Bearer {token}"})
    assert me.json() == {"name": "night desk", "role": "planner"}


def test_a_crew_sees_its_fuel_stops_and_each_doubt_beside_its_leg(server, browser):
    runways = [{"length_ft": 5000, "surface": "paved"}]
    airports = [
        AIRPORTS[0] | {"runways": runways},
        AIRPORTS[1] | {"fuel": True, "runways": runways},
    ]
    fleet = [aircraft("P9", max_leg_nm=150, min_runway_ft=3000)]
    trips = [request("R9", "A", "C")]
    server.seed(day(trips, fleet, date="2027-01-13", airports=[*airports, AIRPORTS[2]]))
    link = server.http.post("/api/crew-links", json={"aircraft": "P9"}).json()

    with browser.new_context(**PHONE) as context:
        phone = context.new_page()
        phone.goto(f"{server.url}/crew#{link['token']}")

        expect(phone.locator(".leg .load > span")).to_have_text(
            ["R9 · Fuel stop", "R9", "Empty · Fuel stop", "Empty"]
        )
        expect(phone.locator(".leg").nth(1)).to_contain_text("C, whose runways are not known")
