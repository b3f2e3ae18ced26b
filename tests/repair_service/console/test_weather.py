"""Weather reports and their proposals, winds aloft, fuel stops, and what may go wrong."""

import json
import re

from playwright.sync_api import expect

from engine.model.plan import Hedge
from tests.repair_service.console.windows import send
from tests.worlds import AIRPORTS, aircraft, closure, day, event, request

STATIONS = [airport | {"code": f"CZZ{airport['code']}", "fuel": True} for airport in AIRPORTS]


def metar(station, date, time, weather):
    """The tiny world's 08:00 is 1300Z."""
    return f"METAR {station} {date[-2:]}{time}Z 27010KT {weather} M05/M06 A2992"


def test_a_pasted_report_is_proposed_as_an_alarm_and_accepted_by_key(server, visit, date):
    fleet, better_equipped = [aircraft("P1", "CZZA")], aircraft("P2", "CZZF", min_ceiling_ft=100)
    trips = [request("R1", "CZZB", "CZZC")]
    server.seed(day(trips, fleet, date=date, airports=STATIONS))
    send(server, date, event("aircraft_added", "08:00", aircraft=better_equipped))
    console = visit(date)
    chart, keyboard = console.region("Map"), console.page.keyboard
    expect(chart.get_by_title("CZZB")).to_be_visible()
    expect(chart.locator(".category")).to_have_count(0)

    fog = metar("CZZB", date, "1300", "2SM BR OVC002")
    reports = [
        fog,
        metar("CZZA", date, "1300", "15SM SKC"),
        metar("CZZC", date, "1300", "15SM OVC///"),
        metar("CZZF", date, "0900", "15SM SKC"),
    ]
    keyboard.press("m")
    keyboard.insert_text("no weather at all")
    keyboard.press("Enter")
    expect(console.form.get_by_role("alert")).to_be_visible()
    console.field("Paste METARs, TAFs or FB bulletins").fill("\n".join(reports))
    keyboard.press("Enter")

    proposal = console.region("Weather").locator(".proposal")
    expect(proposal).to_contain_text(fog)
    expect(proposal).to_contain_text(re.compile(r"P1 lands there at 08:40.*If you accept.*R1"))
    expect(console.region("Alarms")).to_contain_text("Weather would close CZZB")
    expect(console.page).to_have_title(re.compile("ALARM"))
    marks = {"A": "V", "B": "L", "C": "?", "F": "?"}
    for airport, letter in marks.items():
        expect(chart.get_by_title(f"CZZ{airport}").locator(".category")).to_have_text(letter)
    expect(chart).to_contain_text("The captain decides")
    assert not console.inaccessible()
    assert not console.api_names()

    keyboard.press("a")

    expect(proposal).to_have_count(0)
    expect(console.region("History")).to_contain_text("CZZB closed to P1")
    expect(chart.get_by_text("CZZB closed to P1")).to_be_visible()
    expect(console.region("Timeline").locator(".vis-label").first).to_have_text("Closed to some")
    expect(console.page).not_to_have_title(re.compile("Weather would close"))

    chart.get_by_title("CZZF").click()
    expect(console.region("Weather at CZZF")).to_contain_text(
        re.compile("Unknown.*out of date.*4 h 00 old.*SKC")
    )
    assert not console.inaccessible()


def test_a_fragile_patient_has_a_chance_until_the_deadline_is_eased(server, visit, date):
    trips = [request(dropoff_before="09:52"), request("R2", "C", "A", dropoff_before="18:00")]
    risks = [closure("A", "07:00", "12:00") | {"probability": 0.01}]
    server.seed(day(trips, [aircraft(max_duty_min=215)], date=date, risks=risks))
    console = visit(date)
    fragile = re.compile(r"Fragile: \d+% chance of being on time")

    expect(console.row("R1").get_by_role("img", name=fragile)).to_have_text(re.compile(r"\d+%"))
    expect(console.row("R2").get_by_role("img", name=fragile)).to_have_count(0)
    expect(console.region("Timeline").locator(".vis-label")).to_have_text(
        [re.compile(r"P1\d+% in duty"), "May close"]
    )
    console.page.get_by_text("2 takeoffs and landings are at risk from weather: P1").click()
    expect(console.button("P1 at risk from weather.")).to_have_count(2)
    assert not console.inaccessible()

    console.row("R1").get_by_role("button", name="R1").click()
    later = {"dropoff_before": "18:00"}
    send(server, date, event("request_changed", "07:00", request="R1", changes=later))

    expect(console.region("Request R1")).to_contain_text(re.compile("(99|100)% chance of being"))
    expect(console.page.get_by_role("img", name=fragile)).to_have_count(0)


def test_winds_aloft_fuel_stops_and_fees_read_as_what_they_are(server, visit, date):
    winds = [
        {"lat": 0, "lon": 0.02 * step, "altitude_ft": feet, "from_deg": 270, "speed_kt": speed}
        for step in range(200)
        for feet, speed in ((12_000, 20), (24_000, 60))
    ]
    fleet = [aircraft("P1", "CZZA", max_leg_nm=150, callout_cost=700)]
    trips = [request("R1", "CZZA", "CZZC")]
    server.seed(day(trips, fleet, date=date, airports=STATIONS, winds=winds))
    console = visit(date)

    expect(console.region("Summary")).to_contain_text("Winds40 kt at 18,000 ft")
    barbs = console.region("Map").get_by_title("270° at 40 kt, at 18,000 ft")
    expect(barbs.first).to_be_attached()
    assert barbs.count() < 50
    expect(console.region("Timeline").locator(".stop.fuel .full")).to_have_text(["CZZB fuel"] * 2)
    console.page.get_by_text("Parts of the day's").click()
    expect(console.region("What changed").get_by_role("term")).to_have_text(
        ["Fuel", "Charter", "Call-outs"]
    )

    console.row("R1").get_by_role("button", name="R1").click()
    expect(console.page.get_by_role("list", name="Legs").locator("b")).to_have_text(
        ["CZZA → CZZB Fuel stop", "CZZB → CZZC"]
    )


def test_hedges_are_listed_and_limit_the_proof(server, visit, day, date):
    """Choosing real hedges takes minutes, so this one is put into the plan on its way."""
    hedge = Hedge(kind="duty_buffer", against="late_legs", minutes=30, price=250)
    hedges = [hedge.model_dump(mode="json") | {"given_up_for": ["P1"]}]

    def relay(socket):
        def add_hedges(text):
            message = json.loads(text)
            message.get("plan", {})["hedges"] = hedges
            socket.send(json.dumps(message))

        socket.connect_to_server().on_message(add_hedges)

    server.seed(day)
    send(server, date, event("aircraft_delayed", "07:00", aircraft="P1", until="08:20"))
    console = visit(date)
    proof = console.region("What changed").locator(".tag")
    expect(proof).to_have_text("Proven optimal")

    console.page.route_web_socket("**/live", relay)
    console.page.reload()

    expect(proof).to_have_text("Proven optimal under its hedges")
    expect(console.page.get_by_role("list", name="Hedges")).to_have_text(
        re.compile(r"30 min before their duty ends.*late legs, for \+250.*Given up for P1")
    )
    first = console.page.get_by_role("button", name="Version 1")
    expect(first).not_to_have_accessible_description(re.compile("hedges"))
    first.click()
    expect(proof).to_have_text("Proven optimal")
