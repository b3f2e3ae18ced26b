"""One present across two days, on the real clock. NIGHT is on duty from 18:00 to 06:00."""

import datetime as dt
import itertools
import re

import pytest
from playwright.sync_api import expect

from engine.model.atlas import zone
from tests.repair_service.console.windows import send
from tests.servers import eventually
from tests.set_clock import ServerWithClock
from tests.worlds import AIRPORTS, aircraft, day, request

MONDAYS = (dt.date(2031, 1, 6) + dt.timedelta(weeks=week) for week in itertools.count())
FLEET = [aircraft("DAY", "F"), aircraft("NIGHT", start="18:00")]
SHARED = [aircraft("DAY", airframe="GABC"), aircraft("NIGHT", start="20:00", airframe="GABC")]


class Week:
    """Days are counted from the first, which is a Monday unless a test says otherwise."""

    def __init__(self, server, first):
        self.server, self.first = server, first

    def date(self, days):
        return str(self.first + dt.timedelta(days=days))

    def moment(self, days, time, fold=0):
        wall = dt.datetime.fromisoformat(f"{self.date(days)}T{time}")
        return wall.replace(tzinfo=zone("America/Toronto"), fold=fold).isoformat()

    def set_clock(self, days, time, fold=0):
        self.server.set_clock(dt.datetime.fromisoformat(self.moment(days, time, fold)))

    def seed(self, days, *requests, fleet=FLEET):
        return self.server.seed(day(requests, fleet, date=self.date(days)))

    def log(self, days):
        log = self.server.http.get(f"/api/days/{self.date(days)}/events").json()
        return [entry for entry in log if entry["type"] != "previous_day_changed"]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with ServerWithClock(tmp_path_factory.mktemp("night"), dt.datetime.now(dt.UTC)) as running:
        standing = {"timezone": "America/Toronto", "aircraft": FLEET, "airports": AIRPORTS}
        running.http.put("/api/standing", json=standing).raise_for_status()
        yield running


@pytest.fixture
def week(server):
    """Monday's R1 is in the air from 23:50 to 01:30. Tuesday has an R1 too, at 08:00."""
    week = Week(server, next(MONDAYS))
    week.set_clock(0, "05:00")
    week.seed(0, request("R1", "A", "D", pickup_after="23:50"))
    week.seed(1, request("R1", "F", "E"))
    return week


def open_form(console, words):
    console.page.keyboard.press("r")
    console.page.keyboard.insert_text(words)
    console.page.keyboard.press("Enter")


@pytest.mark.parametrize(("days", "page"), [(None, "live"), (1, "report"), (5, "plan")])
def test_a_call_at_two_goes_to_the_night_crew_from_every_page(week, visit, days, page):
    week.set_clock(1, "02:00")
    console = visit(week.date(days) if days else "", page)

    console.page.get_by_role("button", name="Emergent call").click()
    console.fill({"Origin": "D", "Destination": "B", "Request id": "E1"})
    console.field("Request id").press("Enter")

    options = console.page.get_by_role("list", name="Options").get_by_role("listitem")
    expect(options.first).to_contain_text(re.compile(r"1\. NIGHT \(Mon\).*Pickup 02:15"))
    expect(options.nth(1)).to_contain_text(re.compile(r"2\. DAY \(Tue\).*Pickup 09:40"))
    console.submit("Send NIGHT (Mon)")
    assert [entry["request"]["id"] for entry in week.log(0)] == ["E1"]
    assert week.log(1) == []
    console.page.get_by_role("link", name="Now").click()
    expect(console.row("E1")).to_contain_text("NIGHT (Mon)")
    expect(console.region("What changed")).to_contain_text("Emergent call E1")


