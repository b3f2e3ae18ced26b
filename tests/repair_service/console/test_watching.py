"""What a planner sees."""

import re
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from repair_service.access import tokens
from repair_service.store.opening import open_database
from tests.repair_service.console.windows import send
from tests.servers import Server, eventually
from tests.worlds import aircraft, closure, day, event, request

MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>'


def test_legs_read_as_flown_airborne_or_planned_and_idle_aircraft_fold_away(server, visit, date):
    fleet = [aircraft(), aircraft("P2", "F"), aircraft("P3", "F")]
    server.seed(day(fleet=fleet, date=date, closures=[closure("E", "09:00", "10:00")]))
    send(server, date, event("aircraft_diverted", "09:30", aircraft="P3", until="11:00"))
    console = visit(date)
    timeline, chart = console.region("Timeline"), console.region("Map")

    for look in ("flown.ferry", "airborne.loaded", "planned.ferry", "diversion.moved", "closure"):
        expect(timeline.locator(f".vis-item.{look}")).to_be_visible()
    expect(console.page.locator(".clock")).to_contain_text("09:30 EST")
    expect(console.row("R1")).to_contain_text(re.compile(r"Assumed on board.*P1\s*09:10\?09:50"))
    expect(chart.get_by_title("P1 to C: R1")).to_be_visible()
    expect(chart.get_by_text("E closed")).to_be_visible()
    expect(chart.locator("path.lakes").first).to_be_attached()
    expect(chart).to_contain_text("Natural Earth")

    expect(timeline.get_by_title("P2", exact=True)).to_have_count(0)
    console.button("1 idle aircraft").click()
    expect(timeline.get_by_title("P2", exact=True)).to_be_visible()

    timeline.locator(".vis-item.loaded").click()
    expect(console.page.locator(".details")).to_contain_text("Assumed airborne")
    console.row("R1").get_by_role("button", name="P1").click()
    expect(timeline.locator(".vis-item.marked")).to_have_count(3)
    expect(chart.locator("path.marked")).to_have_count(3)
    expect(console.row("R1")).to_contain_class("marked")


def test_forty_rows_scroll_and_none_is_drawn_over_another(server, visit, date):
    server.seed(day([], [aircraft(f"P{number}") for number in range(40)], date=date))
    console = visit(date)
    rows = console.page.locator(".vis-label")
    expect(rows).to_have_count(40)

    def apart(things):
        tops = things.evaluate_all("all => all.map((it) => it.getBoundingClientRect().top)")
        return len(tops) > 5 and all(b - a > 20 for a, b in pairwise(sorted(tops)))

    eventually(lambda: apart(rows) and apart(console.page.locator(".vis-item.duty:visible")))
    rows.last.click()
    expect(console.page.locator(".vis-label.marked")).to_be_in_viewport()


def test_a_time_is_also_given_in_the_airports_zone_and_requests_are_found_by_town(
    server, visit, date
):
    trips = [request("R1", "CYQT", "CYYC"), request("R2", "CYQT", "CYQK")]
    fleet = [aircraft("P1", "CYQT", airspeed_kt=400, stretchers=1)]
    server.seed(day(trips, fleet, date=date, timezone="UTC", airports=[]))
    console = visit(date)
    expect(console.row("R2")).to_be_visible()

    console.page.keyboard.press("/")
    console.page.keyboard.type("calgary")

    expect(console.row("R2")).to_have_count(0)
    pickup = console.row("R1").locator("time").first.inner_text()
    utc, local = re.findall(r"(\d\d):\d\d", pickup)
    assert int(utc) - int(local) in (4, 5) and "local" in pickup


def test_markup_in_a_note_or_an_id_shows_as_text(server, visit, date):
    plane, patient = "<i>P1</i>", "<u>R1</u>"
    server.seed(day([request(patient, note=MARKUP)], [aircraft(plane)], date=date))
    plan = send(server, date, event("request_pinned", "09:30", request=patient, aircraft=plane))
    console = visit(date)
    console.shows_version(plan["version"])

    expect(console.region("History")).to_contain_text(f"{patient} pinned to {plane}")
    expect(console.region("Timeline").locator(".vis-item.loaded")).to_contain_text(patient)
    expect(console.region("Timeline").locator(".vis-label")).to_contain_text(plane)
    expect(console.region("Map")).to_contain_text(plane)
    console.row(patient).click(position={"x": 3, "y": 3})
    expect(console.region(f"Request {patient}")).to_contain_text(MARKUP)
    expect(console.page.locator("main img, main u")).to_have_count(0)


