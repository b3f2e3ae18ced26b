"""Changes reach people: the list of whom to tell, what is only assumed, and alarms."""

import re

from playwright.sync_api import expect

from tests.repair_service.console.windows import send
from tests.servers import Server
from tests.worlds import aircraft, day, event, request

SENDING = {"name": "Bay General", "phone": "+1 (807) 555-0142 ext. 7"}


def legs_of(plan):
    return [leg["id"] for leg in plan["routes"][0]["legs"]]


def test_a_delay_is_told_by_key_and_routine_reports_leave_it_in_sight(server, visit, date):
    trips, fleet = [request(sending=SENDING)], [aircraft(phone="807 555 0101")]
    server.seed(day(trips, fleet, date=date, currency="CAD"))
    plan = send(server, date, event("aircraft_delayed", "06:00", aircraft="P1", until="09:00"))
    console = visit(date)
    lines = console.region("To tell").get_by_role("listitem")
    expect(lines).to_contain_text(
        [
            re.compile(r"Crew of P1.*Was.*08:00[\s\S]*Now.*09:00"),
            re.compile("R1.*09:10.*Now.*10:10"),
        ]
    )
    expect(lines.last.get_by_role("link")).to_have_attribute("href", "tel:+18075550142")
    expect(console.region("Summary")).to_contain_text("CA$4,500")

    console.page.keyboard.press("t")
    expect(lines).to_have_text([re.compile("Hospitals of R1")])
    told = f"Crew of P1 told of version {plan['version']} by administrator"
    expect(console.region("History")).to_contain_text(told)

    first = legs_of(plan)[0]
    plan = send(
        server,
        date,
        event("leg_departed", "09:00", leg=first),
        event("leg_arrived", "09:43", leg=first),
    )
    # A page that was open all along, and then one that has to look the change up.
    for _ in range(2):
        console.shows_version(plan["version"])
        expect(console.region("What changed")).to_contain_text(
            re.compile("P1 delayed until 09:00.*R1 flies 1 h 00 later.*3 routine reports")
        )
        expect(lines).to_have_count(1)
        console.page.reload()

    console.button("Mark all as told in the list").click()
    console.button("Really mark all as told? in the list").click()
    expect(console.region("To tell")).to_contain_text("Nobody is waiting to be told")


def test_a_flight_to_a_closed_airport_stays_out_until_a_button_says_where_it_landed(
    server, visit, date
):
    server.seed(day([request("R1", "A", "C")], date=date))
    send(server, date, event("weather_delay", "08:30", airports=["C"], until="12:00"))
    changes = {"departures": "just_in_time", "max_duty_min": 700}
    send(server, date, event("rules_changed", "09:20", changes=changes))
    console = visit(date)
    expect(console.row("R1")).to_contain_text("Airport closed")
    expect(console.region("Summary")).to_contain_text("Delivered0 of 1Airborne1 of 1")
    expect(console.region("Map")).to_contain_text("P1: airport closed")
    expect(console.region("History")).to_contain_text("max duty 700 min")
    assert not console.api_names()
    acknowledge = console.button("Acknowledge: P1 bound for a closed airport")
    acknowledge.click()
    expect(acknowledge).to_have_count(0)

    console.page.keyboard.press("r")
    console.page.keyboard.insert_text("cancel a request")
    console.page.keyboard.press("Enter")
    console.fill({"Request": ("R1",)})
    console.button("Send now").click()
    expect(console.form).to_contain_text("send a takeoff report")
    assert not console.api_names()
    console.page.keyboard.press("Escape")

    console.button("Landed at B").click()
    console.submit("Send now")
    expect(console.button("Landed at B")).to_have_count(0)
    send(server, date, event("patient_set_down", "09:25", request="R1"))

    expect(console.row("R1")).to_contain_text(re.compile("Urgent.*Set down.*B → C.*onward ride"))
    expect(console.row("R1").locator("time").last).to_have_text("12:00")
    assert not console.api_names()


def test_a_delivery_is_assumed_until_reported_and_emergent_work_comes_first(server, visit, date):
    fleet = [aircraft(), aircraft("P2", "F")]
    plan = server.seed(day([request(), request("R2", "C", "A")], fleet, date=date))
    call = request("E1", "F", "E", priority="emergent", pickup_after="12:00")
    send(server, date, event("request_added", "10:30", request=call))
    console = visit(date, viewport={"width": 820, "height": 1180})
    timeline = console.region("Timeline")

    expect(console.page.locator("tbody tr")).to_contain_text(
        [re.compile("E1.*Planned"), re.compile("R2.*Assumed on board"), "Assumed delivered"]
    )
    expect(timeline.locator(".vis-label").first).to_contain_text("P2")
    expect(timeline.locator(".vis-item.emergent .full")).to_have_text("! E1")
    expect(timeline.locator(".vis-item.flown.loaded .full")).to_have_text("R1?")
    expect(console.region("Map")).to_contain_text("P1?")
    expect(console.region("Summary")).to_contain_text("Delivered1 of 3 (1 assumed)")
    expect(console.region("Summary").get_by_text("Alerts")).to_be_in_viewport(ratio=1)

    send(server, date, event("leg_arrived", "09:50", leg=legs_of(plan)[1]))

    expect(console.row("R1").get_by_role("cell", name="Delivered", exact=True)).to_be_visible()
    expect(console.row("R1").get_by_role("img", name="reported")).to_be_visible()
    expect(timeline.locator(".vis-item.flown.loaded .full")).to_have_text("R1")


def test_a_fallback_plan_says_so_and_raises_an_alarm(visit, tmp_path, day, date):
    with Server(tmp_path, ("-m", "tests.faulty")) as server:
        server.seed(day)
        send(server, date, event("request_added", "07:00", request=request("DEFECT")))
        console = visit(date, at=server)

        expect(console.region("What changed").locator(".tag")).to_have_text("Fallback plan")
        expect(console.region("Alarms")).to_contain_text("this is a fallback plan")
        assert not console.api_names()


def test_a_planner_marks_the_nightly_plan_as_told(server, visit, day, date):
    server.seed(day)
    console = visit(date, "plan")

    console.button("Mark the whole plan as told").click()

    expect(console.region("Plan")).to_contain_text(re.compile("Everyone was told.*administrator"))
    [told] = server.http.get(f"/api/days/{date}/events").json()
    assert (told["type"], told["version"]) == ("told", 1)
    assert not (told.get("request") or told.get("aircraft"))