def test_a_page_stays_right_through_midnight_and_a_restart(server, week, visit):
    week.set_clock(0, "23:55")
    console = visit("")
    summary, top = console.region("Summary"), console.page.locator(".top")
    expect(summary).to_contain_text(re.compile(r"Delivered0 of 1Airborne1 of 1 on duty"))
    open_form(console, "delay an")
    console.fill({"Aircraft": ("NIGHT",), "No takeoff before": "0230"})
    expect(console.field("No takeoff before")).to_have_accessible_description(
        re.compile(r"Tue \d+ \w+ 02:30 in 2 h 35")
    )

    week.set_clock(1, "00:30")

    expect(top).to_contain_text(re.compile(r"Tue \d+ \w+ 2031.*00:30 EST"))
    expect(summary).to_contain_text(re.compile(r"Delivered0 of 2Airborne1 of 1 on duty"))
    expect(console.page.locator("tbody tr")).to_contain_text(
        [re.compile(r"R1 \(Mon\).*on board.*23:50 Mon\?01:30"), re.compile(r"R1 \(Tue\).*Planned")]
    )
    expect(console.region("Map").get_by_title("NIGHT to D: R1")).to_be_visible()
    expect(console.page.locator(".vis-item.leg.airborne")).to_be_in_viewport()
    expect(console.page.locator(".vis-label")).to_have_count(2)
    console.submit("Send now")
    assert [entry["until"] for entry in week.log(0)] == [week.moment(1, "02:30")]

    server.kill()
    expect(console.page.locator(".banners")).to_contain_text("Connection lost")
    week.set_clock(1, "09:30")
    server.start()
    expect(console.page.locator(".banners")).to_be_empty()
    expect(summary).to_contain_text("Delivered1 of 1 (1 assumed)")
    expect(console.page.locator("tbody tr")).to_contain_text([re.compile("R1 .*F → E")])


def test_each_report_goes_to_the_day_that_owns_it(week, visit):
    week.set_clock(1, "00:30")
    console = visit("")

    console.button("R1 (Tue)").click()
    expect(console.page.locator("tr.marked")).to_have_count(1)
    console.button("Cancel").click()
    console.submit("Send now")
    console.page.locator(".vis-item.leg.airborne").click()
    console.button("Departed").click()
    console.fill({"Happened at": "2355"})
    console.submit("Send now")
    open_form(console, "delay an")
    console.field("Aircraft").select_option(label="NIGHT (Mon) · critical · on duty")
    console.fill({"No takeoff before": "+2h30"})
    console.submit("Send now")

    departed, delayed = week.log(0)
    assert (departed["at"], delayed["until"]) == (week.moment(0, "23:55"), week.moment(1, "03:00"))
    assert [entry["type"] for entry in week.log(1)] == ["request_cancelled"]


def test_weather_goes_to_every_day_that_it_touches_and_is_undone_in_each(week, visit):
    week.seed(2)
    week.set_clock(1, "00:30")
    console = visit("")
    expect(console.region("Summary")).to_be_visible()

    console.page.keyboard.press("w")
    console.fill({"Airports": "E", "Until": "1000"})
    console.button("Preview").click()
    expect(console.form).to_contain_text(re.compile("plan of Mon.*plan of Tue.*R1.*later"))
    console.submit("Send")
    expect(console.region("What changed")).to_contain_text(re.compile("R1.*later"))
    console.page.get_by_role("button", name="Undo: E closed until 10:00").click()
    console.submit("Send")
    open_form(console, "wind")
    console.fill({"Wind speed, kt": "20"})
    console.submit("Send now")

    sent = ["weather_delay", "event_retracted", "wind_changed"]
    assert [[entry["type"] for entry in week.log(days)] for days in range(3)] == [sent, sent, []]
    expect(console.region("History")).to_contain_text("3 events")


def test_a_new_request_goes_to_the_day_that_can_fly_it(server, week, visit):
    week.set_clock(1, "02:00")
    console = visit("")
    expect(console.region("Summary")).to_be_visible()

    for id, typed in {
        "SOON": {"Priority": ("urgent",)},
        "MORNING": {"Pickup after": "1000"},
        "AHEAD": {"Pickup after": "1000+1", "Dropoff before": "1500"},
    }.items():
        console.page.keyboard.press("n")
        console.fill({"Origin": "D", "Destination": "C", "Request id": id} | typed)
        console.submit("Send now")

    added = [[entry["request"]["id"] for entry in week.log(days)] for days in range(2)]
    assert added == [["SOON"], ["MORNING"]]
    [booking] = server.http.get(f"/api/days/{week.date(2)}/bookings").json()
    assert booking["request"]["dropoff_before"] == week.moment(2, "15:00")


