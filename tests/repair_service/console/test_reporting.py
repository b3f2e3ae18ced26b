"""What a dispatcher does."""

import re

from playwright.sync_api import expect

from engine.model.events import EVENT_TYPES
from tests.servers import eventually
from tests.worlds import aircraft, day, event, request


def log(server, date):
    return server.http.get(f"/api/days/{date}/events").json()


def test_one_page_reports_an_emergent_call_by_keyboard_and_another_sees_the_repair(
    server, visit, date
):
    fleet = [aircraft("NEAR", "CYXL"), *(aircraft(f"FAR-{n}", "CYTS") for n in range(1, 5))]
    server.seed(day([], fleet, date=date, airports=[]))
    dispatcher, planner = visit(date), visit(date)
    planner.shows_version(1)
    dispatcher.shows_version(1)

    dispatcher.page.keyboard.press("e")
    # No waiting for the suggestions: a quick hand does not.
    for town in ("red lake", "thunder b"):
        dispatcher.page.keyboard.type(town)
        dispatcher.page.keyboard.press("Tab")
    expect(dispatcher.field("Origin")).to_have_value("CYRL")
    expect(dispatcher.field("Destination")).to_have_value("CYQT")
    call = dispatcher.field("Request id").input_value()
    whole_lists = []
    dispatcher.page.route(
        "**/options",
        lambda asked: (
            asked.continue_()
            if "best" in asked.request.post_data_json
            else whole_lists.append(asked)
        ),
    )
    dispatcher.page.keyboard.press("Enter")
    options = dispatcher.page.get_by_role("list", name="Options").get_by_role("listitem")
    expect(options).to_contain_text(["1. NEAR", "2. FAR-1", "3. FAR-2"])
    expect(dispatcher.form).to_contain_text("Ranking 2 more aircraft")
    eventually(lambda: options.count() == 3 and whole_lists)
    whole_lists[0].continue_()
    expect(options).to_have_count(5)
    expect(dispatcher.button("Send NEAR")).to_be_focused()
    dispatcher.page.keyboard.press("Enter")

    changed = planner.region("What changed")
    expect(changed).to_contain_text(f"Emergent call {call}, CYRL to CYQT, given to NEAR")
    expect(changed).to_contain_text("Proven optimal")
    cost = server.http.get(f"/api/days/{date}/plan").json()["cost"]["total"]
    expect(changed).to_contain_text(f"+{cost:,.0f}")
    expect(planner.page.locator(".vis-item.moved")).to_have_count(3)
    expect(planner.region("History")).to_contain_text("by administrator")


def test_an_option_and_its_repair_name_the_patient_who_is_made_later(server, visit, date):
    server.seed(day([request("R1", "A", "B")], date=date))
    console = visit(date)
    console.shows_version(1)
    console.page.keyboard.press("e")
    console.fill({"Origin": "A", "Destination": "B"})
    console.field("Request id").press("Enter")

    option = console.page.get_by_role("list", name="Options").get_by_role("listitem")
    expect(option).to_contain_text(re.compile("R1 flies 2 h 20 later.*Cost"))
    expect(option).not_to_contain_text("nobody")
    console.button("Send P1").click()
    changed = console.region("What changed")
    expect(changed).to_contain_text(re.compile("R1 flies 2 h 20 later now 10:20–11:00.*in cost"))


def test_an_error_stands_by_its_field_and_typing_survives_a_new_plan(server, visit, day, date):
    server.seed(day)
    console = visit(date)
    console.shows_version(1)
    console.page.keyboard.press("n")
    console.fill({"Origin": "C", "Destination": "NOWHERE", "Request id": "N01", "Note": "bed 4"})
    console.button("Preview").click()
    expect(console.field("Destination")).to_have_accessible_description(re.compile("NOWHERE"))
    expect(console.field("Destination")).to_be_focused()
    console.field("Destination").fill("a")
    console.page.get_by_role("option", name="A", exact=True).click()
    console.button("Preview").click()
    expect(console.form).to_contain_text("N01 goes to P1")
    expect(console.region("Summary")).to_contain_text("Preview")
    assert log(server, date) == []

    console.field("Note").focus()
    breakdown = event("aircraft_unavailable", "07:00", aircraft="P1")
    server.http.post(f"/api/days/{date}/events", json=breakdown)

    expect(console.form.get_by_role("alert")).to_contain_text("N01")
    expect(console.field("Note")).to_have_value("bed 4")
    expect(console.field("Note")).to_be_focused()
    console.submit("Send")
    assert log(server, date)[-1]["request"]["note"] == "bed 4"


