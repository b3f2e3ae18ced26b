"""Planning tomorrow. The standing fleet belongs to a whole service, so these have their own."""

import datetime as dt
import os
import re

import pytest
from playwright.sync_api import expect

from tests.servers import Server
from tests.worlds import AIRPORTS, aircraft, closure, day, request


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    inbox = tmp_path_factory.mktemp("inbox")
    with Server(tmp_path_factory.mktemp("planning"), inbox=inbox) as running:
        standing = {"timezone": "America/Toronto", "aircraft": [aircraft()], "airports": AIRPORTS}
        running.http.put("/api/standing", json=standing).raise_for_status()
        yield running


def tab(console, name):
    console.page.get_by_label("Parts of the day").get_by_role("button", name=name).click()


def test_a_day_is_not_solved_without_a_sheet_until_that_is_set_aside(visit, date):
    console = visit(date, "plan")
    expect(console.button("Solve")).to_be_enabled()

    console.upload("Ref,Sending,Receiving,Wheels up\nT1,B,C,1500\n")

    expect(console.button("Solve")).to_be_disabled()
    console.button("Set it aside").click()
    expect(console.button("Solve")).to_be_enabled()


def test_a_planner_maps_a_desks_own_words_once(server, visit, date):
    sheet = "Ref,Sending,Receiving,Wheels up,Called at,Acuity\nT1,Pine General,C,1500,0700,Code 4\n"
    console = visit(date, "plan")
    expect(console.button("Upload a sheet")).to_be_visible()
    console.upload(sheet)
    choice = console.page.get_by_label
    expect(choice("Read Acuity as")).to_have_value("Priority")
    expect(console.page.get_by_text("Needs a choice")).to_have_count(4)
    choice("Read Wheels up as").select_option("Pickup After")
    choice("Unit or zone of Wheels up").select_option("UTC")
    choice("Read Called at as").select_option(label="Nothing: dismiss it")
    choice("Read Code 4 as").select_option("emergent")
    choice("Read Pine General as").fill("B")
    choice("Read Pine General as").blur()
    console.button("Remember and read again").click()
    expect(console.page.get_by_text("Remembered", exact=True)).to_have_count(4)
    tab(console, "Requests")
    expect(console.row("T1")).to_contain_text(re.compile("10:00.*Emergent|Emergent.*10:00"))

    path = f"/api/days/{date}/sheets"
    assert server.http.post(path, content=sheet).json()["day"]["requests"][0]["origin"] == "B"
    tab(console, "Sheet")
    console.page.get_by_text("4 remembered words").click()
    console.button("Forget Called at").click()
    console.button("Really forget? Called at").click()
    expect(console.page.locator(".faults li")).to_contain_text(["Called at"])
    assert server.http.post(path, content=sheet).status_code == 422