def test_the_hour_that_comes_twice_is_told_apart(server, visit):
    week = Week(server, dt.date(2031, 11, 1))
    week.set_clock(0, "05:00")
    week.seed(0, request("R1", "A", "D", pickup_after="23:50"))
    week.set_clock(1, "01:40")
    console = visit("")
    expect(console.page.locator(".clock")).to_contain_text("01:40 EDT")
    open_form(console, "delay an")
    until, happened = console.field("No takeoff before"), console.field("Happened at")

    console.fill({"Aircraft": ("NIGHT",), "No takeoff before": "0120", "Happened at": "0120"})
    expect(until).to_have_accessible_description("Sun 2 Nov 01:20 EST in 40 min")
    expect(happened).to_have_accessible_description("Sun 2 Nov 01:20 EDT 20 min ago")
    week.set_clock(1, "01:10", fold=1)
    expect(console.page.locator(".clock")).to_contain_text("01:10 EST")
    expect(console.row("R1")).to_contain_text("01:30 EDT")
    console.submit("Send now")

    [delay] = week.log(0)
    assert (delay["at"], delay["until"]) == (week.moment(1, "01:20"), week.moment(1, "01:20", 1))


def test_one_date_can_be_opened_and_says_what_it_leaves_out(week, visit):
    week.set_clock(1, "00:30")
    console = visit(week.date(1))
    expect(console.region("Summary")).to_contain_text("Airborne0 of 2")
    console.page.get_by_role("link", name="Go to now").click()
    expect(console.region("Summary")).to_contain_text("Airborne1 of 1 on duty")


def test_shifts_of_one_airframe_are_one_aircraft_with_its_crews_and_its_break(server, visit):
    week = Week(server, next(MONDAYS))
    week.set_clock(0, "05:00")
    week.seed(0, request(), fleet=SHARED)
    week.set_clock(0, "09:30")
    console = visit("")
    timeline = console.region("Timeline")
    expect(console.region("Summary")).to_contain_text("Airborne1 of 1 on duty")
    expect(console.region("Map").get_by_title("GABC to C: R1")).to_be_visible()
    expect(timeline.locator(".vis-label")).to_have_text([re.compile("GABC")])

    timeline.get_by_title("GABC").click()
    expect(console.region("Aircraft DAY")).to_contain_text("NIGHT 20:00 – 08:00 Tue")
    console.button("Out of service or break").click()
    console.fill({"Known outage from": "1200", "Until": "+45"})
    console.submit("Send now")

    expect(timeline.get_by_title("Known outage or break, 12:00–12:45")).to_be_visible()
    expect(timeline.locator(".shift-name").first).to_have_text("DAY")


def test_a_breakdown_reported_on_the_morning_shift_grounds_yesterdays_night_crew(server, visit):
    week = Week(server, next(MONDAYS))
    week.set_clock(0, "05:00")
    # The airframe stays grounded in every later week, so it is this test's own.
    fleet = [shift | {"airframe": "GXYZ"} for shift in SHARED]
    week.seed(0, request("R1", "A", "B", pickup_after="23:00"), fleet=fleet)
    week.seed(1, request("R2"), fleet=fleet)
    week.set_clock(1, "02:00")
    console = visit("")
    expect(console.region("Summary")).to_contain_text("Unserved0")

    open_form(console, "out of service")
    console.fill({"Aircraft": ("DAY",)})
    console.submit("Send now")

    expect(console.region("Summary")).to_contain_text("Unserved1")
    assert ([entry["aircraft"] for entry in week.log(0)], week.log(1)) == (["NIGHT"], [])


def test_an_urgent_patient_whom_no_crew_can_fly_is_offered_tomorrows_first_aircraft(week, visit):
    week.set_clock(1, "05:00")
    console = visit("")
    expect(console.region("Summary")).to_contain_text("Unserved0")
    call = {
        "id": "u",
        "type": "request_added",
        "request": request("U1", "F", "E", priority="urgent"),
    }
    week.server.http.post(f"/api/days/{week.date(0)}/events", json=call).raise_for_status()

    troubles = console.page.get_by_role("list", name="Unserved requests and alerts")
    expect(troubles).to_contain_text("DAY could pick up at 08:00 and land at 08:40")
    console.button("Carry over U1").click()

    expect(console.page.locator("tbody tr", has_text="U1")).to_contain_text(
        [re.compile("Planned.*DAY.*08:00")]
    )
    expect(console.region("Summary")).to_contain_text("Unserved0")
    expect(console.region("History")).to_contain_text("U1 carried over")