def test_a_remedy_gets_its_request_served_and_can_be_undone(server, visit, date):
    server.seed(day([request(dropoff_before="09:30")], date=date))
    console = visit(date)
    expect(console.row("R1")).to_contain_text("Unserved")

    console.button("Remedy").click()
    expect(console.form).to_contain_text("R1 goes to P1")
    console.submit("Send")
    console.shows_version(2)
    expect(console.row("R1")).to_contain_text("0 min")

    console.page.get_by_role("button", name="Undo: R1 changed").click()
    console.submit("Send")
    console.shows_version(3)
    expect(console.row("R1")).to_contain_text("Unserved")
    expect(console.region("History").locator("s")).to_contain_text("dropoff before 09:50")

    console.page.get_by_role("button", name="Version 2").click()
    expect(console.region("Summary")).to_contain_text("Old version 2")
    expect(console.row("R1")).to_contain_text("Planned")


def test_why_not_prices_another_aircraft_and_pins_to_it(server, visit, date):
    fleet = [aircraft(), aircraft("P2", "E"), aircraft("P3", barred_airports=["C"])]
    server.seed(day(fleet=fleet, date=date))
    console = visit(date)
    console.button("R1").click()
    console.button("Why not another aircraft?").click()
    expect(console.form).to_contain_text("1 aircraft ruled out")
    expect(console.form).to_contain_text(re.compile(r"P2.*R1 flies 1 h 00 later.*Cost \+1,800"))
    console.button("Pin to P2").click()
    console.submit("Send")
    expect(console.region("What changed")).to_contain_text("R1 moves from P1 to P2")