def test_a_planner_uploads_edits_solves_downloads_and_prints(server, visit, date):
    console = visit(date)
    console.page.get_by_role("link", name="Plan this day").click()
    console.upload("id,Origin,Destination,Pickup After\nR1,B,C,\nR2,B,NOWHERE,\nR3,B,C,25:00\n")
    expect(console.page.locator(".faults li")).to_contain_text(["row 3, Dest", "row 4, Pickup"])
    console.upload("id,Origin,Destination\nR1,B,C\nR2,E,F\nR3,B,C\n")

    console.button("Remove request R3").click()
    console.button("Edit request R1").click()
    console.fill({"Pickup after": "1000", "Dropoff before": "0900"})
    console.button("Save").click()
    expect(console.field("Dropoff before")).to_have_accessible_description(re.compile("10:00"))
    console.fill({"Dropoff before": "1200"})
    console.submit("Save")
    tab(console, "Fleet")
    console.button("Add aircraft").click()
    console.fill({"Aircraft id": "P2", "Base": "F", "Fuel an hour": "1,500"})
    console.submit("Add")
    tab(console, "Closures")
    console.button("Add closure").click()
    console.fill({"Airport": "D", "Closed from": "0800", "Closed until": "0900"})
    console.submit("Add")
    tab(console, "Flight times")
    console.button("Add flight time").click()
    console.fill({"From": "B", "To": "C", "Minutes": "33"})
    console.submit("Add")
    tab(console, "Wind and rules")
    console.button("Edit wind and rules").click()
    console.fill({"Wind speed, kt": "20", "Turnaround, min": "25"})
    console.submit("Save")
    console.button("Solve").click()

    expect(console.region("Plan")).to_contain_text("2 of 2")
    expect(console.page.get_by_text("Edits not solved yet")).to_have_count(0)
    seeded = server.http.get(f"/api/days/{date}/seeded").json()
    assert [each["id"] for each in seeded["requests"]] == ["R1", "R2"]
    assert [each["fuel_cost_per_hour"] for each in seeded["aircraft"]] == [600, 1500]
    assert (seeded["wind"]["speed_kt"], seeded["rules"]["turnaround_min"]) == (20, 25)
    assert [each["airport"] for each in seeded["closures"]] == ["D"]
    tab(console, "Requests")
    expect(console.row("R1")).to_contain_text("P1 10:00 – 10:33")

    for name, opening in (("Workbook", b"PK"), ("Template", b"PK"), ("GeoJSON", b"{")):
        with console.page.expect_download() as download:
            console.button(name).click()
        assert download.value.path().read_bytes().startswith(opening)
    tab(console, "Itineraries")
    expect(console.page.get_by_role("article")).to_contain_text(["P1", "P2"])
    assert len(re.findall(rb"/Type /Page\b", console.page.pdf())) == 2


def test_a_booking_made_while_a_planner_edits_is_kept_and_one_removed_stays_out(
    server, visit, date
):
    bookings = f"/api/days/{date}/bookings"
    console = visit(date, "plan")
    tab(console, "Bookings")
    console.button("Book a request").click()
    console.fill({"Origin": "B", "Destination": "C", "Request id": "B01"})
    console.submit("Book")
    console.button("Edit booking B01").click()
    console.fill({"Escorts": "1"})
    console.submit("Save")
    assert server.http.get(bookings).json()[0]["request"]["escorts"] == 1
    tab(console, "Requests")
    console.button("Remove request B01").click()

    server.http.post(bookings, json=request("LATE")).raise_for_status()
    console.button("Solve").click()

    expect(console.row("LATE")).to_contain_text("P1")
    expect(console.page.get_by_text("Edits not solved yet")).to_have_count(0)
    assert [each["request"]["id"] for each in server.http.get(bookings).json()] == ["LATE"]
    tab(console, "Bookings")
    console.button("Withdraw LATE").click()
    console.button("Really withdraw? LATE").click()
    expect(console.region("Plan")).to_contain_text("0 of 0")


def test_the_nightly_job_shows_its_failure_and_offers_what_went_unserved(server, visit):
    today = dt.date.fromisoformat(server.http.get("/api/nightly").json()["today"])
    tomorrow = str(today + dt.timedelta(days=1))
    server.seed(day(fleet=[], date=str(today)))
    console = visit(tomorrow, "plan")

    bad_sheet = server.settings["inbox"] / "requests.csv"
    bad_sheet.write_text("Origin,Destination\nB,NOWHERE\n")
    os.utime(bad_sheet, (0, 0))
    console.button("Run it for this date").click()
    expect(console.page.locator(".banners")).to_contain_text(f"could not plan {tomorrow}")
    expect(console.region("Nightly job")).to_contain_text("row 2, Destination")
    bad_sheet.unlink()
    console.button("Run it for this date").click()
    expect(console.page.locator(".banners")).to_be_empty()
    console.button(f"Carry over to {tomorrow}").click()

    expect(console.region("Plan")).to_contain_text("1 of 1")
    expect(console.region("Nightly job")).not_to_contain_text("went unserved")