def test_a_breakdown_at_night_shows_in_the_next_day_which_can_still_be_planned(server, visit):
    week = Week(server, next(MONDAYS))
    week.set_clock(0, "05:00")
    week.seed(0, fleet=SHARED)
    week.seed(1, request(), fleet=SHARED)
    week.set_clock(1, "02:00")
    console = visit("")

    console.region("Timeline").get_by_title("GABC").click()
    console.button("Out of service or break").click()
    console.submit("Send now")

    expect(console.region("What changed")).to_contain_text(
        re.compile(
            "NIGHT out of service.*From the day before: GABC is out of service.*R1 loses DAY"
        )
    )
    expect(console.region("Timeline").locator(".vis-label")).to_contain_text("grounded")
    console.page.get_by_role("link", name="Planning").click()
    expect(console.button("Solve again")).to_be_visible()


# The real tone and notification are made. These only count them.
LISTEN = """() => {
    const start = OscillatorNode.prototype.start;
    window.heard = { tones: 0, open: [] };
    OscillatorNode.prototype.start = function (when) { heard.tones++; start.call(this, when); };
    window.Notification = class extends Notification {
        constructor(title, options) { super(title, options); heard.open.push(title); }
        close() { super.close(); heard.open.pop(); }
    };
}"""


def test_an_overdue_alarm_rings_at_two_desks_with_no_event_until_one_acknowledges_it(server, visit):
    week = Week(server, next(MONDAYS))
    week.set_clock(0, "05:00")
    plan = week.seed(0, request("R1", "A", "B"), fleet=[aircraft("SOLO")])
    week.set_clock(0, "08:00")
    takeoff = {"id": "off", "type": "leg_departed", "leg": plan["routes"][0]["legs"][0]["id"]}
    send(server, week.date(0), takeoff)
    week.set_clock(0, "09:09")
    dispatcher = visit("", permissions=["notifications"])
    planner = visit(week.date(5), "plan")
    expect(dispatcher.row("R1")).to_contain_text("On board")
    dispatcher.page.evaluate(LISTEN)
    dispatcher.region("Summary").click()
    assert "ALARM" not in dispatcher.page.title()

    week.set_clock(0, "09:11")

    for desk in (dispatcher, planner):
        expect(desk.page).to_have_title(re.compile(r"\(1\) ALARM: SOLO overdue"))
    expect(dispatcher.row("R1")).to_contain_text("Overdue")
    expect(dispatcher.region("Summary")).to_contain_text("Delivered0 of 1Airborne1 of 1")
    eventually(lambda: dispatcher.page.evaluate("heard.tones"))
    assert dispatcher.page.evaluate("heard.open") == ["SOLO overdue"]
    assert len(week.log(0)) == 1

    planner.button("Acknowledge: SOLO overdue").click()

    for desk in (dispatcher, planner):
        expect(desk.region("Alarms")).to_have_count(0)
        expect(desk.page).not_to_have_title(re.compile("ALARM"))
    assert dispatcher.page.evaluate("heard.open") == []
    dispatcher.button("New estimate").click()
    dispatcher.fill({"Expected landing": "0930"})
    dispatcher.submit("Send now")
    expect(dispatcher.row("R1")).to_contain_text(re.compile("On board.*09:30ETA"))


def test_the_clock_keeps_the_desks_zone_when_only_tomorrow_has_a_plan_in_another(server, visit):
    week = Week(server, next(MONDAYS))
    week.set_clock(0, "05:00")
    server.seed(day(date=week.date(1), timezone="America/Vancouver"))
    standing = {"timezone": "America/Toronto", "aircraft": FLEET, "airports": AIRPORTS}
    server.http.put("/api/standing", json=standing).raise_for_status()
    console = visit("")
    clock = console.page.locator(".clock")
    expect(clock).to_contain_text(re.compile("05:00.*America/Toronto"))

    console.button("Day after").click()

    expect(clock).to_contain_text("America/Vancouver")