def test_every_event_has_a_form_that_sends_what_was_typed(server, visit, date):
    later = [request(id, "C", "B", pickup_after="15:00") for id in ("R2", "R3")]
    plan = server.seed(day([request(), *later], [aircraft()], date=date, timezone="UTC"))
    ferry, loaded = (leg["id"] for leg in plan["routes"][0]["legs"][:2])
    console = visit(date)
    console.shows_version(1)

    def at(time):
        return f"{date}T{time}:00+00:00"

    def report(words, typed, button="Send now", /, **logged):
        console.page.keyboard.press("r")
        console.page.keyboard.insert_text(words)
        console.page.keyboard.press("Enter")
        console.fill(typed)
        console.submit(button)
        entry = log(server, date)[-1]
        for name, value in logged.items():
            assert entry[name] == (entry[name] | value if isinstance(value, dict) else value)
        return entry

    r2, p1, p2 = {"Request": ("R2",)}, {"Aircraft": ("P1",)}, {"Aircraft": ("P2",)}
    pair = {"Two requests": ("R2", "R3")}
    report("pin", r2 | p1, request="R2", aircraft="P1")
    report("unpin", r2, request="R2")
    report("keep apart", pair, requests=["R2", "R3"])
    report("together", pair, requests=["R2", "R3"])
    changed = report("change request", r2 | {"Dropoff before": "19h30"})
    assert changed["changes"] == {"dropoff_before": at("19:30")}
    report("change request", r2 | {"Sending hospital": "Pine General"})
    expect(console.region("History")).to_contain_text("6 events")
    changed = report("change request", r2 | {"Sending phone": "555-0100"})
    assert changed["changes"] == {"sending": {"name": "Pine General", "phone": "555-0100"}}
    changed = report("rules", {"Turnaround, min": "20"})
    assert changed["changes"] == {"turnaround_min": 20}
    report("wind", {"Wind speed, kt": "12.5"}, wind={"from_deg": 0, "speed_kt": 12.5})
    report("lock", p1, aircraft="P1")
    report("unlock", p1, aircraft="P1")
    report("takeoff", {"Leg": (ferry,), "Happened at": "805"}, leg=ferry, at=at("08:05"))
    report("landing", {"Leg": (ferry,), "Happened at": "08:45"}, leg=ferry, airport=None)
    report("takeoff", {"Leg": (loaded,), "Happened at": "09:15"}, leg=loaded, patients=None)
    report(
        "estimate", {"Leg": (loaded,), "Expected landing": "1005"}, leg=loaded, landing=at("10:05")
    )
    strip = {"Code": "MINE1", "Latitude": "0 30 S", "Longitude": "1.5"}
    report("airstrip", strip, airport={"code": "MINE1", "lat": -0.5, "lon": 1.5})
    report("set down", {"Request": ("R1",)}, request="R1")
    report("add aircraft", {"Aircraft id": "P2", "Base": "F"}, aircraft={"id": "P2", "base": "F"})
    report("bar", r2 | p2, request="R2", aircraft="P2")
    report("lift", r2 | p2, request="R2", aircraft="P2")
    changed = report("extend", p2 | {"Duty extension, min": "60"})
    assert changed["changes"] == {"duty_extension_min": 60}
    flight = {"From": "F", "To": "E", "Takeoff": "0820", "Landing": "0900"}
    report("record", p2 | flight, to="E", landing=at("09:00"))
    report("delay an", p2 | {"No takeoff before": "10:00"}, until=at("10:00"))
    report("divert", p2 | {"Until": "11:00", "Comes free at": "D"}, airport="D")
    report("out of service", p2, aircraft="P2")
    report("back in", p2, aircraft="P2")
    report("weather", {"Airports": "E, F", "Until": "12:00"}, airports=["E", "F"])
    report("reopen", {"Airport": "E"}, airport="E")
    report("chance", {"Airports": "D", "Until": "12:00", "Chance, %": "30"}, probability=0.3)
    strip = {"length_ft": 3500, "surface": "gravel", "heading_deg": 70}
    typed = {"Airport": "F", "Runways": "3,500 ft gravel 070"}
    report("refuel", typed, airport="F", changes={"runways": [strip]})
    typed = {"Place, altitude and wind, one to a line": "a FL180 270/45\n1.5 -2 010/5"}
    sent = report("winds aloft", typed, type="wind_changed")
    assert [list(sample.values()) for sample in sent["winds"]] == [
        [270, 45, 0, 0, 18000],
        [10, 5, 1.5, -2, None],
    ]
    cancelled = report("cancel", {"Request": ("R3",)}, request="R3")
    report("undo", {"Event": (cancelled["id"],)}, event=cancelled["id"])
    trip = {"Origin": "C", "Destination": "D"}
    added = report("new request", trip | {"Dropoff before": "1:00+1"}, request={"origin": "C"})
    assert added["request"]["dropoff_before"] > at("23:59")
    report("emergent", trip, "Send the best now", request={"priority": "emergent"})

    # Other tests press the buttons for the first three of these. The service sends the others.
    assert set(EVENT_TYPES) - {entry["type"] for entry in log(server, date)} == {
        "option_chosen",
        "told",
        "alarm_acknowledged",
        "previous_day_changed",
        "airframe_taken_over",
        "request_carried_over",
    }


def test_a_seated_patients_return_is_entered_and_shown_beside_its_outbound(server, visit, date):
    server.seed(day([request("OUT", dropoff_before="11:00")], date=date))
    console = visit(date)
    console.shows_version(1)
    console.page.keyboard.press("n")
    console.form.get_by_text("More").click()
    console.fill({"Origin": "C", "Destination": "B", "Request id": "BACK", "Pickup after": "1300"})
    console.fill({"Stretchers, 0 if seated": "0", "Weight with escorts, kg": "82.5"})
    console.fill({"Stay at pickup, min": "40", "Return trip of": ("OUT",)})
    console.submit("Send now")

    typed = {"stretchers": 0, "weight_kg": 82.5, "pickup_ground_min": 40, "return_of": "OUT"}
    assert typed.items() <= log(server, date)[0]["request"].items()
    for sign in ("Seated", "Return trip of OUT"):
        expect(console.row("BACK").get_by_role("img", name=sign)).to_be_visible()
    console.row("OUT").click(position={"x": 3, "y": 3})
    console.region("Request OUT").get_by_role("button", name="BACK").click()
    expect(console.region("Request BACK")).to_contain_text("seated, 83 kg in all")