def test_a_days_fleet_can_become_the_standing_fleet(server, visit, date):
    server.seed(day(fleet=[aircraft(airspeed_kt=241)], date=date))
    console = visit(date, "plan")
    tab(console, "Fleet")
    console.button("Keep as standing fleet").click()
    console.button("Really keep as standing? fleet").click()
    expect(console.page.get_by_role("status")).to_contain_text("New days now start")
    assert server.http.get("/api/standing").json()["aircraft"][0]["airspeed_kt"] == 241


def test_a_planner_edits_the_sky_and_loses_nothing_of_it(server, visit, date):
    fog = closure("E", "09:00", "10:00") | {"aircraft": ["P1", "P2"], "source": "taf"}
    grid = [{"lat": n / 10, "lon": 0, "from_deg": 90, "speed_kt": n % 7} for n in range(300)]
    fleet = [aircraft(surfaces=["gravel"], cruise_ft=400, landing_cost=10), aircraft("P2")]
    known = [{"from": "B", "to": "C", "minutes": 33, "aircraft": name} for name in ("P1", "P2")]
    server.seed(day(fleet=fleet, date=date, closures=[fog], winds=grid, flight_times=known))
    before = server.http.get(f"/api/days/{date}/seeded").json()
    console = visit(date, "plan")

    tab(console, "Fleet")
    console.button("Remove aircraft P2").click()
    console.button("Edit aircraft P1").click()
    console.form.get_by_text("More", exact=True).click()
    console.fill({"Least visibility, sm": "1/2", "Shortest runway, ft": "long"})
    console.button("Save").click()
    expect(console.field("Shortest runway, ft")).to_have_accessible_description(re.compile("1070"))
    console.fill({"Shortest runway, ft": "3,500"})
    console.submit("Save")
    tab(console, "Closures")
    console.button("Edit closure 1").click()
    console.fill({"Closed until": "1100"})
    console.submit("Save")
    tab(console, "Risks")
    console.button("Add risk").click()
    console.fill({"Airport": "F", "Chance, %": "7", "May close from": "0800"})
    console.form.get_by_text("More", exact=True).click()
    console.fill({"May close until": "0900", "Only to these aircraft": ("P1",)})
    console.submit("Add")
    tab(console, "Winds aloft")
    expect(console.row("All")).to_contain_text(re.compile("300.*0–6 kt"))
    tab(console, "Bookings")
    console.button("Book a request").click()
    console.field("Origin").fill("Qx Mine")
    console.page.get_by_role("option", name="Add an airstrip").click()
    console.fill({"Latitude": "0.5", "Longitude": "1"})
    console.field("Longitude").press("Enter")
    expect(console.field("Origin")).to_have_value("QXMINE")
    console.fill({"Destination": "C", "Pickup after": "0930"})
    console.submit("Book")
    tab(console, "Wind and rules")
    console.button("Edit wind and rules").click()
    console.form.get_by_text("More", exact=True).click()
    console.fill({"Time zone": "UTC"})
    console.submit("Save")
    console.button("Solve again").click()

    expect(console.page.get_by_text("Edits not solved yet")).to_have_count(0)
    after = server.http.get(f"/api/days/{date}/seeded").json()
    edits = {"min_visibility_sm": 0.5, "min_runway_ft": 3500, "start": f"{date}T08:00:00+00:00"}
    assert after["aircraft"] == [before["aircraft"][0] | edits]
    assert after["winds"] == before["winds"]
    assert after["flight_times"] == before["flight_times"][:1]
    assert [(c["aircraft"], c["source"], c["until"][11:16]) for c in after["closures"]] == [
        (["P1"], "taf", "11:00")
    ]
    assert [(risk["probability"], risk["aircraft"]) for risk in after["risks"]] == [(0.07, ["P1"])]
    assert [each["origin"] for each in after["requests"]] == ["B", "QXMINE"]
    [booking] = server.http.get(f"/api/days/{date}/bookings").json()
    assert booking["request"] == after["requests"][1]
    assert booking["request"]["pickup_after"] == f"{date}T09:30:00+00:00"