def test_a_viewer_signs_in_cannot_report_and_is_signed_out_when_revoked(server, visit, day, date):
    server.seed(day)
    with open_database(server.settings["db"]) as database, database.write() as connection:
        token = tokens.create(connection, "wall screen", "viewer")
    console = visit(date, token="wrong")
    expect(console.page.get_by_role("alert")).to_contain_text("That token is wrong")
    assert "token" not in console.page.url

    console.page.get_by_label("Token").fill(token)
    console.button("Sign in").click()
    console.row("R1").get_by_role("button", name="P1").click()
    console.page.keyboard.press("e")
    expect(console.region("Aircraft P1")).to_be_visible()
    for name in ("Emergent call", "Report", "Delay"):
        expect(console.button(name)).to_have_count(0)

    administrator = visit(date)
    for name in ("administrator", "Tokens", "Revoke wall screen", "Really revoke? wall screen"):
        administrator.button(name).click()
    expect(console.button("Sign in")).to_be_visible()


def test_a_page_recovers_from_a_restart_and_keeps_what_was_typed(visit, tmp_path, day, date):
    with Server(tmp_path) as server:
        server.seed(day)
        console = visit(date, at=server)
        console.shows_version(1)
        console.page.keyboard.press("w")
        console.fill({"Airports": "C", "Until": "1200"})
        banners = console.page.locator(".banners")

        server.kill()
        expect(banners).to_contain_text("Connection lost")
        console.button("Send now").click()
        expect(console.form).to_contain_text("The service did not answer")

        server.start()
        expect(banners).to_be_empty()
        server.solver().suspend()
        try:
            console.submit("Send now")
            expect(banners).to_contain_text("The plan is behind the events")
        finally:
            server.solver().resume()
        expect(console.region("What changed")).to_contain_text("C closed until 12:00")
        expect(banners).to_be_empty()

        # Where events drive the clock, now is the time of the latest.
        send(server, date, event("aircraft_locked", "09:30", aircraft="P1"))
        now = visit("", at=server)
        expect(now.page.locator(".clock")).to_contain_text("09:30 EST")
        expect(now.region("Summary")).to_contain_text("1 on duty")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_no_serious_violation(server, visit, date, theme):
    late = request("R2", "E", "F", dropoff_before="10:00")
    urgent = request("R3", "C", "D", priority="urgent", dropoff_before="09:00")
    fleet, closures = [aircraft(phone="807 555 0101")], [closure("E", "07:00", "10:00")]
    server.seed(day([request(), late], fleet, date=date, closures=closures))
    send(
        server,
        date,
        event("request_added", "09:00", request=urgent),
        event("aircraft_delayed", "09:00", aircraft="P1", until="10:00"),
    )
    console = visit(date, color_scheme=theme)
    page, found = console.page, []

    def inspect(ready):
        expect(ready).to_be_visible()
        found.extend(console.inaccessible())

    expect(page.locator("html")).to_have_attribute("data-theme", theme)
    expect(console.region("Alarms")).to_be_visible()
    expect(console.button("Told P1")).to_be_visible()
    inspect(page.locator(".vis-item.leg").first)
    console.row("R2").get_by_role("button").click()
    page.keyboard.press("n")
    page.keyboard.press("Enter")
    page.keyboard.insert_text("Thunder")
    inspect(page.get_by_role("listbox"))
    page.get_by_role("link", name="Planning").click()
    inspect(console.row("R2"))
    page.get_by_role("link", name="Day report").click()
    expect(console.region("Plan")).to_have_count(0)
    inspect(console.row("P1").first)
    console.button("administrator").click()
    console.button("Sign out").click()
    inspect(console.button("Sign in"))
    assert not found


def test_the_api_reference_loads_from_the_service_alone(server, visit, date):
    page = visit(date, token="").page
    page.goto(f"{server.url}/docs")
    page.get_by_role("button", name="get /healthz").first.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("200")
